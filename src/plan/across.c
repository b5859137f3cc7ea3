/* The route that gives each signal a lane of a tile. */
#include "plan/crowding.h"
#include "plan/routes.h"
#include "plan/stages.h"
#include "plan/twiddles.h"

/* Columns are best visited four lines at a time, while their tiles fit the first-level cache. */
enum { VISIT_BYTES = 4 * LFFT_LINE_BYTES, CACHED_TILES_BYTES = 24 * 1024 };

/* Crowded ones repay that even with tiles beyond the second. */
enum { CROWDED_TILES_BYTES = 1024 * 1024 };

/* A short signal's passes are so quick that each call of one should take several tiles. */
enum { SHORT_VISIT_BYTES = 2048, SHORT_TILES_BYTES = 8 * 1024 };

typedef struct {
    lfft_draft draft;
    lfft_stages stages;
    bool paired;
    const lfft_kernel *kernel;          /* NULL if there are several passes */
    bool reads_columns, writes_columns; /* the kernels do */
    bool step_has_columns;              /* so does the step at a packed real signal's bins */
    bool jammed;                        /* it moves whole lines of such columns */
    ptrdiff_t vector_bytes;
} across;

/* A real kernel's tile has the more slots on its complex side. */
static int slot_count(const across *a) {
    const lfft_planner *planner = a->draft.planner;
    if (!lfft_is_staged(planner)) {
        return planner->kind == LFFT_KERNEL_C2C ? planner->n : planner->n / 2 + 1;
    }
    return lfft_stages_slots(&a->stages) + planner->packed; /* for the Nyquist bin */
}

static ptrdiff_t slot_bytes(const across *a) {
    return a->paired ? a->vector_bytes : 2 * a->vector_bytes;
}

static size_t tile_bytes(const across *a) {
    return lfft_odd_lines((size_t)(slot_count(a) * slot_bytes(a)));
}

/* Enough for a visit of so many bytes, or fewer until they fit the room. */
static size_t tiles_within(const across *a, size_t visit, size_t fewest, size_t room) {
    size_t tiles = visit / (size_t)a->vector_bytes;
    while (tiles > fewest && tiles * tile_bytes(a) > room) {
        tiles /= 2;
    }
    return tiles;
}

static size_t tiles_abreast(const across *a) {
    if (a->paired && lfft_stages_crowding(a->draft.planner) == LFFT_CROWDED) {
        return tiles_within(a, VISIT_BYTES / 2, 1, CROWDED_TILES_BYTES);
    }
    return tiles_within(a, LFFT_LINE_BYTES, 1, CACHED_TILES_BYTES);
}

/* Samples that have a page each take the longest visits. */
static size_t tiles_moved(const across *a) {
    const lfft_plan *plan = a->draft.planner->plan;
    const bool columns = lfft_is_columns(&plan->in) || lfft_is_columns(&plan->out);
    const size_t fewest = columns ? LFFT_LINE_BYTES / (size_t)a->vector_bytes : 1;
    if (!a->jammed) {
        return tiles_within(a, VISIT_BYTES, fewest, CACHED_TILES_BYTES);
    }
    const bool paged = lfft_most(lfft_magnitude(plan->in.stride),
                                 lfft_magnitude(plan->out.stride)) >= LFFT_CACHE_PERIOD;
    return tiles_within(a, paged ? VISIT_BYTES : VISIT_BYTES / 2, fewest, CROWDED_TILES_BYTES);
}

static void reserve_tiles(across *a) {
    const size_t tiles = a->stages.abreast ? tiles_abreast(a)
                         : a->kernel != NULL
                             ? tiles_within(a, SHORT_VISIT_BYTES, 1, SHORT_TILES_BYTES)
                         : a->reads_columns || a->writes_columns ? 1
                                                                 : tiles_moved(a);
    a->draft.block = tiles * a->stages.lanes;
    a->stages.tile =
        lfft_draft_reserve(&a->draft, slot_bytes(a), (ptrdiff_t)tile_bytes(a) / a->stages.lanes);
    a->stages.tile.parts[1].offset = a->stages.tile.parts[0].offset + a->vector_bytes;
}

