/* By how much a cell must exceed a method's statistic, so that noise does at a given rate. */
#ifndef LFFT_CFAR_FACTORS_H
#define LFFT_CFAR_FACTORS_H

#include <lfft/cfar.h>

/* For `near` and `far` training cells, of which one may be 0. Returns 0 without memory. */
double lfft_cfar_factor(lfft_cfar_method method, double pfa, size_t looks, size_t near, size_t far);

/* The power that such a share of the cells of noise lies below, over their mean. */
double lfft_noise_quantile(size_t looks, double share);

#endif
