/* The lower bounds that the paper measures itself against. */
#ifndef LFFT_LAURENT_HEIDEMAN_H
#define LFFT_LAURENT_HEIDEMAN_H

/* Heideman's theorem: the fewest multiplications of any exact DFT of length n >= 1, where a
 * product by a rational number is free. */
int laurent_heideman_bound(int n);

/* The Heideman-Burrus bound: the fewest real multiplications for complex input of length
 * n = 2^log2_n. */
int laurent_heideman_burrus_bound(int log2_n);

#endif
