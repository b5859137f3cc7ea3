lfft_add_test(layout SOURCES test_layout.c LIBRARIES lfft::lfft_static)
