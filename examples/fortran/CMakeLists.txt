add_executable(example_plane_wave plane_wave.f90 grid_transform.f90)
target_link_libraries(example_plane_wave PRIVATE lfft::fortran)
add_test(NAME example_plane_wave COMMAND example_plane_wave)
