/* Which lengths are supported. */
#ifndef LFFT_PLAN_LENGTHS_H
#define LFFT_PLAN_LENGTHS_H

#include <lfft/lfft.h>

lfft_status lfft_length_check(size_t n);

/* Whether n is one of the paper's lengths: 4, 8, ... 64. */
bool lfft_length_is_direct(size_t n);

#endif
