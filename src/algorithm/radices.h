/* The passes into which a complex length is cut. */
#ifndef LFFT_ALGORITHM_RADICES_H
#define LFFT_ALGORITHM_RADICES_H

#include <stdbool.h>
#include <stddef.h>

enum { LFFT_MAX_RADICES = 10 };

typedef struct {
    int n;
    int count; /* 1 where the length has kernels of its own */
    int at[LFFT_MAX_RADICES];
    /* On pairs, in tenths of an instruction of the widest vectors for each vector of samples. */
    int along_cost, across_cost;
    bool suit_depth_first;
} lfft_radices;

/* At most one prime factor is above 13, and that has a loop. Only the scalar back end, whose bits
 * are its own, limits the other radices to `longest`. */
lfft_radices lfft_choose_radices(int n, size_t real_bytes, int longest);

/* A row that is transformed depth first. Its length has no prime factor above 13. */
typedef struct {
    int n;
    int pair;     /* bytes */
    int lanes;    /* the pairs in the widest vectors */
    int longest;  /* radix */
    bool is_long; /* beyond the staged lengths; a shorter one is whole vectors */
} lfft_long_row;

lfft_radices lfft_choose_depth_radices(lfft_long_row row);

#endif
