include(CheckLanguage)
check_language(CXX)
pkg_check_modules(BENCH_LIBS IMPORTED_TARGET benchmark volk)
find_path(FFTW_INCLUDE_DIR fftw3.h)
find_library(FFTW_F32_OPENMP fftw3f_omp)
find_library(FFTW_F64_OPENMP fftw3_omp)
if(NOT (CMAKE_CXX_COMPILER AND BENCH_LIBS_FOUND AND FFTW_INCLUDE_DIR
        AND FFTW_F32_OPENMP AND FFTW_F64_OPENMP))
  message(WARNING "lfft-bench is left out: it needs a C++ compiler, Google Benchmark, VOLK and "
                  "FFTW with OpenMP. LFFT_BUILD_BENCH=OFF silences this.")
  return()
endif()
enable_language(CXX)

add_executable(lfft-bench
  cases.c chain.c contenders.c context.c fma.c main.c peers.c problem.c race.c shim.cpp table.c
  suite_accuracy.c suite_kernels.c suite_lengths.c suite_spectrum.c suite_threads.c)
target_compile_features(lfft-bench PRIVATE cxx_std_11)
# VOLK's header declares complex integers through a macro, which Clang blames on the includer.
target_compile_options(lfft-bench PRIVATE $<$<C_COMPILER_ID:Clang>:-Wno-gnu-complex-integer>)
target_include_directories(lfft-bench SYSTEM PRIVATE ${FFTW_INCLUDE_DIR})
# FFTW is loaded like any other peer, not linked, so that its symbols cannot stand in for theirs.
target_compile_definitions(lfft-bench PRIVATE
  _XOPEN_SOURCE=700
  SYSTEM_FFTW_F32="${FFTW_F32_OPENMP}"
  SYSTEM_FFTW_F64="${FFTW_F64_OPENMP}"
  BUILD_DESCRIPTION="${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}, $<CONFIG>")
target_link_libraries(lfft-bench PRIVATE lfft::lfft PkgConfig::BENCH_LIBS ${CMAKE_DL_LIBS} m)

if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
