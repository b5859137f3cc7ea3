# liblfft_fftw, seen only through FFTW's interface.
add_compile_definitions(_GNU_SOURCE)
find_package(Threads REQUIRED)
set(headers ${PROJECT_SOURCE_DIR}/include/lfft/fftw)

# add_fftw_test(<name> <source> <bits> [<library of FFTW's>...])
function(add_fftw_test name source bits)
  set(name fftw_${name}_${bits})
  lfft_add_test(${name} SOURCES ${source} child.c
                        LIBRARIES lfft::fftw lfft::lfft Threads::Threads ${CMAKE_DL_LIBS} ${ARGN})
  target_compile_definitions(test_${name} PRIVATE LFFT_BITS=${bits} $<$<BOOL:${ARGN}>:WITH_FFTW>)
  # Nothing is taken from FFTW at link time, so the linker would drop it.
  target_link_options(test_${name} PRIVATE LINKER:--no-as-needed)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT ASAN_OPTIONS=allocator_may_return_null=1)
endfunction()

foreach(bits 32 64)
  foreach(name alone copies messages parts wisdom)
    add_fftw_test(${name} ${name}.c ${bits})
  endforeach()
endforeach()
if(BUILD_SHARED_LIBS)
  add_fftw_test(requests requests.c 64)
  add_fftw_test(replanning replanning.c 64)
endif()

if(CMAKE_CROSSCOMPILING)
  return()
endif()

pkg_check_modules(REAL_FFTW REQUIRED IMPORTED_TARGET fftw3 fftw3f)
foreach(name fftw3_threads fftw3f_threads fftw3f_omp)
  find_library(LIBRARY_${name} ${name} HINTS ${REAL_FFTW_LIBRARY_DIRS} REQUIRED)
endforeach()
add_library(fftw_imitation SHARED imitation.c)
target_include_directories(fftw_imitation PRIVATE ${headers})
add_fftw_test(beside beside.c 32 fftw_imitation ${LIBRARY_fftw3f_omp} PkgConfig::REAL_FFTW)
add_fftw_test(beside beside.c 64 fftw_imitation ${LIBRARY_fftw3_threads} PkgConfig::REAL_FFTW)
foreach(bits 32 64)
  add_fftw_test(wisdom_beside wisdom.c ${bits} PkgConfig::REAL_FFTW)
  add_fftw_test(copies_beside copies.c ${bits} PkgConfig::REAL_FFTW)
endforeach()

lfft_add_test(fftw_differential SOURCES differential.c driver.c job.c LIBRARIES ${CMAKE_DL_LIBS})
target_include_directories(test_fftw_differential PRIVATE ${headers})
add_library(fftw_second_copy MODULE second_copy.c)
target_link_libraries(fftw_second_copy PRIVATE lfft::fftw)
target_link_options(fftw_second_copy PRIVATE LINKER:--no-as-needed)
target_compile_definitions(test_fftw_differential PRIVATE LIBRARY_PATH="$<TARGET_FILE:lfft::fftw>"
                           SECOND_COPY_PATH="$<TARGET_FILE:fftw_second_copy>")
add_dependencies(test_fftw_differential fftw_second_copy)
add_test(NAME fftw_differential_preloaded COMMAND test_fftw_differential preloaded)

add_library(fftw_prototypes OBJECT prototypes.c)
target_include_directories(fftw_prototypes PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(fftw_prototypes PRIVATE PkgConfig::REAL_FFTW)
add_test(NAME header_fftw3_c++ COMMAND ${CMAKE_C_COMPILER} -x c++ -std=c++11 -Wall -Wextra -Wpedantic
                                       -Werror -fsyntax-only ${headers}/fftw3.h)

pkg_get_variable(fftw_includes fftw3 includedir)
add_test(NAME header_fftw3_names COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_names.sh ${fftw_includes}
                                         ${PROJECT_BINARY_DIR}/src/fftw/include)

# A sanitizer brings symbols of its own, and has to be loaded first.
if(NOT CMAKE_C_FLAGS MATCHES "-fsanitize")
  add_test(NAME symbols_fftw
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_symbols.sh ${CMAKE_C_COMPILER}
                   $<TARGET_FILE:lfft::fftw> ${REAL_FFTW_LINK_LIBRARIES} ${LIBRARY_fftw3_threads}
                   ${LIBRARY_fftw3f_threads})
  add_subdirectory(clients)
  if(TARGET lfft_fftw_mpi)
    add_subdirectory(mpi)
  endif()
  lfft_add_test(fftw_memory SOURCES memory.c ../transform/harness/spy.c
                LIBRARIES lfft::fftw ${CMAKE_DL_LIBS})
  lfft_add_test(fftw_memory_beside SOURCES memory.c ../transform/harness/spy.c
                LIBRARIES lfft::fftw PkgConfig::REAL_FFTW ${CMAKE_DL_LIBS})
  target_compile_definitions(test_fftw_memory_beside PRIVATE WITH_FFTW)
  target_link_options(test_fftw_memory_beside PRIVATE LINKER:--no-as-needed)
  set_target_properties(test_fftw_memory test_fftw_memory_beside PROPERTIES ENABLE_EXPORTS ON)
endif()
