lfft_add_test(avx512_bits SOURCES test_bits.c LIBRARIES lfft::lfft)
set_tests_properties(avx512_bits PROPERTIES SKIP_RETURN_CODE 77)
