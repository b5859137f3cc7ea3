#include "plan/crowding.h"

#include "machine/cpu.h"
#include "plan/lengths.h"

/* First-level caches have at least so many. */
enum { CACHE_WAYS = 8 };

/* Samples that are closer than this cost passes nothing. */
enum { CROWDING_BYTES = 256 };

static size_t alignment_of(ptrdiff_t stride) {
    return lfft_least((size_t)stride & (0 - (size_t)stride), LFFT_CACHE_PERIOD);
}

/* How many lines the cache holds, if they are a stride apart. */
static size_t room_for(ptrdiff_t stride) {
    return CACHE_WAYS * (LFFT_CACHE_PERIOD / alignment_of(stride));
}

static bool crowds_the_cache(const lfft_side *side, int arrays) {
    return side->length * arrays > room_for(side->stride) / 2;
}

static bool has_narrow_vectors(const lfft_planner *planner) {
    return lfft_vector_bytes(planner->backend) < LFFT_LINE_BYTES;
}

bool lfft_signal_crowds(const lfft_planner *planner) {
    const lfft_plan *plan = planner->plan;
    return crowds_the_cache(&plan->in, plan->in_arrays) ||
           crowds_the_cache(&plan->out, plan->out_arrays);
}

bool lfft_signal_jams(const lfft_side *side) {
    return side->length > room_for(side->stride);
}

bool lfft_is_crowded(const lfft_planner *planner) {
    const lfft_plan *plan = planner->plan;
    return has_narrow_vectors(planner) && lfft_is_columns(&plan->in) &&
           lfft_is_columns(&plan->out) && lfft_signal_crowds(planner);
}

bool lfft_signals_jam_a_tile(const lfft_planner *planner) {
    const lfft_plan *plan = planner->plan;
    return (size_t)planner->backend->lanes >
           lfft_least(room_for(plan->in.dist), room_for(plan->out.dist));
}

/* The loop of a large prime stores slowly enough as it is. */
bool lfft_output_floods(const lfft_planner *planner) {
    const lfft_side *out = &planner->plan->out;
    return lfft_is_columns(out) && out->length >= 4 * room_for(out->stride) &&
           lfft_cpu_is_from_zen5() && !has_narrow_vectors(planner) &&
           lfft_largest_prime(planner->n) <= LFFT_LARGEST_FAST_PRIME;
}

/* Nothing helps a signal that overflows its sets twice over. On Intel's cores a copy loses. */
lfft_crowding lfft_twins_crowding(const lfft_planner *planner) {
    enum { LEAST_BYTES = 512, LONGEST = 32 };
    const lfft_side *out = &planner->plan->out;
    const ptrdiff_t both = out->stride | out->dist;
    const size_t n = out->length, room = room_for(both);
    if (alignment_of(both) < LEAST_BYTES || n > LONGEST || n < room / CACHE_WAYS || n >= 2 * room) {
        return LFFT_ROOMY;
    }
    return 2 * n < room || lfft_cpu_is_intel() ? LFFT_CROWDED : LFFT_JAMMED;
}

bool lfft_round_jams(const lfft_planner *planner, int radix, ptrdiff_t pitch, bool output) {
    if (has_narrow_vectors(planner)) {
        return (size_t)radix > room_for(pitch);
    }
    return output && (size_t)radix > 2 * room_for(pitch) && lfft_cpu_is_from_zen5();
}

/* Between the samples of one round of the first or last pass, as far as the sets can tell. */
static ptrdiff_t pitch_of(const lfft_planner *planner, const lfft_side *side, int radix) {
    return (ptrdiff_t)alignment_of(side->stride) * (planner->radices.n / radix);
}

/* Parts cost twice the moves, and so repay them only where every sample is in the same set. */
static bool jams(const lfft_planner *planner, const lfft_side *side, int radix) {
    return lfft_is_columns(side) &&
           (lfft_is_paired(planner) ? (size_t)radix > room_for(pitch_of(planner, side, radix))
                                    : alignment_of(side->stride) == LFFT_CACHE_PERIOD);
}

static bool crowds_passes(const lfft_side *side, int arrays) {
    return lfft_is_columns(side) && alignment_of(side->stride) >= CROWDING_BYTES &&
           crowds_the_cache(side, arrays);
}

/* Pairs repay the moves if they keep to two sets, or if the last pass alone overflows its own. */
static bool last_pass_floods(const lfft_planner *planner) {
    const lfft_side *out = &planner->plan->out;
    const int radix = planner->radices.at[planner->radices.count - 1];
    const size_t alignment = alignment_of(out->stride);
    if (!lfft_is_paired(planner)) {
        return alignment == LFFT_CACHE_PERIOD;
    }
    return alignment >= LFFT_CACHE_PERIOD / 2 ||
           (size_t)radix >= 2 * room_for(pitch_of(planner, out, radix));
}

/* One jammed pass repays the moves only if the columns are crowded too. */
lfft_crowding lfft_stages_crowding(const lfft_planner *planner) {
    const lfft_plan *plan = planner->plan;
    const lfft_radices *radices = &planner->radices;
    if (!lfft_is_staged(planner)) {
        return LFFT_ROOMY;
    }
    if (!has_narrow_vectors(planner)) {
        return lfft_output_floods(planner) && last_pass_floods(planner) ? LFFT_JAMMED : LFFT_ROOMY;
    }
    const bool crowded =
        crowds_passes(&plan->in, plan->in_arrays) || crowds_passes(&plan->out, plan->out_arrays);
    const int jammed = jams(planner, &plan->in, radices->at[0]) +
                       jams(planner, &plan->out, radices->at[radices->count - 1]);
    return jammed >= (crowded ? 1 : 2) ? LFFT_JAMMED : crowded ? LFFT_CROWDED : LFFT_ROOMY;
}
