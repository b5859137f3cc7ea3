foreach(header lfft grid)
  add_test(NAME fortran_names_${header}
           COMMAND ${CMAKE_COMMAND} -DHEADER=${PROJECT_SOURCE_DIR}/include/lfft/${header}.h
                   -DMODULE=${CMAKE_CURRENT_SOURCE_DIR}/../lfft.f90
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/names.cmake)
endforeach()

add_executable(test_fortran_types test_types.f90 types.c)
add_executable(test_fortran_calls test_calls.f90)
add_executable(test_fortran_axes test_axes.f90)
add_executable(test_fortran_cosines test_cosines.f90)
add_executable(test_fortran_grid test_grid.f90
                                 ${PROJECT_SOURCE_DIR}/examples/fortran/grid_transform.f90)
foreach(name types calls axes cosines grid)
  target_link_libraries(test_fortran_${name} PRIVATE lfft::fortran)
  add_test(NAME fortran_${name} COMMAND test_fortran_${name})
endforeach()

pkg_check_modules(LFFT_FORTRAN_FFTW REQUIRED IMPORTED_TARGET fftw3)
target_link_libraries(test_fortran_grid PRIVATE PkgConfig::LFFT_FORTRAN_FFTW)
