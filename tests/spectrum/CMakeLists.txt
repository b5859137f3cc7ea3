find_package(Threads REQUIRED)
add_compile_definitions(_GNU_SOURCE)

add_library(lfft_spectrum_jobs STATIC definitions.c findings.c jobs.c recordings.c scenes.c
                                      stored.c)
target_include_directories(lfft_spectrum_jobs PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(lfft_spectrum_jobs PUBLIC lfft_test_support lfft::lfft_static)

# Sanitizers bring their own stack frames.
set(forced cross_bits product channelizer radar cfar targets)
if(NOT CMAKE_C_FLAGS MATCHES "-fsanitize")
  list(APPEND forced stack)
endif()

foreach(name values bits calls planning memory filter_bank numbers cross_values cross_numbers
             cross_calls targets_alone targets_pulsed ${forced})
  lfft_add_test(spectrum_${name} SOURCES test_${name}.c LIBRARIES lfft_spectrum_jobs Threads::Threads)
  set_tests_properties(spectrum_${name} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
endforeach()
if(stack IN_LIST forced)
  # A worker could take all the frames, and leave the stack that is measured idle.
  set_tests_properties(spectrum_stack PROPERTIES ENVIRONMENT OMP_THREAD_LIMIT=1)
endif()

foreach(name cross_bits cross_values product channelizer radar)
  target_link_libraries(test_spectrum_${name} PRIVATE tuning_rows)
endforeach()

foreach(name IN LISTS forced)
  target_sources(test_spectrum_${name} PRIVATE ../transform/harness/forced_teams.c)
  foreach(symbol lfft_small_batch_bytes lfft_team_size lfft_run_ranges)
    target_link_options(test_spectrum_${name} PRIVATE LINKER:--wrap=${symbol})
  endforeach()
endforeach()

if(NOT CMAKE_CROSSCOMPILING)
  find_library(LIQUID liquid REQUIRED)
  lfft_add_test(spectrum_liquid SOURCES test_liquid.c LIBRARIES lfft::lfft ${LIQUID})
endif()

add_executable(spectrum_digest digest.c)
set_target_properties(spectrum_digest PROPERTIES OUTPUT_NAME digest)
target_include_directories(spectrum_digest PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(spectrum_digest PRIVATE lfft_spectrum_jobs)

target_link_options(test_spectrum_bits PRIVATE LINKER:--wrap=lfft_team_size)
target_link_options(test_spectrum_planning PRIVATE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=aligned_alloc,--wrap=lfft_team_size)
target_link_options(test_spectrum_memory PRIVATE
                    LINKER:--wrap=malloc,--wrap=aligned_alloc,--wrap=lfft_team_size)
target_link_options(test_spectrum_calls PRIVATE LINKER:--wrap=aligned_alloc)
target_link_options(test_spectrum_numbers PRIVATE
                    LINKER:--wrap=malloc,--wrap=aligned_alloc,--wrap=lfft_team_size)
target_link_options(test_spectrum_cross_numbers PRIVATE LINKER:--wrap=aligned_alloc)
target_link_options(test_spectrum_cross_calls PRIVATE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=aligned_alloc,--wrap=lfft_team_size)
