find_path(HBMG_HYPRE_INCLUDE_DIR HYPRE_parcsr_ls.h PATH_SUFFIXES hypre REQUIRED)
find_library(HBMG_HYPRE_LIBRARY HYPRE REQUIRED)
include_directories(SYSTEM ${HBMG_HYPRE_INCLUDE_DIR})
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB sources CONFIGURE_DEPENDS solvers/*.cc)
add_executable(compare-solvers ${sources})
target_link_libraries(compare-solvers PRIVATE hbmg_drivers ${HBMG_HYPRE_LIBRARY})
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP solvers)
hbmg_compile_in_groups(compare-solvers)

add_executable(whole-run whole_run.cc)
target_link_libraries(whole-run PRIVATE hbmg::dealii)

add_executable(compare-remeshers remeshing.cc)
target_link_libraries(compare-remeshers PRIVATE hbmg_mesh)
