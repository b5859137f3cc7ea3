cmake_minimum_required(VERSION 3.21)
project(lfft VERSION 1.1.0 DESCRIPTION "Many small DFTs at once" LANGUAGES C)

option(LFFT_LIBRARIES_ONLY "Build no command, benchmark, examples or tests" OFF)
option(LFFT_BUILD_CLI "Build the lfft command" ${PROJECT_IS_TOP_LEVEL})
option(LFFT_BUILD_BENCH "Build the benchmark" ${PROJECT_IS_TOP_LEVEL})
option(LFFT_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(LFFT_BUILD_MPI "Build lfft-mpi and liblfft_fftw_mpi, if MPI is installed" ${PROJECT_IS_TOP_LEVEL})
option(LFFT_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  option(BUILD_SHARED_LIBS "Make lfft::lfft the shared library" ON)
  option(BUILD_TESTING "Build the tests" ON)
  enable_testing()
endif()
# These hide what the cache holds, so that the option also mends a configuration that has failed.
if(LFFT_LIBRARIES_ONLY)
  foreach(part LFFT_BUILD_CLI LFFT_BUILD_BENCH LFFT_BUILD_EXAMPLES BUILD_TESTING)
    set(${part} OFF)
  endforeach()
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
add_compile_options(
  "$<$<COMPILE_LANGUAGE:C,CXX>:-Wall;-Wextra;-Wpedantic;-Wshadow;-Wconversion;-Wno-sign-conversion>"
  "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes;-Wvla>"
  # C11 has no other way than an enum to name an integer constant.
  "$<$<COMPILE_LANG_AND_ID:C,Clang>:-Wno-enum-float-conversion>"
  "$<$<BOOL:${LFFT_WERROR}>:-Werror>")

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)

add_subdirectory(src/laurent)
add_subdirectory(src)
add_subdirectory(src/fftw)
if(LFFT_BUILD_CLI)
  add_subdirectory(src/cli)
endif()
add_subdirectory(bindings)
if(LFFT_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(LFFT_BUILD_BENCH)
  add_subdirectory(bench)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  add_subdirectory(tests)
endif()
include(cmake/Install.cmake)
