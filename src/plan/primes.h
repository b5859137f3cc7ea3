/* The tables of a prime length. */
#ifndef LFFT_PLAN_PRIMES_H
#define LFFT_PLAN_PRIMES_H

#include "kernels/primes.h"
#include "plan/draft.h"

/* g^a mod p for a < p - 1, where g is the least generator; or NULL without memory. */
const uint32_t *lfft_powers(lfft_planner *planner, int p);

/* Gives the pass of a loop its length and its tables, and scratch unless it is for a lone signal.
 */
void lfft_equip_loop(lfft_draft *draft, lfft_pass *pass, lfft_kernel_layout layout);

#endif
