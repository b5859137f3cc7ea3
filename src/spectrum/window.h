/* A plan's weights. Windows are periodic, as scipy.signal.get_window makes them. */
#ifndef LFFT_SPECTRUM_WINDOW_H
#define LFFT_SPECTRUM_WINDOW_H

#include "spectrum/plan.h"

/* Sets plan->window as the plan's chain reads it, or refuses the spec's window or scaling. */
lfft_status lfft_window_prepare(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec);

#endif
