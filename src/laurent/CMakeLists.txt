# It needs libc alone, because a cross-build also compiles it for the generator on the host.
add_library(lfft_laurent STATIC
  classes.c coupling.c echelon.c factors.c heideman.c matrix.c samples.c series.c)
target_include_directories(lfft_laurent PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
