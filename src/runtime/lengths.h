/* Which lengths are supported, and the stages into which each is cut. */
#ifndef LFFT_RUNTIME_LENGTHS_H
#define LFFT_RUNTIME_LENGTHS_H

#include <lfft/lfft.h>

enum { LFFT_MAX_STAGES = 12 };

lfft_status lfft_length_check(size_t n);

/* Whether n is one of the paper's lengths: 4, 8, ... 64. */
bool lfft_length_is_direct(size_t n);

/* Writes the quickest radices for a supported n, first to last, and returns their number. The
 * choice depends on n alone, so that every back end gives the same bits. */
int lfft_length_radices(int n, int radices[LFFT_MAX_STAGES]);

#endif
