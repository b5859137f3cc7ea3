# A prefix of its own in which liblfft_fftw has FFTW's names. It is laid out in the build tree, with
# links that hold only once it is installed.
set(staged ${PROJECT_BINARY_DIR}/as-fftw)
set(fftw_version 3.3.10)
file(MAKE_DIRECTORY ${staged}/lib)

function(lfft_link_as name library)
  file(CREATE_LINK ../../../${library} ${staged}/lib/${name} SYMBOLIC)
endfunction()

# A program that is linked here needs the library by its own name. The loader then looks for liblfft
# beside the link that it followed.
set(drop_in liblfft_fftw.so.${PROJECT_VERSION_MAJOR})
lfft_link_as(${drop_in} ${drop_in})
if(BUILD_SHARED_LIBS)
  lfft_link_as(liblfft.so.${PROJECT_VERSION_MAJOR} liblfft.so.${PROJECT_VERSION_MAJOR})
endif()

foreach(suffix "" f)
  foreach(flavour "" _threads _omp)
    lfft_link_as(libfftw3${suffix}${flavour}.so ${drop_in})
    lfft_link_as(libfftw3${suffix}${flavour}.so.3 ${drop_in})
  endforeach()
  set(package ${staged}/lib/cmake/fftw3${suffix}/FFTW3${suffix})
  configure_file(cmake/as-fftw.pc.in ${staged}/lib/pkgconfig/fftw3${suffix}.pc @ONLY)
  configure_file(cmake/as-fftw-config.cmake.in ${package}Config.cmake @ONLY)
  write_basic_package_version_file(${package}ConfigVersion.cmake VERSION ${fftw_version}
                                   COMPATIBILITY SameMajorVersion)
endforeach()

set(as_fftw ${CMAKE_INSTALL_LIBDIR}/lfft/as-fftw)
install(DIRECTORY ${staged}/ DESTINATION ${as_fftw})
install(DIRECTORY include/lfft/fftw/ ${PROJECT_BINARY_DIR}/src/fftw/include/
        DESTINATION ${as_fftw}/include)
