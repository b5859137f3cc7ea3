# What the library does to the process around it, for each way of linking it. The build's compiler
# decides whose OpenMP the host has.
find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
add_compile_definitions(_GNU_SOURCE)

add_library(host_plug_in MODULE team.c)
target_link_libraries(host_plug_in PRIVATE OpenMP::OpenMP_C)

# add_host_test(<program> <name>[.<variant>] [VARIABLE=value ...]): each has a process to itself.
function(add_host_test program name)
  cmake_path(GET name STEM function)
  add_test(NAME host_${program}_${name} COMMAND host_${program} ${function})
  set_tests_properties(host_${program}_${name} PROPERTIES SKIP_REGULAR_EXPRESSION SKIPPED TIMEOUT 120
                                                          ENVIRONMENT "${ARGN}")
endfunction()

set(library_shared lfft::lfft)
set(library_static lfft::lfft_static)
set(library_drop_in lfft::fftw)
set(bound OMP_PLACES=threads OMP_PROC_BIND=spread)

foreach(way shared static drop_in)
  add_executable(host_openmp_${way} with_openmp.c team.c process.c)
  add_executable(host_plain_${way} without_openmp.c process.c)
  foreach(program host_openmp_${way} host_plain_${way})
    target_link_libraries(${program} PRIVATE ${library_${way}} lfft_test_support Threads::Threads
                                             ${CMAKE_DL_LIBS})
    target_compile_definitions(${program} PRIVATE $<$<STREQUAL:${way},drop_in>:DROP_IN>)
  endforeach()
  target_link_libraries(host_openmp_${way} PRIVATE OpenMP::OpenMP_C)
  target_compile_definitions(host_plain_${way} PRIVATE PLUG_IN="$<TARGET_FILE:host_plug_in>")
  add_dependencies(host_plain_${way} host_plug_in)

  add_host_test(openmp_${way} workers_keep_their_values OMP_NUM_THREADS=5)
  add_host_test(openmp_${way} workers_keep_their_values.bound OMP_NUM_THREADS=5 ${bound})
  add_host_test(openmp_${way} a_team_of_the_hosts_own_size_survives)
  add_host_test(openmp_${way} a_team_of_the_hosts_own_size_survives.bound ${bound})
  foreach(threads 2 3 5)
    add_host_test(openmp_${way} workers_stay_where_a_clause_put_them.${threads}
                  OMP_NUM_THREADS=${threads} "OMP_PLACES={0},{1},{0},{1}" OMP_PROC_BIND=close)
  endforeach()
  add_host_test(openmp_${way} no_caller_is_bound ${bound})
  add_host_test(openmp_${way} a_narrow_caller_does_not_narrow_the_runtime)
  add_host_test(plain_${way} one_thread_loads_nothing ${bound})
  add_host_test(plain_${way} a_variable_that_forbids_threads_loads_nothing OMP_NUM_THREADS=1)
  add_host_test(plain_${way} a_variable_that_forbids_threads_loads_nothing.limit OMP_THREAD_LIMIT=1)
  add_host_test(plain_${way} one_cpu_loads_nothing)
  add_host_test(plain_${way} a_runtime_is_brought_in_unnoticed ${bound})
  foreach(policy close spread master)
    add_host_test(plain_${way} later_batches_keep_the_workers.${policy}
                  "OMP_PLACES={0},{1},{0},{1}" OMP_PROC_BIND=${policy})
  endforeach()
  add_host_test(plain_${way} a_plug_ins_runtime_is_used OMP_NUM_THREADS=5)
  add_host_test(plain_${way} a_later_plug_in_keeps_its_workers OMP_NUM_THREADS=5)
  if(NOT CMAKE_CROSSCOMPILING) # QEMU cannot start a thread in a forked child
    add_host_test(openmp_${way} a_fork_costs_neither_side_its_team OMP_NUM_THREADS=5)
  endif()
endforeach()

if(NOT CMAKE_CROSSCOMPILING AND NOT CMAKE_C_FLAGS MATCHES "-fsanitize")
  add_test(NAME host_preloaded COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/preloaded.sh $<TARGET_FILE:lfft::fftw>)
endif()
