add_test(NAME bench_agreement COMMAND lfft-bench --check all)

add_library(idle_peer MODULE idle_peer.c)
add_test(NAME bench_disagreement
         COMMAND lfft-bench --check --peer idle=$<TARGET_FILE:idle_peer> headline)
set_tests_properties(bench_disagreement PROPERTIES
                     PASS_REGULAR_EXPRESSION "fftw:idle disagrees with FFTW.*20 cases, 20 failed")

# Debian's own interpreter, which sees python3-matplotlib, comes before any on the PATH.
find_program(LFFT_TEST_PYTHON python3 HINTS /usr/bin)
if(LFFT_TEST_PYTHON)
  add_test(NAME bench_report
           COMMAND ${LFFT_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_report.py)
  set_tests_properties(bench_report PROPERTIES
    SKIP_REGULAR_EXPRESSION "No module named 'matplotlib'"
    ENVIRONMENT
    "LFFT_BENCH=$<TARGET_FILE:lfft-bench>;LFFT_GENERATED=${PROJECT_BINARY_DIR}/src/generated")
endif()
