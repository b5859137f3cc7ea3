/* A transform of any kind and supported length, in place on a tile: one vector of signals, one
 * signal to a lane. Transform plans and spectrum plans differ in how they fill and empty it. */
#ifndef LFFT_PLAN_ENGINE_H
#define LFFT_PLAN_ENGINE_H

#include "plan/stages.h"

typedef struct {
    int n;
    lfft_kind kind;
    bool paired; /* complex samples are vectors of (re, im) pairs: c2c only */
    bool direct;
} lfft_engine_spec;

typedef struct {
    lfft_engine_spec spec;
    const lfft_backend *backend;

    /* Where each input vector goes in the tile and each output vector is found, in bytes. A real or
     * paired side has an entry a sample; any other has Re at 2i and Im at 2i + 1. */
    uint32_t *in_map, *out_map;
    size_t tile_bytes; /* a multiple of LFFT_LINE_BYTES, to which a tile is also aligned */

    const lfft_kernel *kernel; /* the whole transform, or NULL if it is staged */
    lfft_stages stages;
    lfft_real_step real_step;
} lfft_engine;

/* For a supported length. Destroy it even after an error. */
lfft_status lfft_engine_create(lfft_engine *engine, const lfft_backend *backend,
                               lfft_engine_spec spec);
void lfft_engine_destroy(lfft_engine *engine);

/* Transforms `count` tiles that lie one after another. */
void lfft_engine_run(const lfft_engine *engine, char *tiles, size_t count);

/* Fills every field but .isa. */
void lfft_engine_describe(const lfft_engine *engine, lfft_plan_info *info);

static inline lfft_kernel_kind lfft_kernel_kind_of(lfft_kind kind) {
    return kind == LFFT_R2C   ? LFFT_KERNEL_R2C
           : kind == LFFT_C2R ? LFFT_KERNEL_C2R
                              : LFFT_KERNEL_C2C;
}

#endif
