# Each test_*.py launches the built programs as a user would.
find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script ${scripts})
  get_filename_component(module ${script} NAME_WE)
  string(REPLACE "test_" "programs." name ${module})
  add_test(NAME ${name} COMMAND Python3::Interpreter -m unittest ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  hbmg_set_test_environment(${name} HBMG_BUILD_DIR=${PROJECT_BINARY_DIR}
                            HBMG_MPIRUN=${HBMG_MPIRUN} PYTHONDONTWRITEBYTECODE=1)
endforeach()
set_tests_properties(programs.stretched_tetrahedra PROPERTIES SKIP_REGULAR_EXPRESSION "OK .skipped")
