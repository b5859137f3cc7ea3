#include "runtime/stages.h"

#include "laurent/gcd.h"
#include "runtime/dispatch.h"
#include "runtime/roots.h"

#include <stdlib.h>
#include <string.h>

/* The kernel meets the inner bins in the tile's order, so their twiddles follow it. */
static void *make_twiddles(const lfft_stage *stage, size_t real_bytes, size_t slot_bytes,
                           const uint32_t *inner_bins) {
    const int radix = stage->kernel->n;
    void *twiddles = malloc((size_t)stage->inner * (radix - 1) * 2 * real_bytes);
    for (int k = 0; twiddles != NULL && k < stage->inner; k++) {
        for (int q = 1; q < radix; q++) {
            lfft_root_store(twiddles, inner_bins[k] / slot_bytes * (radix - 1) + q - 1, real_bytes,
                            lfft_root_of_unity(q * k, stage->inner * radix));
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

lfft_status lfft_stages_create(lfft_stages *stages, const lfft_backend *backend, int n, bool paired,
                               uint32_t *samples, uint32_t *bins) {
    int radices[LFFT_MAX_STAGES];
    *stages = (lfft_stages){.count = lfft_length_radices(n, radices),
                            .vector_bytes = backend->lanes * backend->real_bytes};
    stages->slot_bytes = stages->vector_bytes * (paired ? 1 : 2);
    uint32_t *copy = malloc(n * sizeof *copy);
    bool allocated = copy != NULL;
    samples[0] = bins[0] = 0;
    for (int s = 0, inner = 1; allocated && s < stages->count; inner *= radices[s++]) {
        const bool coprime = laurent_gcd(inner, radices[s]) == 1;
        /* An odd pitch spreads the last and widest pass over all of the cache's sets. */
        const int slots = s == stages->count - 1 ? inner | 1 : inner;
        lfft_stage *stage = &stages->at[s];
        *stage =
            (lfft_stage){.kernel = lfft_kernel_find(
                             backend, radices[s], coprime ? LFFT_KERNEL_C2C : LFFT_KERNEL_TWIDDLED,
                             paired ? LFFT_KERNEL_COLUMNS : LFFT_KERNEL_SPLIT, false),
                         .inner = inner,
                         .pitch = (ptrdiff_t)(slots * stages->slot_bytes)};
        if (!coprime) {
            stage->twiddles = make_twiddles(stage, backend->real_bytes, stages->slot_bytes, bins);
            allocated = stage->twiddles != NULL;
        }
        extend_maps(stage, samples, bins, copy);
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
                                           .twiddles = stage->twiddles});
}

/* Depth first, so that each inner transform is finished while it is in the first-level cache. */
static void run_through(const lfft_stages *stages, int last, char *block) {
    const lfft_stage *stage = &stages->at[last];
    if (last == 1) {
        run_pass(stages, stage - 1, block, stage->pitch, (size_t)stage->kernel->n);
    }
    for (int q = 0; last > 1 && q < stage->kernel->n; q++) {
        run_through(stages, last - 1, block + q * stage->pitch);
    }
    run_pass(stages, stage, block, (ptrdiff_t)stages->slot_bytes, (size_t)stage->inner);
}

void lfft_stages_run(const lfft_stages *stages, char *tile) {
    run_through(stages, stages->count - 1, tile);
}
