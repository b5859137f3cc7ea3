#include "routes/stages.h"

#include "algorithm/twiddles.h"

static int top_count(const lfft_stages *s) {
    return s->along ? lfft_vectors_for(s->radices->at[0], s->lanes) : s->radices->at[0];
}

static int top_length(const lfft_stages *s) {
    return s->radices->n / s->radices->at[0];
}

/* An odd pitch spreads the first and widest pass over all of the cache's sets. */
static int top_pitch(const lfft_stages *s) {
    return top_length(s) | (top_length(s) > 1);
}

int lfft_stages_slots(const lfft_stages *s) {
    return top_count(s) * top_pitch(s);
}

int lfft_stages_sample_slot(const lfft_stages *s, int sample) {
    return sample / top_length(s) * top_pitch(s) + sample % top_length(s);
}

/* Within a top, the digits of a bin's number are reversed. */
static int slot_in_top(const lfft_radices *radices, int bin) {
    int slot = 0;
    for (int level = 1; level < radices->count; level++) {
        slot = slot * radices->at[level] + bin % radices->at[level];
        bin /= radices->at[level];
    }
    return slot;
}

int lfft_stages_bin_slot(const lfft_stages *s, int bin) {
    const int first = s->radices->at[0];
    return bin % first * top_pitch(s) + slot_in_top(s->radices, bin / first);
}

/* A pass under way. Its rounds are listed for one tile, and then copied for the block's others. */
typedef struct {
    const lfft_stages *stages;
    lfft_pass *pass;
    lfft_round *rounds;
    int count, listed;
} listing;

static int signals_in_tile(const lfft_stages *s) {
    return s->along ? 1 : s->lanes;
}

static int tile_count(const lfft_stages *s) {
    return (int)s->builder->block / signals_in_tile(s);
}

static lfft_view with_stride_times(lfft_view view, int factor) {
    view.stride *= factor;
    return view;
}

static listing start_pass(const lfft_stages *s, lfft_kernel wanted, lfft_view in, lfft_view out,
                          int rounds) {
    lfft_pass *pass =
        lfft_add_kernel(s->builder, lfft_any_kernel(s->builder->backend, &wanted), in, out);
    lfft_round *table =
        lfft_allocate(s->builder->planner->arena, (size_t)rounds * tile_count(s) * sizeof *table);
    pass->rounds = table;
    const int together = s->unrolled ? tile_count(s) : 1;
    pass->round_count = (size_t)rounds * together;
    pass->group_bits = __builtin_ctz(signals_in_tile(s) * together);
    return (listing){s, pass, table, rounds, 0};
}

static void list_round(listing *l, ptrdiff_t in, ptrdiff_t out, const char *twiddles, size_t at) {
    const lfft_stages *s = l->stages;
    const bool by_turns = s->unrolled && l->pass->in.parts[0].array != l->pass->out.parts[0].array;
    for (int tile = 0; !s->builder->planner->arena->ran_out && tile < tile_count(s); tile++) {
        const ptrdiff_t signal = tile * signals_in_tile(s);
        l->rounds[by_turns ? l->listed * tile_count(s) + tile : tile * l->count + l->listed] =
            (lfft_round){in + signal * l->pass->in.dist, out + signal * l->pass->out.dist,
                         twiddles != NULL ? twiddles + at : NULL};
    }
    l->listed++;
}

static size_t twiddle_bytes(const lfft_stages *s, int radix) {
    return (size_t)(radix - 1) * 2 * s->builder->backend->real_bytes;
}

static void add_first(const lfft_stages *s, const lfft_view *from) {
    lfft_planner *planner = s->builder->planner;
    const int radix = planner->dft.radices.at[0];
    const int places = top_length(s);
    const int lanes = s->along ? s->lanes : 1;
    const bool spread =
        s->along && lfft_spreads_twiddles(radix, lfft_vector_bytes(s->builder->backend));
    const char *twiddles =
        s->along ? lfft_lane_twiddles(&planner->tables, lanes, spread)
                 : lfft_stage_twiddles(&planner->tables, 0, s->layout != LFFT_KERNEL_SPLIT);
    const lfft_kernel wanted = {.n = radix,
                                .layout = s->along ? LFFT_KERNEL_ALONG : s->layout,
                                .role = from != NULL ? LFFT_KERNEL_FIRST : LFFT_KERNEL_MIDDLE};
    const lfft_view tops = with_stride_times(s->tile, top_pitch(s));
    listing l = start_pass(s, wanted, from != NULL ? with_stride_times(*from, places) : tops, tops,
                           lfft_vectors_for(places, lanes));
    for (int round = 0; round < l.count; round++) {
        const int place = lfft_vector_start(round, places, lanes);
        list_round(&l, place * (from != NULL ? from : &s->tile)->stride, place * s->tile.stride,
                   twiddles, twiddle_bytes(s, radix) * lanes * (1 + spread) * round);
    }
}

/* On the sub-transforms of `length`. */
static void add_middle(const lfft_stages *s, int level, int length) {
    const int radix = s->radices->at[level];
    const int places = length / radix;
    const char *twiddles =
        lfft_stage_twiddles(&s->builder->planner->tables, level, s->layout != LFFT_KERNEL_SPLIT);
    const lfft_kernel wanted = {.n = radix, .layout = s->layout, .role = LFFT_KERNEL_MIDDLE};
    const lfft_view view = with_stride_times(s->tile, places);
    listing l = start_pass(s, wanted, view, view, top_count(s) * top_length(s) / radix);
    for (int top = 0; top < top_count(s); top++) {
        for (int start = 0; start < top_length(s); start += length) {
            for (int place = 0; place < places; place++) {
                const ptrdiff_t at = (top * top_pitch(s) + start + place) * s->tile.stride;
                list_round(&l, at, at, twiddles, twiddle_bytes(s, radix) * place);
            }
        }
    }
}

/* The rounds go in the order of their bins. */
static void add_last(const lfft_stages *s, const lfft_view *to) {
    const lfft_radices *radices = s->radices;
    const int first = radices->at[0];
    const int radix = radices->at[radices->count - 1];
    const lfft_kernel wanted = {.n = radix,
                                .layout = s->layout,
                                .role = LFFT_KERNEL_LAST,
                                .scales = to != NULL && to->parts[0].array == LFFT_OUT &&
                                          lfft_is_scaled(s->builder->planner)};
    listing l = start_pass(s, wanted, s->tile,
                           to != NULL ? with_stride_times(*to, radices->n / radix) : s->tile,
                           top_count(s) * top_length(s) / radix);
    for (int bin = 0; bin < top_length(s) / radix; bin++) {
        const int slot = slot_in_top(radices, bin);
        for (int top = 0; top < top_count(s); top++) {
            const ptrdiff_t at = (top * top_pitch(s) + slot) * s->tile.stride;
            const int lowest = s->along ? lfft_vector_start(top, first, s->lanes) : top;
            list_round(&l, at, to != NULL ? (lowest + bin * first) * to->stride : at, NULL, 0);
        }
    }
}

void lfft_add_stages(const lfft_stages *s, const lfft_view *in, const lfft_view *out) {
    const lfft_radices *radices = s->radices;
    add_first(s, in);
    int length = top_length(s);
    for (int level = 1; level + 1 < radices->count; length /= radices->at[level++]) {
        add_middle(s, level, length);
    }
    add_last(s, out);
}
