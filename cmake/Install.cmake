# What `cmake --install` and `cpack` deliver. The programs and the Fortran module add themselves.
include(CMakePackageConfigHelpers)

# The flags that a static lfft needs. They are recorded, not searched for again by the consumer,
# whose project may not enable C at all.
set(static_flags ${LFFT_SLEEF_LDFLAGS} -lpthread -ldl -lm)
list(REMOVE_DUPLICATES static_flags)

foreach(library lfft lfft_static)
  get_target_property(type ${library} TYPE)
  if(type STREQUAL "STATIC_LIBRARY")
    get_target_property(dependencies ${library} INTERFACE_LINK_LIBRARIES)
    set_property(TARGET ${library} PROPERTY INTERFACE_LINK_LIBRARIES
                 "$<BUILD_INTERFACE:${dependencies}>" "$<INSTALL_INTERFACE:${static_flags}>")
  endif()
endforeach()

install(TARGETS lfft lfft_static EXPORT lfft INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/lfft TYPE INCLUDE)

# The headers with FFTW's names have a folder of their own, so that they hide FFTW's only on request.
set(fftw_headers ${CMAKE_INSTALL_INCLUDEDIR}/lfft/fftw)
install(TARGETS lfft_fftw EXPORT lfft INCLUDES DESTINATION ${fftw_headers})
install(DIRECTORY ${PROJECT_BINARY_DIR}/src/fftw/include/ DESTINATION ${fftw_headers})

if(TARGET lfft_fftw_mpi)
  install(TARGETS lfft_fftw_mpi)
endif()
include(cmake/AsFftw.cmake)

install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/lfft RENAME copyright)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lfft)
install(EXPORT lfft NAMESPACE lfft:: FILE lfft-targets.cmake DESTINATION ${package_folder})
configure_package_config_file(cmake/lfft-config.cmake.in lfft-config.cmake
                              INSTALL_DESTINATION ${package_folder} NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(lfft-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/lfft-config.cmake
              ${PROJECT_BINARY_DIR}/lfft-config-version.cmake DESTINATION ${package_folder})

# Paths in lfft.pc start from the file itself, so that `--prefix` and a later move both work.
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN static_flags " " pc_static_flags)
if(BUILD_SHARED_LIBS)
  set(pc_libs "-llfft\nLibs.private: ${pc_static_flags}")
else()
  set(pc_libs "-llfft ${pc_static_flags}")
endif()
configure_file(cmake/lfft.pc.in lfft.pc @ONLY)
configure_file(cmake/lfft-fftw.pc.in lfft-fftw.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/lfft.pc ${PROJECT_BINARY_DIR}/lfft-fftw.pc
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The lfft authors")
  set(CPACK_PACKAGE_DESCRIPTION
      "Batched Fourier transforms and power spectra: the libraries, their headers\nand the command. liblfft_fftw runs FFTW programs unchanged.")
  set(CPACK_STRIP_FILES ON)
  # Only the default component: lfft-mpi would make every user install Open MPI.
  set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} lfft Unspecified /)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  # These are opened at run time, which dpkg-shlibdeps cannot see.
  get_property(hwloc GLOBAL PROPERTY LFFT_HWLOC_PACKAGE)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libgomp1, ${hwloc}")
  # Plots need a font, and static linking needs the development files.
  get_property(matio GLOBAL PROPERTY LFFT_MATIO_PACKAGE)
  set(recommended fonts-dejavu-core ${matio})
  list(JOIN recommended ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS libsleef-dev)
  include(CPack)
endif()
