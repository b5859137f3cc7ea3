#include "routes/conflicts.h"

#include "algorithm/lengths.h"

size_t lfft_alignment_of(const lfft_planner *planner, ptrdiff_t stride) {
    return lfft_least((size_t)stride & (0 - (size_t)stride), planner->tuning->l1_period);
}

size_t lfft_lines_held(const lfft_planner *planner, ptrdiff_t stride) {
    const lfft_tuning *tuning = planner->tuning;
    return tuning->l1_ways * (tuning->l1_period / lfft_alignment_of(planner, stride));
}

static bool side_conflicts(const lfft_planner *planner, const lfft_side *side, int arrays) {
    return side->length * arrays > lfft_lines_held(planner, side->stride) / 2;
}

static bool has_narrow_vectors(const lfft_planner *planner) {
    return lfft_vector_bytes(planner->backend) < LFFT_LINE_BYTES;
}

bool lfft_signal_conflicts(const lfft_planner *planner) {
    const lfft_plan *plan = planner->plan;
    return side_conflicts(planner, &plan->in, plan->in_arrays) ||
           side_conflicts(planner, &plan->out, plan->out_arrays);
}

bool lfft_columns_conflict(const lfft_planner *planner) {
    return has_narrow_vectors(planner) && lfft_has_columns(planner->plan) &&
           lfft_signal_conflicts(planner);
}

/* The loop of a large prime stores slowly enough as it is. */
bool lfft_stores_conflict(const lfft_planner *planner) {
    const lfft_side *out = &planner->plan->out;
    return planner->tuning->slow_conflicting_stores && !has_narrow_vectors(planner) &&
           lfft_is_columns(out) && out->length >= 4 * lfft_lines_held(planner, out->stride) &&
           lfft_largest_prime(planner->dft.n) <= LFFT_LARGEST_FAST_PRIME;
}

bool lfft_opening_conflicts(const lfft_planner *planner) {
    const lfft_dft *dft = &planner->dft;
    const size_t radix = (size_t)dft->radices.at[0], bytes = 2 * dft->real_bytes * dft->radices.n;
    return planner->tuning->gathers_conflicting_signals && has_narrow_vectors(planner) &&
           dft->method == LFFT_BY_STAGES &&
           radix > lfft_lines_held(planner, (ptrdiff_t)(bytes / radix));
}

/* Of the lines that one round of the first or last pass touches. */
static size_t round_lines_held(const lfft_planner *planner, const lfft_side *side, int radix) {
    const ptrdiff_t alignment = (ptrdiff_t)lfft_alignment_of(planner, side->stride);
    return lfft_lines_held(planner, alignment * (planner->dft.radices.n / radix));
}

static bool keeps_to_sets(const lfft_planner *planner, const lfft_side *side, size_t sets) {
    return sets * lfft_alignment_of(planner, side->stride) >= planner->tuning->l1_period;
}

/* Parts cost twice the moves, and so repay them only where every sample is in the same set. */
static bool round_overflows(const lfft_planner *planner, const lfft_side *side, int radix) {
    return lfft_is_columns(side) &&
           (lfft_is_paired(planner) ? (size_t)radix > round_lines_held(planner, side, radix)
                                    : keeps_to_sets(planner, side, 1));
}

/* Samples that spread over more sets cost passes nothing. */
static bool slows_passes(const lfft_planner *planner, const lfft_side *side, int arrays) {
    enum { MOST_SETS = 16 };
    return lfft_is_columns(side) && keeps_to_sets(planner, side, MOST_SETS) &&
           side_conflicts(planner, side, arrays);
}

/* Pairs repay the moves if they keep to two sets, or if the last pass alone overflows its own. */
static bool last_pass_stores_conflict(const lfft_planner *planner, int radix) {
    const lfft_side *out = &planner->plan->out;
    return lfft_stores_conflict(planner) &&
           (lfft_is_paired(planner) ? keeps_to_sets(planner, out, 2) ||
                                          (size_t)radix >= 2 * round_lines_held(planner, out, radix)
                                    : keeps_to_sets(planner, out, 1));
}

/* One pass that overflows its sets is severe only if the whole signal conflicts too, or is long. */
lfft_conflict lfft_stages_conflict(const lfft_planner *planner) {
    const lfft_plan *plan = planner->plan;
    const lfft_radices *radices = &planner->dft.radices;
    const int last = radices->at[radices->count - 1];
    if (!has_narrow_vectors(planner)) {
        return last_pass_stores_conflict(planner, last) ? LFFT_SEVERE_CONFLICT : LFFT_NO_CONFLICT;
    }
    const bool mild = slows_passes(planner, &plan->in, plan->in_arrays) ||
                      slows_passes(planner, &plan->out, plan->out_arrays);
    const int overflows = round_overflows(planner, &plan->in, radices->at[0]) +
                          round_overflows(planner, &plan->out, last);
    return overflows >= (mild || radices->suit_depth_first ? 1 : 2) ? LFFT_SEVERE_CONFLICT
           : mild                                                   ? LFFT_MILD_CONFLICT
                                                                    : LFFT_NO_CONFLICT;
}
