/* Executes a served plan. What cannot be done ends the program, as FFTW's calls have no status. */
#ifndef LFFT_FFTW_RUN_H
#define LFFT_FFTW_RUN_H

#include "served.h"

/* The arrays are in the plan's own form, split or interleaved. */
void lfft_run(const lfft_served *plan, const lfft_arrays *arrays);

/* For the new-array functions, which take a plan of either form. `call` is their lfft_call_bit().
 */
void lfft_run_interleaved(const lfft_served *plan, unsigned call, void *in, void *out);
void lfft_run_split(const lfft_served *plan, unsigned call, const lfft_arrays *arrays);

#endif
