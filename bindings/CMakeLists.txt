# Fortran is on by default where it can work: a parent project has enabled it, or this is a native
# build of its own, free of sanitizers that the Fortran linker would not know about.
if(PROJECT_IS_TOP_LEVEL AND NOT DEFINED LFFT_BUILD_FORTRAN AND NOT CMAKE_CROSSCOMPILING
   AND NOT CMAKE_C_FLAGS MATCHES "-fsanitize")
  include(CheckLanguage)
  check_language(Fortran)
  set(fortran_compiler ${CMAKE_Fortran_COMPILER})
else()
  set(fortran_compiler ${CMAKE_Fortran_COMPILER_LOADED})
endif()
if(fortran_compiler)
  set(fortran_default ON)
endif()
option(LFFT_BUILD_FORTRAN "Build the Fortran module" ${fortran_default})
option(LFFT_BUILD_PYTHON "Build the Python package" OFF)

# A compiled module suits one compiler only, so the source is always installed.
install(FILES fortran/lfft.f90 DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lfft)

if(LFFT_BUILD_FORTRAN)
  add_subdirectory(fortran)
endif()
if(LFFT_BUILD_PYTHON)
  add_subdirectory(python)
endif()
