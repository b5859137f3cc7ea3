#include "spectrum/definitions.h"

#include <math.h>
#include <string.h>

static size_t draw_length(rng *random) {
    const size_t kind = rng_below(random, 40);
    return kind < 20   ? 4 * (1 + rng_below(random, 16))
           : kind < 39 ? 1 + rng_below(random, kind < 26 ? 15 : 130)
                       : 257 + rng_below(random, 100);
}

/* Rows of one frame, of a few, of a few more than the slots, and of more than a chunk. */
static size_t draw_frames_per_row(rng *random) {
    const size_t most[] = {3, 17, 17, 70, 1100};
    return rng_one_in(random, 6) ? 0 : 1 + rng_below(random, most[rng_below(random, 5)]);
}

job job_from(lfft_spectrum_spec spec, size_t frames) {
    spec.frame_length = spec.frame_length != 0 ? spec.frame_length : spec.n;
    spec.in.stride = spec.out.stride = 1;
    spec.in.dist = spec.in.dist != 0 ? spec.in.dist : (ptrdiff_t)spec.frame_length;
    spec.out.dist = (ptrdiff_t)bin_count(&spec);
    return (job){.spec = spec, .frames = frames};
}

static void put_real(char *place, size_t bytes, double value) {
    const float narrow = (float)value;
    memcpy(place, bytes == sizeof narrow ? (const void *)&narrow : &value, bytes);
}

static void draw_window(job *work, rng *random) {
    const size_t bytes = rng_one_in(random, 2) ? sizeof(float) : sizeof(double);
    work->custom_window = must_allocate(work->spec.frame_length, bytes);
    work->spec.custom_window = bytes == sizeof(float) ? work->custom_window : NULL;
    work->spec.custom_window_f64 = bytes == sizeof(double) ? work->custom_window : NULL;
    for (size_t i = 0; i < work->spec.frame_length; i++) {
        put_real((char *)work->custom_window + i * bytes, bytes, 1 + 0.9 * rng_uniform(random));
    }
}

job job_draw(rng *random) {
    lfft_spectrum_spec spec = {.n = draw_length(random)};
    spec.frame_length = rng_one_in(random, 3) ? 1 + rng_below(random, spec.n) : spec.n;
    spec.in.dist = (ptrdiff_t)rng_below(random, 3 * spec.frame_length / 2 + 2);
    spec.precision = rng_one_in(random, 3) ? LFFT_F64 : LFFT_F32;
    const lfft_sample_type last = spec.precision == LFFT_F32 ? LFFT_SAMPLE_RI16 : LFFT_SAMPLE_RF64;
    spec.sample_type = (lfft_sample_type)rng_below(random, last + 1);
    spec.window = (lfft_window)rng_below(random, LFFT_WINDOW_CUSTOM + 1);
    spec.scaling = (lfft_scaling)rng_below(random, LFFT_SCALING_NONE + 1);
    spec.reduction = (lfft_reduction)rng_below(random, LFFT_REDUCE_MAX + 1);
    const bool reduces = spec.reduction != LFFT_REDUCE_NONE;
    spec.output = (lfft_output)rng_below(random, reduces ? 2 : 3);
    spec.frames_per_row = reduces ? draw_frames_per_row(random) : 0;
    spec.zero_level = rng_one_in(random, 2) ? 0 : spec.precision == LFFT_F32 ? 128 : 127.4;
    spec.sample_rate = rng_one_in(random, 3) ? 0 : 2.4e6;
    spec.kaiser_beta = spec.window == LFFT_WINDOW_KAISER ? 20 * fabs(rng_uniform(random)) : 0;
    spec.swap_iq = rng_one_in(random, 3);
    spec.remove_mean = rng_one_in(random, 3);
    spec.centered = rng_one_in(random, 2);
    const size_t per_row = !reduces ? 1 : spec.frames_per_row != 0 ? spec.frames_per_row : 250;
    job work = job_from(spec, 1 + rng_below(random, per_row * (per_row <= 17   ? 40
                                                               : per_row <= 70 ? 20
                                                                               : 3)));
    if (spec.window == LFFT_WINDOW_CUSTOM) {
        draw_window(&work, random);
    }
    return work;
}

/* Rows or columns, with gaps and either sign, in groups or not. No two elements collide. */
static lfft_layout draw_layout(rng *random, size_t length, size_t count) {
    const size_t group = rng_one_in(random, 2) ? 0 : 1 + rng_below(random, 40);
    const size_t across = group != 0 ? group : count;
    const ptrdiff_t inner = rng_one_in(random, 4) ? 2 : 1, gap = (ptrdiff_t)rng_below(random, 4);
    const bool columns = rng_one_in(random, 2);
    const ptrdiff_t outer = inner * (ptrdiff_t)(columns ? across : length) + gap;
    lfft_layout layout = {columns ? outer : inner, columns ? inner : outer, group,
                          outer * (ptrdiff_t)(columns ? length : across) + gap};
    layout.stride *= rng_one_in(random, 6) ? -1 : 1;
    layout.dist *= rng_one_in(random, 6) ? -1 : 1;
    layout.group_dist *= rng_one_in(random, 6) ? -1 : 1;
    return layout;
}

