/* Chooses a plan's chain, and sizes its steps. */
#ifndef LFFT_SPECTRUM_CHAINS_H
#define LFFT_SPECTRUM_CHAINS_H

#include "spectrum/plan.h"

/* For a plan with its options and layouts. Destroy the plan even after an error. */
lfft_status lfft_chain_prepare(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec);

/* Once the plan has its window too. */
lfft_status lfft_chain_fuse(lfft_spectrum_plan *plan);

#endif
