find_package(OpenMP REQUIRED COMPONENTS C)
add_compile_definitions(_GNU_SOURCE)

foreach(name quota ranges)
  lfft_add_test(${name} SOURCES test_${name}.c LIBRARIES lfft::lfft_static OpenMP::OpenMP_C)
endforeach()
set_tests_properties(ranges PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)

add_executable(test_teams test_teams.c mock_machine.c)
target_include_directories(test_teams PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(test_teams PRIVATE lfft_test_support lfft::lfft_static OpenMP::OpenMP_C
                                         PkgConfig::LFFT_HWLOC)
foreach(symbol sched_getaffinity lfft_quota_cpus hwloc_topology_load clock_gettime fopen malloc
               pthread_mutex_lock pthread_atfork)
  target_link_options(test_teams PRIVATE LINKER:--wrap=${symbol})
endforeach()

# add_team_test(<name> [VARIABLE=value ...]): OpenMP reads its variables as the process starts.
function(add_team_test name)
  add_test(NAME teams_${name} COMMAND test_teams ${name})
  set_property(TEST teams_${name} PROPERTY ENVIRONMENT OMP_NUM_THREADS=8 OMP_PROC_BIND=false
                                                       OMP_WAIT_POLICY=passive ${ARGN})
  set_property(TEST teams_${name} PROPERTY SKIP_REGULAR_EXPRESSION SKIPPED)
endfunction()

foreach(name lazy_set_up physical_cores_in_the_mask one_thread_or_all cpu_quota enclosing_region
             fork_before_and_after_set_up absurd_caches hwloc_failure binding_is_left_alone
             losing_teams_are_dropped_and_retried)
  add_team_test(${name})
endforeach()
add_team_test(omp_num_threads_of_three OMP_NUM_THREADS=3)
add_team_test(bound_to_places OMP_PROC_BIND=true OMP_PLACES=threads)
if(NOT CMAKE_CROSSCOMPILING) # QEMU hides the kernel's flag for a fork
  add_team_test(fork_before_loading)
endif()
