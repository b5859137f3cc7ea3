#include "plan/engine.h"

#include "machine/dispatch.h"
#include "plan/roots.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_real(const lfft_engine *engine) {
    return engine->spec.kind == LFFT_R2C || engine->spec.kind == LFFT_C2R;
}

/* One kernel takes its vectors in order. */
static void map_in_order(lfft_engine *engine) {
    const int n = engine->spec.n;
    const int vectors = is_real(engine) ? n + 2 : engine->spec.paired ? n : 2 * n;
    for (int i = 0; i < vectors; i++) {
        engine->in_map[i] = engine->out_map[i] = (uint32_t)(i * lfft_vector_bytes(engine->backend));
    }
    engine->tile_bytes = vectors * lfft_vector_bytes(engine->backend);
}

/* Turns a map of `count` slots into one of their real and imaginary parts. */
static void map_parts(const lfft_engine *engine, uint32_t *map, int count) {
    for (int i = count - 1; i >= 0; i--) {
        map[2 * i + 1] = map[i] + (uint32_t)lfft_vector_bytes(engine->backend);
        map[2 * i] = map[i];
    }
}

/* -j/2 * W^k towards the bins, and j * W^-k from them. */
static lfft_status make_real_twiddles(lfft_engine *engine) {
    const int n = engine->spec.n;
    const size_t real_bytes = engine->backend->real_bytes;
    void *twiddles = malloc((size_t)(n / 4 + 1) * 2 * real_bytes);
    for (int k = 0; twiddles != NULL && 4 * k <= n; k++) {
        const lfft_root w = lfft_root_of_unity(k, n);
        lfft_root_store(twiddles, k, real_bytes,
                        engine->spec.kind == LFFT_R2C ? (lfft_root){w.im / 2, -w.re / 2}
                                                      : (lfft_root){w.im, w.re});
    }
    engine->real_step.twiddles = twiddles;
    return twiddles != NULL ? LFFT_OK : LFFT_ERROR_MEMORY;
}

static lfft_status create_stages(lfft_engine *engine) {
    const lfft_engine_spec spec = engine->spec;
    const bool packed = is_real(engine) && spec.n % 2 == 0;
    const int length = packed ? spec.n / 2 : spec.n;
    /* Every layout takes the stages that suit rows, so that all give the same bits. */
    const lfft_stages_spec stages = {.n = length,
                                     .paired = spec.paired,
                                     .backward =
                                         spec.kind == LFFT_C2C_BACKWARD || spec.kind == LFFT_C2R,
                                     .for_rows = !is_real(engine) && length % 4 == 0};
    const lfft_status status = lfft_stages_create(&engine->stages, engine->backend, stages,
                                                  engine->in_map, engine->out_map);
    if (status != LFFT_OK) {
        return status;
    }
    engine->tile_bytes = engine->stages.tile_bytes;
    if (packed) {
        /* The Nyquist bin takes a slot of its own. */
        engine->in_map[length] = engine->out_map[length] = (uint32_t)engine->tile_bytes;
        engine->tile_bytes += engine->stages.slot_bytes;
    }
    /* Packed real samples are the parts of the complex ones; others are their real parts alone. */
    if (!spec.paired && (packed || spec.kind != LFFT_R2C)) {
        map_parts(engine, engine->in_map, length + packed);
    }
    if (!spec.paired && (packed || spec.kind != LFFT_C2R)) {
        map_parts(engine, engine->out_map, length + packed);
    }
    engine->real_step.n = spec.n;
    engine->real_step.bins = spec.kind == LFFT_R2C ? engine->out_map : engine->in_map;
    return packed ? make_real_twiddles(engine) : LFFT_OK;
}

