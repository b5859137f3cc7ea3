lfft_add_test(layout SOURCES test_layout.c LIBRARIES lfft::lfft_static)
lfft_add_test(grid_bytes SOURCES test_grid_bytes.c LIBRARIES lfft::lfft_static)
