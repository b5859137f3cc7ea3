if(BUILD_SHARED_LIBS)
  set(baseline --baseline $<TARGET_FILE:lfft>)
endif()
if(TARGET shim_ducc)
  set(ducc --peer ducc=$<TARGET_FILE:shim_ducc>)
endif()
add_test(NAME bench_agreement COMMAND lfft-bench --check all ${baseline} ${ducc})

add_library(idle_peer MODULE idle_peer.c)
add_library(mock_baseline MODULE mock_baseline.c)
target_include_directories(mock_baseline PRIVATE ${PROJECT_SOURCE_DIR}/include)

add_test(NAME bench_survey COMMAND lfft-survey 4)
set_tests_properties(bench_survey PROPERTIES PASS_REGULAR_EXPRESSION "destroying \\| 4 \\|")
add_test(NAME bench_survey_layouts COMMAND lfft-survey --layouts 8)
set_tests_properties(bench_survey_layouts PROPERTIES PASS_REGULAR_EXPRESSION "destroying \\| 8 \\|")
add_test(NAME bench_survey_guru COMMAND lfft-survey --guru)
set_tests_properties(bench_survey_guru PROPERTIES PASS_REGULAR_EXPRESSION "float 1024, 100 times")
add_test(NAME bench_survey_checks_first
         COMMAND lfft-survey 4 $<TARGET_FILE:idle_peer> $<TARGET_FILE:idle_peer>)
set_tests_properties(bench_survey_checks_first PROPERTIES
                     PASS_REGULAR_EXPRESSION "the results differ")

# Debian's own interpreter, which sees python3-matplotlib, comes before any on the PATH.
find_program(LFFT_TEST_PYTHON python3 HINTS /usr/bin)
if(LFFT_TEST_PYTHON)
  set(files LFFT_BENCH=$<TARGET_FILE:lfft-bench> IDLE_PEER=$<TARGET_FILE:idle_peer>
            MOCK_BASELINE=$<TARGET_FILE:mock_baseline>)
  foreach(test commands report)
    add_test(NAME bench_${test}
             COMMAND ${LFFT_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_${test}.py)
    set_tests_properties(bench_${test} PROPERTIES ENVIRONMENT "${files}")
  endforeach()
  set_tests_properties(bench_report PROPERTIES
                       SKIP_REGULAR_EXPRESSION "No module named 'matplotlib'")
endif()
