#include "spectrum/recordings.h"

#include <string.h>

recording recording_of(job shape, size_t channels, lfft_cross_output output, rng *random) {
    const lfft_spectrum_spec *s = &shape.spec;
    recording r = {.spec = {.n = s->n,
                            .channels = channels,
                            .frame_length = s->taps_per_bin > 1 ? 0 : s->frame_length,
                            .hop = (size_t)s->in.dist,
                            .stride = 1,
                            .frames_per_row = s->frames_per_row,
                            .zero_level = s->zero_level,
                            .sample_rate = s->sample_rate,
                            .kaiser_beta = s->kaiser_beta,
                            .custom_window = s->custom_window,
                            .custom_window_f64 = s->custom_window_f64,
                            .output = output,
                            .sample_type = s->sample_type,
                            .window = s->window,
                            .scaling = s->scaling,
                            .precision = s->precision,
                            .isa = s->isa,
                            .taps_per_bin = s->taps_per_bin,
                            .swap_iq = s->swap_iq,
                            .remove_mean = s->remove_mean,
                            .centered = s->centered},
                   .shape = shape,
                   .samples = (shape.frames - 1) * (size_t)s->in.dist + s->frame_length};
    job all =
        job_from((lfft_spectrum_spec){.n = r.samples, .sample_type = s->sample_type}, channels);
    job_fill(&all, random);
    r.memory = all.memory;
    for (size_t c = 0; c < channels; c++) {
        r.in[c] = sample_at(&all, c, 0);
    }
    return r;
}

recording recording_draw(rng *random) {
    enum { MOST_SAMPLES = 60000 };
    job shape = job_draw(random);
    const lfft_cross_output output = (lfft_cross_output)rng_below(random, LFFT_CROSS_KURTOSIS + 1);
    const size_t least = output == LFFT_CROSS_MATRIX || output == LFFT_CROSS_KURTOSIS ? 1 : 2;
    const size_t channels =
        rng_one_in(random, 3) ? 2 : least + rng_below(random, rng_one_in(random, 3) ? 11 : 4);
    shape.spec.frames_per_row += output == LFFT_CROSS_KURTOSIS && shape.spec.frames_per_row == 1;
    shape.frames = 1 + (shape.frames - 1) % (MOST_SAMPLES / channels / shape.spec.n);
    return recording_of(shape, channels, output, random);
}

void recording_arrange(recording *r, ptrdiff_t stride) {
    const ptrdiff_t bytes = (ptrdiff_t)sample_bytes(&r->shape.spec), step = labs(stride);
    const ptrdiff_t samples = (ptrdiff_t)r->samples, apart = step == 1 ? samples : 1;
    const ptrdiff_t last = (samples - 1) * step, channels = (ptrdiff_t)r->spec.channels;
    guarded moved = guarded_create((size_t)((last + (channels - 1) * apart + 1) * bytes),
                                   r->samples % 2 ? GUARD_END : GUARD_START, 0);
    for (ptrdiff_t c = 0; c < channels; c++) {
        char *first = moved.data + (c * apart + (stride < 0 ? last : 0)) * bytes;
        for (ptrdiff_t i = 0; i < samples; i++) {
            memcpy(first + i * stride * bytes, r->in[c] + i * r->spec.stride * bytes, bytes);
        }
        r->in[c] = first;
    }
    guarded_destroy(&r->memory);
    r->memory = moved;
    r->spec.stride = stride;
}

job channel_of(const recording *r, size_t channel) {
    job work = r->shape;
    work.spec.in.stride = r->spec.stride;
    work.spec.in.dist *= r->spec.stride;
    work.in = r->in[channel];
    return work;
}

void recording_destroy(recording *r) {
    guarded_destroy(&r->memory);
    job_destroy(&r->shape);
}

size_t recording_rows(const recording *r) {
    return r->spec.frames_per_row != 0 ? (r->shape.frames - 1) / r->spec.frames_per_row + 1 : 1;
}

size_t recording_row_reals(const recording *r) {
    const size_t k = r->spec.channels;
    const size_t spectra[] = {[LFFT_CROSS_SPECTRA] = k * (k - 1),
                              [LFFT_CROSS_MATRIX] = 2 * k * k,
                              [LFFT_CROSS_COHERENCE] = k * (k - 1) / 2,
                              [LFFT_CROSS_KURTOSIS] = k};
    return spectra[r->spec.output] * bin_count(&r->shape.spec);
}

double *recording_run(const recording *r, lfft_spectrum_counts *counts) {
    const size_t frames = r->shape.frames, reals = recording_rows(r) * recording_row_reals(r);
    lfft_cross_plan *plan;
    assert_int_equal(lfft_cross_plan_create(&plan, &r->spec), LFFT_OK);
    assert_int_equal(lfft_cross_bins(plan), bin_count(&r->shape.spec));
    assert_int_equal(lfft_cross_row_reals(plan), recording_row_reals(r));
    assert_int_equal(lfft_cross_rows(plan, frames), recording_rows(r));
    guarded out =
        guarded_create(reals * real_bytes(&r->shape.spec), frames % 2 ? GUARD_END : GUARD_START, 0);
    const void *const *in = (const void *const *)r->in;
    assert_int_equal(r->spec.precision == LFFT_F32
                         ? lfft_cross_execute(plan, frames, in, (float *)out.data, counts)
                         : lfft_cross_execute_f64(plan, frames, in, (double *)out.data, counts),
                     LFFT_OK);
    lfft_cross_plan_destroy(plan);
    double *values = widened(&r->shape.spec, out.data, reals);
    memset(out.data, CANARY, out.size);
    assert_true(guarded_is_blank(&out));
    guarded_destroy(&out);
    return values;
}
