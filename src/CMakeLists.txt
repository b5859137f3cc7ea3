find_package(Threads REQUIRED)
pkg_check_modules(LFFT_SLEEF REQUIRED IMPORTED_TARGET GLOBAL sleef)
pkg_check_modules(LFFT_HWLOC REQUIRED IMPORTED_TARGET GLOBAL hwloc>=2.5)
set(LFFT_DEPENDENCIES PkgConfig::LFFT_SLEEF Threads::Threads ${CMAKE_DL_LIBS} m)

# hwloc and OpenMP are opened when a batch needs them: hwloc by the soname that goes with its header.
# A wheel reaches the copies that it carries through two empty libraries beside its module.
list(GET LFFT_HWLOC_LINK_LIBRARIES 0 hwloc_path)
file(REAL_PATH ${hwloc_path} hwloc_path)
if(NOT hwloc_path MATCHES "libhwloc\\.so\\.([0-9]+)")
  message(FATAL_ERROR "lfft needs hwloc as a shared library, not ${hwloc_path}")
endif()
set(hwloc_library ${CMAKE_MATCH_0})
set_property(GLOBAL PROPERTY LFFT_HWLOC_PACKAGE libhwloc${CMAKE_MATCH_1})
set(openmp_library libgomp.so.1)
if(SKBUILD AND PROJECT_IS_TOP_LEVEL)
  set(hwloc_library $ORIGIN/needs-hwloc.so)
  set(openmp_library $ORIGIN/needs-openmp.so)
endif()
set_source_files_properties(machine/cores.c PROPERTIES
  COMPILE_DEFINITIONS LFFT_HWLOC_LIBRARY="${hwloc_library}"
  INCLUDE_DIRECTORIES "${LFFT_HWLOC_INCLUDE_DIRS}")
set_source_files_properties(machine/openmp.c PROPERTIES
  COMPILE_DEFINITIONS LFFT_OPENMP_LIBRARY="${openmp_library}")

set(native_backends "")
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(native_backends avx2 avx512)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  set(native_backends neon)
endif()
set(LFFT_BACKENDS "${native_backends}" CACHE STRING "The back ends to build, besides scalar")

# Compiled once.
set(LFFT_SOURCES
  kernels/real_to_real.c

  machine/affinity.c machine/backoff.c machine/caches.c machine/claims.c machine/cores.c
  machine/cpu.c machine/dispatch.c machine/files.c machine/forks.c machine/openmp.c machine/pool.c
  machine/quota.c machine/threads.c machine/topology.c machine/tuning.c

  layout/arena.c layout/congruence.c layout/extent.c layout/footprint.c layout/layout.c
  layout/overlap.c layout/sums.c

  algorithm/lengths.c algorithm/methods.c algorithm/primes.c algorithm/radices.c
  algorithm/real_to_real.c algorithm/reversal.c algorithm/roots.c algorithm/twiddles.c

  execute/batch.c execute/depth_first.c execute/fast_path.c execute/inner.c execute/input_copy.c
  execute/opening.c execute/plan.c execute/walk.c

  routes/across.c routes/along.c routes/buffered.c routes/builder.c routes/conflicts.c
  routes/depth_first.c routes/inner.c routes/matrix.c routes/matrix_tiles.c routes/native.c
  routes/planner.c routes/rader.c routes/real_to_real.c routes/stages.c

  plan/choose.c plan/describe.c plan/fast_paths.c plan/kernel_rules.c plan/pass_rules.c plan/plan.c
  plan/rules.c

  grid/blocks.c grid/collisions.c grid/fast_paths.c grid/in_place.c grid/moves.c
  grid/permutation.c grid/plan.c grid/planes.c grid/run.c grid/schedule.c grid/shape.c grid/transpose.c

  calls/batch.c calls/grid.c calls/status.c

  frames/buffers.c frames/fused.c frames/window.c
  spectrum/batch.c spectrum/chains.c spectrum/execute.c spectrum/plan.c spectrum/stream.c
  spectrum/total.c spectrum/weights.c
  spectrum/cross_calls.c spectrum/cross_plan.c spectrum/cross_write.c
  channelizer/plan.c channelizer/push.c
  cfar/execute.c cfar/factors.c cfar/noise.c cfar/plan.c
  radar/angles.c radar/array.c radar/azimuth.c radar/detections.c radar/detector.c radar/doubles.c
  radar/frames.c radar/leakage.c radar/maps.c radar/masked.c radar/peaks.c radar/plan.c
  radar/pulse.c radar/sidelobes.c radar/thresholds.c radar/weights.c)

# Compiled for each back end: in both precisions, and in one alone.
set(LFFT_TEMPLATES kernels/backend.c kernels/gathers.c kernels/loops.c
                   kernels/matrices.c kernels/rader.c kernels/real_rows.c kernels/real_steps.c
                   kernels/reordering.c kernels/spans.c kernels/tiles.c kernels/transposes.c
                   kernels/wake.c channelizer/chain.c spectrum/cross_chain.c spectrum/rows.c)
set(LFFT_TEMPLATES_32 cfar/rows.c radar/chain.c spectrum/tiles.c)
set(LFFT_TEMPLATES_64 kernels/sines.c radar/beams.c)

# Without these options the compiler would fuse what it likes, so that back ends differed, and a
# parent project's -ffast-math would remove the checks for NaN. Probing each page of a large frame
# makes a stack overrun fault. On arm64, Clang 14 has no probes and would warn of that option.
function(lfft_configure_objects target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/include
                                               ${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR})
  target_compile_options(${target} PRIVATE -fno-fast-math -ffp-contract=off
                                           -fstack-clash-protection
                                           $<$<C_COMPILER_ID:Clang>:-Qunused-arguments>)
  target_link_libraries(${target} PRIVATE ${LFFT_DEPENDENCIES})
endfunction()

add_library(lfft_common OBJECT ${LFFT_SOURCES})
lfft_configure_objects(lfft_common)
target_compile_definitions(lfft_common PRIVATE _GNU_SOURCE LFFT_VERSION="${PROJECT_VERSION}")
set(LFFT_OBJECTS $<TARGET_OBJECTS:lfft_common>)

add_subdirectory(codegen EXCLUDE_FROM_ALL)
include(${PROJECT_SOURCE_DIR}/cmake/Backends.cmake)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/generated)
set(backends scalar ${LFFT_BACKENDS})
if(avx512 IN_LIST backends)
  list(APPEND backends avx2) # for its tails
endif()
list(REMOVE_DUPLICATES backends)
foreach(backend IN LISTS backends)
  include(${backend}/backend.cmake)
endforeach()
configure_file(machine/built_backends.h.in built_backends.h @ONLY)

add_library(lfft ${LFFT_OBJECTS})
add_library(lfft_static STATIC ${LFFT_OBJECTS})
set_target_properties(lfft PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
# OpenMP's workers outlive a call, so dlclose must not take their code away.
target_link_options(lfft PRIVATE LINKER:-z,nodelete)
if(BUILD_SHARED_LIBS)
  set_target_properties(lfft_static PROPERTIES OUTPUT_NAME lfft)
endif()
foreach(library lfft lfft_static)
  add_library(lfft::${library} ALIAS ${library})
  target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PRIVATE ${LFFT_DEPENDENCIES})
endforeach()
