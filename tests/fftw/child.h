/* Runs a function in a process of its own, to hear what it says and see how it ends. */
#ifndef LFFT_TESTS_FFTW_CHILD_H
#define LFFT_TESTS_FFTW_CHILD_H

#include <stdbool.h>

typedef struct {
    bool aborted;
    char said[2048]; /* on standard output and standard error */
} outcome;

outcome run_child(void (*body)(void));

#endif
