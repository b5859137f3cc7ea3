# A project that does not enable C.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES Fortran)

find_package(lfft 1.0 REQUIRED COMPONENTS Fortran)
set(example ../../../examples/fortran)
add_executable(plane_wave ${example}/plane_wave.f90 ${example}/grid_transform.f90)
target_link_libraries(plane_wave PRIVATE lfft::fortran)
