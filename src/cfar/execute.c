/* A CFAR plan's call: check the buffers, and share out whole maps. */
#include "cfar/plan.h"
#include "execute/batch.h"
#include "frames/buffers.h"
#include "machine/threads.h"

#include <stdlib.h>
#include <string.h>

/* The zeros after one row are those before the next, and the sums' rows follow the map's. */
void lfft_cfar_clear_margins(const lfft_cfar_plan *plan, char *scratch) {
    float *map = lfft_cfar_map(plan, scratch);
    memset(scratch, 0, plan->margin * sizeof *map);
    for (size_t row = 0; row < plan->rows; row++) {
        memset(map + row * plan->pitch + plan->columns, 0,
               (plan->pitch - plan->columns) * sizeof *map);
    }
    memset(scratch + plan->offsets.sums, 0, plan->offsets.hits - plan->offsets.sums);
}

typedef struct {
    const lfft_cfar_plan *plan;
    const float *power;
    uint8_t *masks;
    char *scratch;
} map_list;

static void write_masks(void *context, size_t begin, size_t end, int worker) {
    const map_list *list = context;
    const lfft_cfar_plan *plan = list->plan;
    const size_t rows = plan->rows, columns = plan->columns;
    char *scratch = list->scratch + worker * plan->offsets.end;
    const lfft_cfar_hit *hits = lfft_cfar_hits(plan, scratch);
    lfft_cfar_clear_margins(plan, scratch);
    for (size_t first = begin * rows; first < end * rows; first += rows) {
        for (size_t row = 0; row < rows; row++) {
            memcpy(lfft_cfar_map(plan, scratch) + row * plan->pitch,
                   list->power + (first + row) * columns, columns * sizeof(float));
        }
        for (size_t row = 0; row < rows; row++) {
            uint8_t *mask = memset(list->masks + (first + row) * columns, 0, columns);
            for (size_t i = plan->test_row(plan, scratch, row); i-- > 0;) {
                mask[hits[i].column] = 1;
            }
        }
    }
}

/* By their bits, so that a NaN raises no exception. */
static bool has_negative(const float *power, size_t count) {
    static const uint32_t LEAST = 0x80000001U, MINUS_INFINITY = 0xff800000U;
    uint32_t found = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t bits;
        memcpy(&bits, power + i, sizeof bits);
        found |= bits - LEAST <= MINUS_INFINITY - LEAST;
    }
    return found != 0;
}

lfft_status lfft_cfar_execute(const lfft_cfar_plan *plan, size_t maps, const float *power,
                              uint8_t *masks) {
    if (plan == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    const size_t cells = plan->rows * plan->columns, bytes = cells * sizeof *power;
    const lfft_run runs[] = {{power, maps, bytes, bytes, sizeof *power},
                             {masks, maps, cells, cells, 1}};
    const lfft_status status = lfft_runs_check(runs, 2);
    if (status != LFFT_OK || maps == 0) {
        return status;
    }
    if (has_negative(power, maps * cells)) {
        return LFFT_ERROR_NEGATIVE_POWER;
    }
    const int team = maps > 1 ? lfft_team_size(plan->threads, maps * (bytes + cells)) : 1;
    char *heap = lfft_scratch_allocate(team * plan->offsets.end);
    if (heap == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    map_list list = {plan, power, masks, lfft_align_to_line(heap)};
    lfft_run_ranges(team, maps, 0, 1, write_masks, &list);
    free(heap);
    return LFFT_OK;
}
