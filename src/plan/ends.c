#include "plan/ends.h"

#include "machine/dispatch.h"

#include <stdlib.h>
#include <string.h>

static const lfft_kernel *find_end(const lfft_engine *engine, const lfft_side *side,
                                   lfft_kernel_role role) {
    const bool columns = side->dist == (ptrdiff_t)side->element;
    const bool rows = side->stride == (ptrdiff_t)side->element && engine->stages.for_rows;
    const ptrdiff_t reach = INT32_MAX / engine->spec.n;
    if (engine->kernel != NULL || !engine->spec.paired || !(columns || rows) ||
        side->stride > reach || side->stride < -reach) {
        return NULL;
    }
    const lfft_stages *stages = &engine->stages;
    lfft_kernel wanted = *stages->at[role == LFFT_KERNEL_FIRST ? 0 : stages->count - 1].kernel;
    wanted.layout = columns ? LFFT_KERNEL_COLUMNS : LFFT_KERNEL_ROWS;
    wanted.role = role;
    wanted.rotated = !columns && stages->rotated;
    return lfft_kernel_find(engine->backend, &wanted);
}

/* Where in the tile the butterfly starts that takes, or gives, the vector at `offset`. */
static uint32_t butterfly_at(const lfft_stages *stages, lfft_kernel_role role, uint32_t offset) {
    const uint32_t within = offset % (uint32_t)stages->at[stages->count - 1].pitch;
    const uint32_t first_bytes = (uint32_t)(stages->at[0].kernel->n * stages->slot_bytes);
    return role == LFFT_KERNEL_FIRST ? offset - within % first_bytes : within;
}

/* Copies one butterfly's twiddles among those of the other copies in its round. */
static void gather_twiddles(lfft_end *end, const lfft_engine *engine, size_t round, int copy,
                            uint32_t butterfly) {
    const lfft_stages *stages = &engine->stages;
    const size_t pair = 2 * engine->backend->real_bytes;
    const size_t count = (size_t)end->kernel->n - 1;
    const char *from = (const char *)stages->at[stages->count - 1].twiddles +
                       butterfly / stages->slot_bytes * count * pair;
    for (size_t q = 0; q < count; q++) {
        memcpy((char *)end->twiddles + ((round * count + q) * end->kernel->copies + copy) * pair,
               from + q * pair, pair);
    }
}

/* Samples m, m + 1, ... lie in different butterflies, at the same place in each, so rounds go along
 * the signal a piece at a time. The last piece may overlap the one before. */
static void fill_rounds(lfft_end *end, const lfft_engine *engine, const lfft_side *side,
                        int *position_at) {
    const lfft_stages *stages = &engine->stages;
    const lfft_kernel *kernel = end->kernel;
    const bool first = kernel->role == LFFT_KERNEL_FIRST;
    const uint32_t *map = first ? engine->in_map : engine->out_map;
    const ptrdiff_t pitch = stages->at[first ? 0 : stages->count - 1].pitch;
    for (int i = 0; i < engine->spec.n; i++) {
        position_at[map[i] / stages->slot_bytes] = i;
    }
    const size_t last_start = (size_t)(engine->spec.n / kernel->n - kernel->copies);
    for (size_t round = 0; round < end->rounds; round++) {
        const size_t start = lfft_least(round * kernel->copies, last_start);
        int32_t *places = end->places + round * (kernel->copies + kernel->n);
        for (int copy = 0; copy < kernel->copies; copy++) {
            const uint32_t butterfly = butterfly_at(stages, kernel->role, map[start + copy]);
            places[copy] = (int32_t)butterfly;
            if (end->twiddles != NULL) {
                gather_twiddles(end, engine, round, copy, butterfly);
            }
        }
        for (int i = 0; i < kernel->n; i++) {
            const int position = position_at[(places[0] + i * pitch) / stages->slot_bytes];
            places[kernel->copies + i] =
                kernel->layout == LFFT_KERNEL_ROWS ? position : (int32_t)(position * side->stride);
        }
    }
}

lfft_status lfft_end_create(lfft_end *end, const lfft_engine *engine, const lfft_side *side,
                            lfft_kernel_role role) {
    const lfft_kernel *kernel = find_end(engine, side, role);
    *end = (lfft_end){0};
    if (kernel == NULL || engine->spec.n / kernel->n < kernel->copies) {
        return LFFT_OK;
    }
    const bool twiddled = kernel->kind == LFFT_KERNEL_TWIDDLED;
    end->kernel = kernel;
    end->rounds = (size_t)(engine->spec.n / kernel->n + kernel->copies - 1) / kernel->copies;
    end->places = calloc(end->rounds * (kernel->copies + kernel->n), sizeof *end->places);
    if (twiddled) {
        end->twiddles = malloc(end->rounds * kernel->copies * (kernel->n - 1) * 2 *
                               engine->backend->real_bytes);
    }
    int *position_at = calloc(engine->tile_bytes / engine->stages.slot_bytes, sizeof(int));
    const bool allocated =
        end->places != NULL && position_at != NULL && (!twiddled || end->twiddles != NULL);
    if (allocated) {
        fill_rounds(end, engine, side, position_at);
    }
    free(position_at);
    return allocated ? LFFT_OK : LFFT_ERROR_MEMORY;
}

void lfft_end_destroy(lfft_end *end) {
    free(end->places);
    free(end->twiddles);
}
