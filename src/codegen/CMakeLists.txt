# A cross-build configures this folder again, as a project of its own, for the build machine.
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  cmake_minimum_required(VERSION 3.21)
  project(lfft-codegen LANGUAGES C)
  add_subdirectory(../laurent laurent)
endif()

add_library(lfft_codegen STATIC
  along.c arithmetic.c blocks.c catalogue.c check.c constants.c direct.c emit.c folding.c graph.c
  lowering.c moves.c nesting.c network.c ordering.c packing.c phases.c prefetch.c pipelining.c
  real_to_real.c routing.c schedule.c sharing.c spilling.c ../kernels/real_to_real.c)
target_compile_options(lfft_codegen PRIVATE -O2)
target_link_libraries(lfft_codegen PUBLIC lfft_laurent m)

add_executable(lfft-codegen main.c)
target_link_libraries(lfft-codegen PRIVATE lfft_codegen)
