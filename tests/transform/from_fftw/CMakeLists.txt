# The first two C blocks of the page become files for page.c to include.
set(page ${PROJECT_SOURCE_DIR}/docs/from-fftw.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
file(READ ${page} text)
if(NOT text MATCHES "```c\n([^`]*)```[^`]*```c\n([^`]*)```")
  message(FATAL_ERROR "${page} has lost its two examples")
endif()
file(CONFIGURE OUTPUT with_fftw.inc CONTENT "${CMAKE_MATCH_1}" @ONLY)
file(CONFIGURE OUTPUT with_lfft.inc CONTENT "${CMAKE_MATCH_2}" @ONLY)

pkg_check_modules(FFTW_SINGLE REQUIRED IMPORTED_TARGET fftw3f)
lfft_add_test(from_fftw SOURCES promises.c page.c LIBRARIES transform_harness PkgConfig::FFTW_SINGLE)
target_include_directories(test_from_fftw PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
add_test(NAME from_fftw_c++
         COMMAND ${CMAKE_C_COMPILER} -x c++ -std=c++20 -Wall -Wpedantic -Werror -fsyntax-only
                 -I${PROJECT_SOURCE_DIR}/include -I${CMAKE_CURRENT_BINARY_DIR} ${FFTW_SINGLE_CFLAGS}
                 ${CMAKE_CURRENT_SOURCE_DIR}/page.c)
