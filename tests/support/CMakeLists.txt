add_library(lfft_test_support STATIC dft.c effort.c guarded.c random.c)
target_include_directories(lfft_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(lfft_test_support PRIVATE _GNU_SOURCE)
target_link_libraries(lfft_test_support PUBLIC PkgConfig::CMOCKA m)
