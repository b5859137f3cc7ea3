/* When each route applies that has one kernel for the whole transform. */
#ifndef LFFT_PLAN_KERNEL_RULES_H
#define LFFT_PLAN_KERNEL_RULES_H

#include "plan/rules.h"

/* See lfft_facts. */
bool lfft_has_native_kernel(const lfft_planner *planner);

lfft_applies_fn lfft_when_streamed, lfft_when_streamed_transpose;

lfft_applies_fn lfft_when_stores_conflict, lfft_when_pipelined_rows, lfft_when_native,
    lfft_when_buffered, lfft_when_three_rows, lfft_when_two_rows, lfft_when_transpose,
    lfft_when_buffered_transpose;

lfft_applies_fn lfft_when_one_row, lfft_when_signals_are_gathered, lfft_when_signals_conflict,
    lfft_when_many_signals_wake, lfft_when_two_signals, lfft_when_along_one_signal,
    lfft_when_one_signal;

lfft_applies_fn lfft_when_padded_rows, lfft_when_few_split_columns, lfft_when_one_real_row,
    lfft_when_one_signal_in_parts;

#endif
