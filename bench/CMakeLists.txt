include(CheckLanguage)
check_language(CXX)
pkg_check_modules(BENCH_LIBS IMPORTED_TARGET benchmark volk)
find_path(FFTW_INCLUDE_DIR fftw3.h)
find_library(FFTW_F32 fftw3f)
find_library(FFTW_F64 fftw3)
find_library(FFTW_LONG fftw3l)
find_library(LIQUID liquid)
if(NOT (CMAKE_CXX_COMPILER AND BENCH_LIBS_FOUND AND FFTW_INCLUDE_DIR AND FFTW_F32 AND FFTW_F64
        AND FFTW_LONG AND LIQUID))
  message(WARNING "lfft-bench is left out: it needs a C++ compiler, Google Benchmark, VOLK, "
                  "liquid-dsp and FFTW. LFFT_BUILD_BENCH=OFF silences this.")
  return()
endif()
enable_language(CXX)

add_executable(lfft-bench
  builds.c cases.c check.c contenders.c context.c cpu.c lengths.c main.c peer_ducc.c peer_fftw.c
  peer_ipp.c peer_mkl.c peers.c problem.c race.c shim.cpp stall.c table.c
  suite_accuracy.c suite_grids.c suite_peers.c suite_spectrum.c suite_threads.c suite_tool.c
  suite_variants.c suite_channels.c suite_cosines.c suite_cross.c suite_radar.c
  suite_targets.c volk_steps.c)
target_compile_features(lfft-bench PRIVATE cxx_std_11)
# VOLK's header declares complex integers through a macro, which Clang blames on the includer.
target_compile_options(lfft-bench PRIVATE $<$<C_COMPILER_ID:Clang>:-Wno-gnu-complex-integer>)
target_include_directories(lfft-bench SYSTEM PRIVATE ${FFTW_INCLUDE_DIR})
# FFTW is loaded like any other peer, not linked, so that its symbols cannot stand in for theirs.
# So is liquid-dsp, which links it. Only its long double is linked, which no peer is asked for.
target_compile_definitions(lfft-bench PRIVATE
  _GNU_SOURCE
  LFFT_TOOL="$<$<TARGET_EXISTS:lfft_cli>:$<TARGET_FILE:lfft_cli>>"
  SYSTEM_FFTW_F32="${FFTW_F32}"
  SYSTEM_FFTW_F64="${FFTW_F64}"
  LIQUID_LIBRARY="${LIQUID}"
  BUILD_DESCRIPTION="${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}, $<CONFIG>")
target_link_libraries(lfft-bench PRIVATE lfft::lfft PkgConfig::BENCH_LIBS ${FFTW_LONG}
                                         ${CMAKE_DL_LIBS} m)
if(TARGET lfft_cli)
  add_dependencies(lfft-bench lfft_cli)
endif()

set(LFFT_DUCC_SOURCE "" CACHE PATH "A source tree of ducc0, to build a peer of the benchmark from")
if(LFFT_DUCC_SOURCE)
  file(STRINGS ${LFFT_DUCC_SOURCE}/pyproject.toml ducc_version REGEX "^version = ")
  string(REGEX MATCH "[0-9.]+" ducc_version "${ducc_version}")
  set(infra ${LFFT_DUCC_SOURCE}/src/ducc0/infra)
  add_library(shim_ducc MODULE shim_ducc.cpp ${infra}/threading.cc)
  target_compile_features(shim_ducc PRIVATE cxx_std_17)
  # The flags of its own native build, without threads or their locks.
  target_compile_options(shim_ducc PRIVATE -O3 -ffast-math -march=native -w)
  target_compile_definitions(shim_ducc PRIVATE DUCC0_NO_LOWLEVEL_THREADING
                                               DUCC_VERSION="${ducc_version}")
  target_include_directories(shim_ducc PRIVATE ${PROJECT_SOURCE_DIR}/include ${LFFT_DUCC_SOURCE}/src)
  target_link_options(shim_ducc PRIVATE LINKER:-Bsymbolic,--no-undefined)
  add_dependencies(lfft-bench shim_ducc)
endif()

add_executable(lfft-survey survey/calls.c survey/duel.c survey/main.c)
target_include_directories(lfft-survey SYSTEM PRIVATE ${FFTW_INCLUDE_DIR})
target_compile_definitions(lfft-survey PRIVATE
  _GNU_SOURCE
  DROP_IN="$<TARGET_FILE:lfft::fftw>"
  SYSTEM_FFTW_F32="${FFTW_F32}"
  SYSTEM_FFTW_F64="${FFTW_F64}")
target_link_libraries(lfft-survey PRIVATE lfft::lfft ${CMAKE_DL_LIBS} m)
add_dependencies(lfft-survey lfft_fftw)

if(BUILD_TESTING)
  add_subdirectory(tests)
endif()

if(TARGET lfft_fftw_mpi)
  find_package(MPI REQUIRED COMPONENTS C)
  pkg_check_modules(SERIAL_FFTW REQUIRED IMPORTED_TARGET fftw3)
  add_executable(lfft-distributed EXCLUDE_FROM_ALL distributed.c)
  target_compile_definitions(lfft-distributed PRIVATE _GNU_SOURCE FFTW_MPI_PATH="${LFFT_FFTW_MPI}")
  target_link_libraries(lfft-distributed PRIVATE ${LFFT_FFTW_MPI} PkgConfig::SERIAL_FFTW MPI::MPI_C
                                                 ${CMAKE_DL_LIBS})
  add_dependencies(lfft-distributed lfft_fftw_mpi)
endif()
