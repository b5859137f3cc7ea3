lfft_add_test(overlap SOURCES test_overlap.c LIBRARIES lfft::lfft_static)
