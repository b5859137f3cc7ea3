/* The generated kernels, as the generator writes them and as plans find them. */
#ifndef LFFT_KERNELS_KERNEL_H
#define LFFT_KERNELS_KERNEL_H

#include <stdbool.h>
#include <stddef.h>

enum { LFFT_KERNEL_MAX_LENGTH = 64 };

typedef enum {
    LFFT_KERNEL_C2C,
    LFFT_KERNEL_R2C,
    LFFT_KERNEL_C2R,
    LFFT_KERNEL_TWIDDLED /* c2c, after multiplying samples 1 ... n-1 by the plan's twiddles */
} lfft_kernel_kind;

/* The same on both sides. */
typedef enum {
    LFFT_KERNEL_ROWS,    /* a signal's samples are adjacent; complex ones are (re, im) pairs */
    LFFT_KERNEL_COLUMNS, /* the signals are adjacent; complex samples are (re, im) pairs */
    LFFT_KERNEL_SPLIT    /* the signals are adjacent; re and im lie in separate arrays */
} lfft_kernel_layout;

/* A run of whole vectors of signals. Distances are in bytes. */
typedef struct {
    const char *in[2]; /* the second holds a split side's imaginary parts */
    char *out[2];
    ptrdiff_t in_pitch, out_pitch; /* from row to row, or from sample to sample in columns */
    ptrdiff_t in_step, out_step;   /* from one vector of signals to the next */
    size_t vectors;
    const void *twiddles; /* n-1 (re, im) pairs a vector */
    bool backward;
} lfft_kernel_args;

/* It reads all of a vector of signals before it writes any, so it may work in place. */
typedef void lfft_kernel_fn(const lfft_kernel_args *args);

typedef struct {
    int n;
    lfft_kernel_kind kind;
    lfft_kernel_layout layout;
    bool is_default; /* what LFFT_ALGORITHM_AUTO takes */
    bool is_direct;  /* the paper's single-level form */
    const char *factors;
    lfft_kernel_fn *run;
} lfft_kernel;

#endif