/* Where each vector of the complex transform's samples, or bins, lies in the tile. */
static uint32_t *make_map(across *a, bool bins) {
    lfft_planner *planner = a->draft.planner;
    const int parts = a->paired ? 1 : 2;
    const int count =
        lfft_is_staged(planner) ? planner->radices.n + planner->packed : slot_count(a);
    uint32_t *map = lfft_planner_allocate(planner, (size_t)count * parts * sizeof *map);
    for (int i = 0; map != NULL && i < count; i++) {
        const int slot = a->kernel != NULL         ? i
                         : i == planner->radices.n ? slot_count(a) - 1
                         : bins                    ? lfft_stages_bin_slot(&a->stages, i)
                                                   : lfft_stages_sample_slot(&a->stages, i);
        for (int part = 0; part < parts; part++) {
            map[i * parts + part] =
                (uint32_t)(slot * a->stages.tile.stride + part * a->vector_bytes);
        }
    }
    return map;
}

static void add_real_step(across *a, bool output, const uint32_t *bins) {
    lfft_planner *planner = a->draft.planner;
    const lfft_view tile = a->stages.tile;
    const lfft_view side = !a->step_has_columns ? tile : output ? planner->out : planner->in;
    lfft_pass *pass =
        lfft_draft_operation(&a->draft, output ? LFFT_AFTER_R2C : LFFT_BEFORE_C2R,
                             output ? tile : side, output ? side : tile, (size_t)planner->n);
    pass->map = bins;
    pass->arrays = a->step_has_columns ? 1 + planner->plan->split : 0;
    pass->twiddles = lfft_real_twiddles(planner);
}

/* A real kernel has its real samples where a complex one has parts. */
static void add_transform(across *a) {
    const lfft_planner *planner = a->draft.planner;
    lfft_view in = planner->packed ? lfft_packed_view(planner->in) : planner->in;
    lfft_view out = planner->packed ? lfft_packed_view(planner->out) : planner->out;
    in.ahead = (ptrdiff_t)a->draft.block * in.dist;
    out.ahead = (ptrdiff_t)a->draft.block * out.dist;
    if (a->kernel == NULL) {
        lfft_draft_stages(&a->stages, a->reads_columns ? &in : NULL,
                          a->writes_columns ? &out : NULL);
        return;
    }
    lfft_view reals = a->stages.tile;
    reals.stride = a->vector_bytes;
    const lfft_kernel_kind kind = a->kernel->kind;
    lfft_draft_kernel(&a->draft, a->kernel,
                      a->reads_columns          ? in
                      : kind == LFFT_KERNEL_R2C ? reals
                                                : a->stages.tile,
                      a->writes_columns         ? out
                      : kind == LFFT_KERNEL_C2R ? reals
                                                : a->stages.tile);
}

/* Packed real samples are the parts of the complex ones. */
static void add_passes(across *a) {
    const lfft_planner *planner = a->draft.planner;
    const bool r2c = planner->kind == LFFT_KERNEL_R2C;
    const bool c2r = planner->kind == LFFT_KERNEL_C2R;
    const uint32_t *in_map = a->reads_columns ? NULL : make_map(a, false);
    const uint32_t *out_map = a->writes_columns ? NULL : make_map(a, true);
    if (!a->reads_columns && !(c2r && a->step_has_columns)) {
        lfft_draft_move(&a->draft, a->stages.tile, false, a->paired, in_map);
    }
    if (planner->packed && c2r) {
        add_real_step(a, false, in_map);
    }
    add_transform(a);
    if (planner->packed && r2c) {
        add_real_step(a, true, out_map);
    }
    if (!a->writes_columns && !(r2c && a->step_has_columns)) {
        lfft_draft_move(&a->draft, a->stages.tile, true, a->paired, out_map);
    }
}