void job_scramble(job *work, rng *random) {
    work->spec.in = draw_layout(random, work->spec.frame_length, work->frames);
    work->spec.out = draw_layout(random, bin_count(&work->spec), row_count(work));
}

/* Makes room for exactly the elements' hull, and returns the address of the first element. */
static char *make_room(guarded *memory, const lfft_layout *layout, size_t length, size_t count,
                       size_t bytes, guard_edge edge, size_t margin) {
    ptrdiff_t low = 0, high = 0;
    for (size_t j = 0; j < 2 * count; j++) {
        const ptrdiff_t at = index_of(layout, j / 2, j % 2 * (length - 1));
        low = at < low ? at : low;
        high = at > high ? at : high;
    }
    *memory = guarded_create((size_t)(high - low + 1) * bytes, edge, margin);
    return memory->data - low * (ptrdiff_t)bytes;
}

void job_fill(job *work, rng *random) {
    const lfft_spectrum_spec *spec = &work->spec;
    const size_t bytes = sample_bytes(spec), scalar = bytes / part_count(spec);
    const guard_edge edge = rng_one_in(random, 2) ? GUARD_END : GUARD_START;
    work->in = make_room(&work->memory, &spec->in, spec->frame_length, work->frames, bytes, edge,
                         rng_one_in(random, 4) ? scalar : 0);
    for (size_t j = 0; j < work->frames; j++) {
        for (size_t i = 0; i < spec->frame_length; i++) {
            char *sample = sample_at(work, j, i);
            if (scalar < sizeof(float)) {
                memcpy(sample, &(uint64_t){rng_next(random)}, bytes);
            }
            for (size_t at = 0; scalar >= sizeof(float) && at < bytes; at += scalar) {
                put_real(sample + at, scalar, rng_uniform(random));
            }
        }
    }
}

void job_spoil(job *work, rng *random, size_t count) {
    const size_t parts = part_count(&work->spec), scalar = sample_bytes(&work->spec) / parts;
    const float spoilers[] = {NAN, INFINITY, -INFINITY};
    for (; count > 0 && scalar >= sizeof(float); count--) {
        const size_t i = rng_one_in(random, 4) ? 0 : rng_below(random, work->spec.frame_length);
        char *sample = sample_at(work, rng_below(random, work->frames), i);
        const float spoiler = spoilers[rng_below(random, COUNT_OF(spoilers))];
        put_real(sample + rng_below(random, parts) * scalar, scalar, spoiler);
    }
}

void job_destroy(job *work) {
    guarded_destroy(&work->memory);
    free(work->custom_window);
}

lfft_status execute_as(const lfft_spectrum_spec *spec, const lfft_spectrum_plan *plan,
                       size_t frames, const void *in, void *out, lfft_spectrum_counts *counts) {
    return spec->precision == LFFT_F32 ? lfft_spectrum_execute(plan, frames, in, out, counts)
                                       : lfft_spectrum_execute_f64(plan, frames, in, out, counts);
}

double *widened(const lfft_spectrum_spec *spec, const void *reals, size_t count) {
    double *values = must_allocate(count, sizeof *values);
    for (size_t i = 0; i < count; i++) {
        values[i] =
            spec->precision == LFFT_F32 ? ((const float *)reals)[i] : ((const double *)reals)[i];
    }
    return values;
}

double *job_run(const job *work, lfft_spectrum_counts *counts) {
    const lfft_spectrum_spec *spec = &work->spec;
    const size_t bins = bin_count(spec), rows = row_count(work);
    const size_t bytes = reals_per_row(spec) / bins * real_bytes(spec);
    lfft_spectrum_plan *plan;
    assert_int_equal(lfft_spectrum_plan_create(&plan, spec), LFFT_OK);
    assert_int_equal(lfft_spectrum_bins(plan), bins);
    assert_int_equal(lfft_spectrum_rows(plan, work->frames), rows);
    guarded memory;
    char *out = make_room(&memory, &spec->out, bins, rows, bytes,
                          work->frames % 2 ? GUARD_END : GUARD_START, 0);
    guarded_make_read_only(&work->memory);
    assert_int_equal(execute_as(spec, plan, work->frames, work->in, out, counts), LFFT_OK);
    char *packed = must_allocate(rows * bins, bytes);
    for (size_t e = 0; e < rows * bins; e++) {
        char *bin = out + index_of(&spec->out, e / bins, e % bins) * (ptrdiff_t)bytes;
        memcpy(packed + e * bytes, bin, bytes);
        memset(bin, CANARY, bytes);
    }
    assert_true(guarded_is_blank(&memory));
    guarded_destroy(&memory);
    lfft_spectrum_plan_destroy(plan);
    double *values = widened(spec, packed, rows * reals_per_row(spec));
    free(packed);
    return values;
}

void assert_same_values(const double *a, const double *b, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!(isnan(a[i]) && isnan(b[i])) && (a[i] != b[i] || !signbit(a[i]) != !signbit(b[i]))) {
            fail_msg("value %zu is %a, not %a", i, a[i], b[i]);
        }
    }
}