lfft_status lfft_engine_create(lfft_engine *engine, const lfft_backend *backend,
                               lfft_engine_spec spec) {
    const size_t entries = 2 * (size_t)spec.n + 2;
    *engine = (lfft_engine){
        .spec = spec, .backend = backend, .in_map = malloc(2 * entries * sizeof(uint32_t))};
    if (engine->in_map == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    engine->out_map = engine->in_map + entries;
    lfft_kernel wanted = {.n = spec.n,
                          .kind = lfft_kernel_kind_of(spec.kind),
                          .layout = spec.paired ? LFFT_KERNEL_COLUMNS : LFFT_KERNEL_SPLIT,
                          .role = LFFT_KERNEL_TILE,
                          .is_direct = spec.direct};
    engine->kernel = lfft_kernel_find(backend, &wanted);
    if (engine->kernel == NULL) {
        wanted.role = LFFT_KERNEL_WHOLE;
        engine->kernel = lfft_kernel_find(backend, &wanted);
    }
    lfft_status status = LFFT_OK;
    if (engine->kernel != NULL) {
        map_in_order(engine);
    } else {
        status = create_stages(engine);
    }
    /* An odd number of lines keeps neighbouring tiles out of one another's cache sets. */
    const size_t lines = (engine->tile_bytes + LFFT_LINE_BYTES - 1) / LFFT_LINE_BYTES;
    engine->tile_bytes = (lines | 1) * LFFT_LINE_BYTES;
    return status;
}

void lfft_engine_destroy(lfft_engine *engine) {
    lfft_stages_destroy(&engine->stages);
    free((void *)engine->real_step.twiddles);
    free(engine->in_map);
}

static void run_kernel(const lfft_engine *engine, char *tiles, size_t count) {
    const lfft_engine_spec *spec = &engine->spec;
    const ptrdiff_t vector = (ptrdiff_t)lfft_vector_bytes(engine->backend);
    engine->kernel->run(&(lfft_kernel_args){
        .in = {tiles, tiles + vector},
        .out = {tiles, tiles + vector},
        .in_pitch = spec->paired || spec->kind == LFFT_R2C ? vector : 2 * vector,
        .out_pitch = spec->paired || spec->kind == LFFT_C2R ? vector : 2 * vector,
        .in_step = (ptrdiff_t)engine->tile_bytes,
        .out_step = (ptrdiff_t)engine->tile_bytes,
        .vectors = count,
        .backward = spec->kind == LFFT_C2C_BACKWARD});
}

void lfft_engine_run(const lfft_engine *engine, char *tiles, size_t count) {
    if (engine->kernel != NULL) {
        run_kernel(engine, tiles, count);
        return;
    }
    const lfft_backend *backend = engine->backend;
    for (char *tile = tiles; tile < tiles + count * engine->tile_bytes;
         tile += engine->tile_bytes) {
        if (is_real(engine)) {
            (engine->spec.kind == LFFT_R2C ? backend->before_r2c
                                           : backend->before_c2r)(&engine->real_step, tile);
        }
        lfft_stages_run(&engine->stages, tile, 0, engine->stages.count);
        if (engine->spec.kind == LFFT_R2C) {
            backend->after_r2c(&engine->real_step, tile);
        }
    }
}

void lfft_engine_describe(const lfft_engine *engine, lfft_plan_info *info) {
    *info = (lfft_plan_info){.form = LFFT_FORM_STAGED};
    if (lfft_length_is_direct((size_t)engine->spec.n)) {
        info->form = engine->kernel->is_direct ? LFFT_FORM_DIRECT : LFFT_FORM_NESTED;
    }
    if (engine->kernel != NULL) {
        (void)snprintf(info->factors, sizeof info->factors, "%s", engine->kernel->factors);
        return;
    }
    /* Untangling a packed real signal is a last radix-2 stage. */
    const int count = engine->stages.count;
    for (int s = 0; s < count + (engine->real_step.twiddles != NULL); s++) {
        const size_t used = strlen(info->factors);
        (void)snprintf(info->factors + used, sizeof info->factors - used, "%s%d", s > 0 ? "x" : "",
                       s < count ? engine->stages.at[s].kernel->n : 2);
    }
}