/* Whether the kernels can take a side's vectors where they lie. A staged real transform has steps
 * of its own in the tile, except between packed reals and the complex transform. */
static bool is_in_reach(const across *a, const lfft_side *side, lfft_kernel_kind real_kind) {
    const lfft_planner *planner = a->draft.planner;
    const bool has_step = planner->packed && planner->kind != real_kind;
    return (lfft_is_columns(side) || a->stages.lanes == 1) && !has_step &&
           (a->paired || side->element == planner->plan->real_bytes);
}

bool lfft_route_across(lfft_planner *planner, const lfft_backend *backend, lfft_filling filling) {
    across a;
    a.paired = lfft_is_paired(planner);
    a.vector_bytes = (ptrdiff_t)lfft_vector_bytes(backend);
    a.stages = (lfft_stages){.draft = &a.draft,
                             .layout = a.paired ? LFFT_KERNEL_COLUMNS : LFFT_KERNEL_SPLIT,
                             .lanes = a.paired ? backend->lanes / 2 : backend->lanes};
    lfft_draft_start(&a.draft, planner, backend, (size_t)a.stages.lanes);
    a.jammed = filling == LFFT_FILL_LINES && lfft_stages_crowding(planner) == LFFT_JAMMED;
    a.stages.abreast = filling == LFFT_FILL_LINES && !a.jammed;
    const bool by_kernels = a.stages.abreast || filling == LFFT_FILL_BY_KERNELS;
    a.reads_columns = by_kernels && is_in_reach(&a, &planner->plan->in, LFFT_KERNEL_R2C);
    a.writes_columns = by_kernels && is_in_reach(&a, &planner->plan->out, LFFT_KERNEL_C2R);
    a.step_has_columns = by_kernels && planner->packed &&
                         lfft_is_columns(planner->kind == LFFT_KERNEL_R2C ? &planner->plan->out
                                                                          : &planner->plan->in);
    a.kernel = NULL;
    if (!lfft_is_staged(planner) || planner->radices.count == 1) {
        if (a.writes_columns) {
            a.kernel =
                lfft_whole_kernel(planner, backend, a.stages.layout, lfft_is_scaled(planner));
        }
        if (a.kernel == NULL) {
            a.writes_columns = false;
            a.kernel = lfft_whole_kernel(planner, backend, a.stages.layout, false);
        }
    } else if (!a.paired && lfft_is_scaled(planner)) {
        a.writes_columns = false;
    }
    if (by_kernels && !a.reads_columns && !a.writes_columns && !a.step_has_columns) {
        return false;
    }
    if (a.stages.abreast && (a.kernel != NULL || tiles_abreast(&a) == 1)) {
        return false;
    }
    reserve_tiles(&a);
    if (a.stages.abreast) {
        a.draft.least = a.draft.width = a.draft.block;
    } else if (a.jammed) {
        a.draft.width *= LFFT_LINE_BYTES / (size_t)a.vector_bytes;
        a.draft.least = lfft_most(a.draft.width, 2 * (size_t)a.stages.lanes);
    } else if (by_kernels && planner->route_count > 0) {
        /* Any vectors short of the wider route's block are cheaper here. */
        a.draft.worth = planner->routes[planner->route_count - 1]->width - a.draft.width;
    }
    if (filling >= LFFT_FILL_SOME) {
        a.draft.least = filling == LFFT_FILL_SOME ? (size_t)a.stages.lanes / 4 + 2 : 1;
        a.draft.width = a.draft.worth = 1;
    }
    if (lfft_is_columns(&planner->plan->out)) {
        a.draft.aligned_bytes = (size_t)a.vector_bytes;
    }
    add_passes(&a);
    lfft_draft_finish(&a.draft);
    return true;
}
