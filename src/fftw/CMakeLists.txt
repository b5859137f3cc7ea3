# FFTW's interface, on lfft's public headers alone. It is always a shared library, to be preloaded.
set(headers ${PROJECT_SOURCE_DIR}/include/lfft/fftw)

find_package(Threads REQUIRED)

function(lfft_configure_fftw_objects target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/include ${headers})
  target_compile_definitions(${target} PRIVATE _GNU_SOURCE)
  target_compile_options(${target} PRIVATE -fno-plt)
endfunction()

add_library(lfft_fftw_common OBJECT buffered.c caller.c copies.c host.c objects.c problem.c report.c
                                    run.c saved_wisdom.c served.c plan_cache.c side.c)
lfft_configure_fftw_objects(lfft_fftw_common)
set(objects $<TARGET_OBJECTS:lfft_fftw_common>)

# lfft_add_instances(<name> <source>...): compiles them in each precision, and adds to `objects`.
macro(lfft_add_instances name)
  foreach(bits 32 64)
    add_library(${name}_${bits} OBJECT ${ARGN})
    lfft_configure_fftw_objects(${name}_${bits})
    target_compile_definitions(${name}_${bits} PRIVATE LFFT_BITS=${bits})
    list(APPEND objects $<TARGET_OBJECTS:${name}_${bits}>)
  endforeach()
endmacro()

# Its entry points call its own, whatever else the process has loaded. A plan's mark is an address in
# it, so it must not be unloaded. And a preloaded library has to find liblfft by itself.
function(lfft_add_drop_in target)
  add_library(${target} SHARED ${objects})
  target_link_libraries(${target} PRIVATE lfft Threads::Threads ${CMAKE_DL_LIBS} m)
  target_link_options(${target} PRIVATE LINKER:-Bsymbolic-functions,-z,nodelete,--exclude-libs,ALL)
  set_target_properties(${target} PROPERTIES VERSION ${PROJECT_VERSION}
                                             SOVERSION ${PROJECT_VERSION_MAJOR})
  set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH $ORIGIN)
endfunction()

lfft_add_instances(lfft_fftw memory.c planners.c planning.c plans.c r2r.c settings.c wisdom.c
                   empty_wisdom.c legacy_calls.c legacy_planners.c legacy_r2r.c)
lfft_add_drop_in(lfft_fftw)
add_library(lfft::fftw ALIAS lfft_fftw)
set_target_properties(lfft_fftw PROPERTIES EXPORT_NAME fftw)

include(FortranIncludes.cmake)
lfft_write_fortran_includes(${headers} ${CMAKE_CURRENT_BINARY_DIR}/include)
target_include_directories(lfft_fftw INTERFACE $<BUILD_INTERFACE:${headers}>
                                               $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/include>)

# It holds the serial drop-in too, since what a preloaded library merely needs comes after FFTW.
if(LFFT_BUILD_MPI AND NOT SKBUILD)
  find_library(LFFT_FFTW_MPI fftw3_mpi HINTS ENV FFTW_ROOT PATH_SUFFIXES lib)
  if(LFFT_FFTW_MPI)
    find_package(MPI COMPONENTS C)
  endif()
  if(MPI_C_FOUND)
    lfft_add_instances(lfft_fftw_mpi mpi/planners.c mpi/planning.c mpi/slabs.c)
    foreach(bits 32 64)
      target_include_directories(lfft_fftw_mpi_${bits} PRIVATE .)
      target_link_libraries(lfft_fftw_mpi_${bits} PRIVATE MPI::MPI_C) # for its header alone
    endforeach()
    lfft_add_drop_in(lfft_fftw_mpi)
  endif()
endif()
