/* Which lengths are supported, and the stages into which each is cut. */
#ifndef LFFT_PLAN_LENGTHS_H
#define LFFT_PLAN_LENGTHS_H

#include <lfft/lfft.h>

enum { LFFT_MAX_STAGES = 12 };

lfft_status lfft_length_check(size_t n);

/* Whether n is one of the paper's lengths: 4, 8, ... 64. */
bool lfft_length_is_direct(size_t n);

/* Writes the quickest radices for a supported n, first to last, and returns their number. The
 * choice does not depend on the back end, so that all give the same bits. With `for_rows`, see
 * lfft_stages_spec, n is a multiple of 4 above 64. */
int lfft_length_radices(int n, bool for_rows, int radices[LFFT_MAX_STAGES]);

#endif
