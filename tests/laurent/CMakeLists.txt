lfft_add_test(laurent_paper SOURCES test_paper.c LIBRARIES lfft_laurent)
lfft_add_test(laurent_derivation SOURCES test_derivation.c LIBRARIES lfft_laurent)
