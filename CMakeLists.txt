cmake_minimum_required(VERSION 3.21)
project(hbmg VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Hierarchical basis multigrid for convection-diffusion problems")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug" FORCE)
endif()
option(HBMG_TESTS "Build the tests" ON)
option(HBMG_BENCHMARKS "Build the benchmarks, which need hypre" OFF)
option(HBMG_UNITY "Compile files in groups: quicker at first, slower after a change" ON)
option(HBMG_WERROR "Treat compiler warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# -O3 makes the deal.II translation units slower to compile and no faster to run.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
add_compile_options(-Wall -Wextra -Wpedantic $<$<BOOL:${HBMG_WERROR}>:-Werror>)

include(cmake/dealii.cmake)
include(cmake/unity.cmake)

# One archive per folder of the application, so that the linker rejects an upward dependency.
function(hbmg_add_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS source/${name}/*.cc)
  add_library(hbmg_${name} STATIC ${sources})
  target_include_directories(hbmg_${name} PUBLIC include)
  target_compile_definitions(hbmg_${name} PRIVATE HBMG_VERSION="${PROJECT_VERSION}")
  target_link_libraries(hbmg_${name} PUBLIC hbmg::dealii ${ARGN})
  foreach(source ${sources})
    if(source MATCHES "/source/mesh/(adaptive|curved|remeshing|simplices|validation)/")
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${CMAKE_MATCH_1})
    elseif(NOT source MATCHES "/source/mesh/readers/") # They all use the same local names.
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${name})
    endif()
  endforeach()
  hbmg_compile_in_groups(hbmg_${name})
endfunction()

include(cmake/library.cmake)

hbmg_add_layer(input)
hbmg_add_layer(mesh hbmg_input hbmg::hbmg)
hbmg_add_layer(fields hbmg_input)
hbmg_add_layer(model hbmg_fields hbmg_mesh)
hbmg_add_layer(discretization hbmg_model)
hbmg_add_layer(postprocess hbmg_discretization)
hbmg_add_layer(output hbmg_input hbmg::hbmg)
hbmg_add_layer(case hbmg_discretization)
hbmg_add_layer(drivers hbmg_case hbmg_output hbmg_postprocess)

file(GLOB programs CONFIGURE_DEPENDS source/programs/*.cc)
foreach(program ${programs})
  get_filename_component(name ${program} NAME_WE)
  string(REPLACE "_" "-" name ${name})
  add_executable(${name} ${program})
  target_link_libraries(${name} PRIVATE hbmg_drivers)
  list(APPEND program_targets ${name})
endforeach()
file(GLOB process CONFIGURE_DEPENDS source/programs/process/*.cc)
target_sources(hbmg-app PRIVATE ${process})

include(cmake/package.cmake)

if(HBMG_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()

if(HBMG_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
