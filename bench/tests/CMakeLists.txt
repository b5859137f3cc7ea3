add_test(NAME bench_agreement COMMAND lfft-bench --check all)

add_library(idle_peer MODULE idle_peer.c)
add_test(NAME bench_disagreement
         COMMAND lfft-bench --check --peer idle=$<TARGET_FILE:idle_peer> headline)
set_tests_properties(bench_disagreement PROPERTIES
                     PASS_REGULAR_EXPRESSION "fftw:idle disagrees with FFTW.*20 cases, 20 failed")
