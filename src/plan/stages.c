#include "plan/stages.h"

#include "laurent/gcd.h"
#include "machine/dispatch.h"
#include "plan/roots.h"

#include <stdlib.h>
#include <string.h>

/* The kernel meets the inner bins in the tile's order, so their twiddles follow it. */
static void *make_twiddles(const lfft_stage *stage, size_t real_bytes, size_t slot_bytes,
                           const uint32_t *inner_bins, bool conjugate) {
    const int radix = stage->kernel->n;
    void *twiddles = malloc((size_t)stage->inner * (radix - 1) * 2 * real_bytes);
    for (int k = 0; twiddles != NULL && k < stage->inner; k++) {
        for (int q = 1; q < radix; q++) {
            lfft_root w = lfft_root_of_unity(q * k, stage->inner * radix);
            w.im = conjugate ? -w.im : w.im;
            lfft_root_store(twiddles, inner_bins[k] / slot_bytes * (radix - 1) + q - 1, real_bytes,
                            w);
        }
    }
    return twiddles;
}

/* Extends the maps from the inner length to the stage's own. `copy` is room for the former. */
static void extend_maps(const lfft_stage *stage, uint32_t *samples, uint32_t *bins,
                        uint32_t *copy) {
    const int radix = stage->kernel->n;
    const int n = stage->inner * radix;
    const bool coprime = stage->twiddles == NULL;
    memcpy(copy, samples, stage->inner * sizeof *copy);
    for (int q = 0; q < radix; q++) {
        for (int i = 0; i < stage->inner; i++) {
            samples[(radix * i + (coprime ? stage->inner : 1) * q) % n] =
                copy[i] + (uint32_t)(q * stage->pitch);
        }
    }
    for (int k = n - 1; k >= 0; k--) {
        const int output = coprime ? k % radix : k / stage->inner;
        bins[k] = bins[k % stage->inner] + (uint32_t)(output * stage->pitch);
    }
}

/* Good-Thomas may number a dimension by any unit. This makes the first stage see sample i as its
 * input i modulo the radix, as the last stage gives bin k as its output k modulo its own. */
static void renumber_first(const lfft_stage *first, int n, uint32_t *samples, uint32_t *bins) {
    const int radix = first->kernel->n;
    for (int i = 0; i < radix; i++) {
        const int multiple = i * (n / radix) % radix;
        samples[i] = (uint32_t)(multiple * first->pitch);
        bins[multiple] = (uint32_t)(i * first->pitch);
    }
}

static bool are_coprime(const int *radices, int count) {
    for (int s = 0, inner = 1; s < count; inner *= radices[s++]) {
        if (laurent_gcd(inner, radices[s]) > 1) {
            return false;
        }
    }
    return true;
}

lfft_status lfft_stages_create(lfft_stages *stages, const lfft_backend *backend,
                               lfft_stages_spec spec, uint32_t *samples, uint32_t *bins) {
    int radices[LFFT_MAX_STAGES];
    *stages = (lfft_stages){.count = lfft_length_radices(spec.n, spec.for_rows, radices),
                            .backward = spec.backward,
                            .for_rows = spec.for_rows,
                            .vector_bytes = lfft_vector_bytes(backend)};
    stages->slot_bytes = stages->vector_bytes * (spec.paired ? 1 : 2);
    stages->rotated = spec.for_rows && are_coprime(radices, stages->count);
    uint32_t *copy = malloc(spec.n * sizeof *copy);
    bool allocated = copy != NULL;
    samples[0] = bins[0] = 0;
    for (int s = 0, inner = 1; allocated && s < stages->count; inner *= radices[s++]) {
        const bool last = s == stages->count - 1;
        const bool twiddled =
            laurent_gcd(inner, radices[s]) > 1 || (last && spec.for_rows && !stages->rotated);
        const lfft_kernel wanted = {.n = radices[s],
                                    .kind = twiddled ? LFFT_KERNEL_TWIDDLED : LFFT_KERNEL_C2C,
                                    .layout =
                                        spec.paired ? LFFT_KERNEL_COLUMNS : LFFT_KERNEL_SPLIT};
        /* An odd pitch spreads the last and widest pass over all of the cache's sets. */
        lfft_stage *stage = &stages->at[s];
        *stage = (lfft_stage){.kernel = lfft_kernel_find(backend, &wanted),
                              .inner = inner,
                              .pitch = (ptrdiff_t)((inner | last) * stages->slot_bytes)};
        if (twiddled) {
            /* Split kernels go backward by exchanging the parts, which conjugates for them. */
            stage->twiddles = make_twiddles(stage, backend->real_bytes, stages->slot_bytes, bins,
                                            spec.backward && spec.paired);
            allocated = stage->twiddles != NULL;
        }
        extend_maps(stage, samples, bins, copy);
        if (s == 0 && stages->rotated) {
            renumber_first(stage, spec.n, samples, bins);
        }
        stages->tile_bytes = radices[s] * (size_t)stage->pitch;
    }
    free(copy);
    return allocated ? LFFT_OK : LFFT_ERROR_MEMORY;
}

void lfft_stages_destroy(lfft_stages *stages) {
    for (int s = 0; s < stages->count; s++) {
        free(stages->at[s].twiddles);
    }
}

static void run_pass(const lfft_stages *stages, const lfft_stage *stage, char *first,
                     ptrdiff_t step, size_t vectors) {
    char *im = first + stages->vector_bytes;
    stage->kernel->run(&(lfft_kernel_args){.in = {first, im},
                                           .out = {first, im},
                                           .in_pitch = stage->pitch,
                                           .out_pitch = stage->pitch,
                                           .in_step = step,
                                           .out_step = step,
                                           .vectors = vectors,
                                           .backward = stages->backward,
                                           .twiddles = stage->twiddles});
}

/* Depth first, so that each inner transform is finished while it is in the first-level cache. */
static void run_through(const lfft_stages *stages, int level, char *block, int begin, int end) {
    const lfft_stage *stage = &stages->at[level];
    if (level == 1 && begin == 0) {
        run_pass(stages, stage - 1, block, stage->pitch, (size_t)stage->kernel->n);
    }
    for (int q = 0; level > 1 && q < stage->kernel->n; q++) {
        run_through(stages, level - 1, block + q * stage->pitch, begin, end);
    }
    if (level < end) {
        run_pass(stages, stage, block, (ptrdiff_t)stages->slot_bytes, (size_t)stage->inner);
    }
}

void lfft_stages_run(const lfft_stages *stages, char *tile, int begin, int end) {
    run_through(stages, stages->count - 1, tile, begin, end);
}
