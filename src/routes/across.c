/* The route that gives each signal a lane of a tile. */
#include "algorithm/twiddles.h"
#include "routes/conflicts.h"
#include "routes/stages.h"

/* Columns are best visited four lines at a time, while their tiles fit the first-level cache. */
enum { VISIT_BYTES = 4 * LFFT_LINE_BYTES };

/* Conflicting ones repay that even with tiles beyond the second. */
enum { CONFLICTING_TILES_BYTES = 1024 * 1024 };

/* A short signal's passes are so quick that each call of one should take several tiles. */
enum { SHORT_VISIT_BYTES = 2048, SHORT_TILES_BYTES = 8 * 1024 };

typedef struct {
    const lfft_planner *planner;
    lfft_builder builder;
    lfft_stages stages;
    bool paired;
    const lfft_kernel *kernel;          /* NULL if there are several passes */
    bool reads_columns, writes_columns; /* the kernels do */
    bool step_has_columns;              /* so does the step at a packed real signal's bins */
    bool moves_lines;                   /* whole ones, of conflicting columns */
    ptrdiff_t vector_bytes;
} across;

/* A real kernel's tile has the more slots on its complex side. */
static int slot_count(const across *a) {
    const lfft_planner *planner = a->planner;
    if (!lfft_is_staged(planner)) {
        return planner->dft.kind == LFFT_KERNEL_C2C ? planner->dft.n : planner->dft.n / 2 + 1;
    }
    return lfft_stages_slots(&a->stages) + planner->dft.packed; /* for the Nyquist bin */
}

static ptrdiff_t slot_bytes(const across *a) {
    return a->paired ? a->vector_bytes : 2 * a->vector_bytes;
}

static size_t tile_bytes(const across *a) {
    return lfft_odd_lines((size_t)(slot_count(a) * slot_bytes(a)));
}

/* Enough for a visit of so many bytes, or fewer until they fit the room. */
static size_t tiles_within(const across *a, size_t visit, size_t fewest, size_t room) {
    return lfft_fit(visit / (size_t)a->vector_bytes, fewest, tile_bytes(a), room);
}

static size_t tiles_unrolled(const across *a) {
    const lfft_planner *planner = a->planner;
    if (a->paired && lfft_stages_conflict(planner) == LFFT_MILD_CONFLICT) {
        return tiles_within(a, VISIT_BYTES / 2, 1, CONFLICTING_TILES_BYTES);
    }
    return tiles_within(a, LFFT_LINE_BYTES, 1, planner->tuning->l1_tile_bytes);
}

/* Samples that have a page each take the longest visits. */
static size_t tiles_moved(const across *a) {
    enum { PAGE_BYTES = 4096 };
    const lfft_planner *planner = a->planner;
    const lfft_plan *plan = planner->plan;
    const bool columns = lfft_is_columns(&plan->in) || lfft_is_columns(&plan->out);
    const size_t fewest = columns ? LFFT_LINE_BYTES / (size_t)a->vector_bytes : 1;
    if (!a->moves_lines) {
        return tiles_within(a, VISIT_BYTES, fewest, planner->tuning->l1_tile_bytes);
    }
    const bool paged =
        lfft_most(lfft_magnitude(plan->in.stride), lfft_magnitude(plan->out.stride)) >= PAGE_BYTES;
    return tiles_within(a, paged ? VISIT_BYTES : VISIT_BYTES / 2, fewest, CONFLICTING_TILES_BYTES);
}

static void reserve_tiles(across *a) {
    const size_t tiles = a->stages.unrolled ? tiles_unrolled(a)
                         : a->kernel != NULL
                             ? tiles_within(a, SHORT_VISIT_BYTES, 1, SHORT_TILES_BYTES)
                         : a->reads_columns || a->writes_columns ? 1
                                                                 : tiles_moved(a);
    a->builder.block = tiles * a->stages.lanes;
    a->stages.tile =
        lfft_reserve(&a->builder, slot_bytes(a), (ptrdiff_t)tile_bytes(a) / a->stages.lanes);
    a->stages.tile.parts[1].offset = a->stages.tile.parts[0].offset + a->vector_bytes;
}

/* Where each vector of the complex transform's samples, or bins, lies in the tile. */
static uint32_t *make_map(across *a, bool bins) {
    lfft_planner *planner = a->builder.planner;
    const int parts = a->paired ? 1 : 2;
    const int count =
        lfft_is_staged(planner) ? planner->dft.radices.n + planner->dft.packed : slot_count(a);
    uint32_t *map = lfft_allocate(planner->arena, (size_t)count * parts * sizeof *map);
    for (int i = 0; map != NULL && i < count; i++) {
        const int slot = a->kernel != NULL             ? i
                         : i == planner->dft.radices.n ? slot_count(a) - 1
                         : bins                        ? lfft_stages_bin_slot(&a->stages, i)
                                                       : lfft_stages_sample_slot(&a->stages, i);
        for (int part = 0; part < parts; part++) {
            map[i * parts + part] =
                (uint32_t)(slot * a->stages.tile.stride + part * a->vector_bytes);
        }
    }
    return map;
}

static void add_real_step(across *a, bool output, const uint32_t *bins) {
    lfft_planner *planner = a->builder.planner;
    const lfft_view tile = a->stages.tile;
    const lfft_view side = !a->step_has_columns ? tile : output ? planner->out : planner->in;
    lfft_pass *pass =
        lfft_add_operation(&a->builder, output ? LFFT_AFTER_R2C : LFFT_BEFORE_C2R,
                           output ? tile : side, output ? side : tile, (size_t)planner->dft.n);
    pass->map = bins;
    pass->arrays = a->step_has_columns ? 1 + planner->plan->split : 0;
    pass->twiddles = lfft_real_twiddles(&planner->tables);
}

/* A real kernel has its real samples where a complex one has parts. */
static void add_transform(across *a) {
    const lfft_planner *planner = a->planner;
    lfft_view in = planner->dft.packed ? lfft_packed_view(planner->in) : planner->in;
    lfft_view out = planner->dft.packed ? lfft_packed_view(planner->out) : planner->out;
    in.ahead = (ptrdiff_t)a->builder.block * in.dist;
    out.ahead = (ptrdiff_t)a->builder.block * out.dist;
    if (a->kernel == NULL) {
        lfft_add_stages(&a->stages, a->reads_columns ? &in : NULL, a->writes_columns ? &out : NULL);
        return;
    }
    lfft_view reals = a->stages.tile;
    reals.stride = a->vector_bytes;
    const lfft_kernel_kind kind = a->kernel->kind;
    lfft_add_kernel(&a->builder, a->kernel,
                    a->reads_columns                  ? in
                    : lfft_has_real_side(kind, false) ? reals
                                                      : a->stages.tile,
                    a->writes_columns                ? out
                    : lfft_has_real_side(kind, true) ? reals
                                                     : a->stages.tile);
}

/* Packed real samples are the parts of the complex ones. */
static void add_passes(across *a) {
    const lfft_planner *planner = a->planner;
    const bool r2c = planner->dft.kind == LFFT_KERNEL_R2C;
    const bool c2r = planner->dft.kind == LFFT_KERNEL_C2R;
    const uint32_t *in_map = a->reads_columns ? NULL : make_map(a, false);
    const uint32_t *out_map = a->writes_columns ? NULL : make_map(a, true);
    if (!a->reads_columns && !(c2r && a->step_has_columns)) {
        lfft_add_move(&a->builder, a->stages.tile, false, a->paired, in_map);
    }
    if (planner->dft.packed && c2r) {
        add_real_step(a, false, in_map);
    }
    add_transform(a);
    if (planner->dft.packed && r2c) {
        add_real_step(a, true, out_map);
    }
    if (!a->writes_columns && !(r2c && a->step_has_columns)) {
        lfft_add_move(&a->builder, a->stages.tile, true, a->paired, out_map);
    }
}

/* Whether the kernels can take a side's vectors where they lie. A staged real transform has steps
 * of its own in the tile, except between packed reals and the complex transform. */
static bool is_in_reach(const across *a, const lfft_side *side, lfft_kernel_kind real_kind) {
    const lfft_planner *planner = a->planner;
    const bool has_step = planner->dft.packed && planner->dft.kind != real_kind;
    return (lfft_is_columns(side) || a->stages.lanes == 1) && !has_step &&
           (a->paired || side->element == planner->plan->real_bytes);
}

/* Finds the kernel, and if `by_kernels`, which sides need no move. */
static void lay_out(across *a, const lfft_planner *planner, const lfft_backend *backend,
                    bool by_kernels) {
    const lfft_plan *plan = planner->plan;
    a->planner = planner;
    a->paired = lfft_is_paired(planner);
    a->vector_bytes = (ptrdiff_t)lfft_vector_bytes(backend);
    a->stages = (lfft_stages){.builder = &a->builder,
                              .radices = &planner->dft.radices,
                              .layout = a->paired ? LFFT_KERNEL_COLUMNS : LFFT_KERNEL_SPLIT,
                              .lanes = a->paired ? backend->lanes / 2 : backend->lanes};
    a->moves_lines = false;
    a->reads_columns = by_kernels && is_in_reach(a, &plan->in, LFFT_KERNEL_R2C);
    a->writes_columns = by_kernels && is_in_reach(a, &plan->out, LFFT_KERNEL_C2R);
    a->step_has_columns =
        by_kernels && planner->dft.packed &&
        lfft_is_columns(planner->dft.kind == LFFT_KERNEL_R2C ? &plan->out : &plan->in);
    a->kernel = NULL;
    if (planner->dft.radices.count > 1) {
        a->writes_columns &= a->paired || !lfft_is_scaled(planner);
        return;
    }
    if (a->writes_columns) {
        a->kernel = lfft_whole_kernel(planner, backend, a->stages.layout, lfft_is_scaled(planner));
    }
    if (a->kernel == NULL) {
        a->writes_columns = false;
        a->kernel = lfft_whole_kernel(planner, backend, a->stages.layout, false);
    }
}

bool lfft_tiles_reach_columns(const lfft_planner *planner, const lfft_backend *backend) {
    across a;
    lay_out(&a, planner, backend, true);
    return a.reads_columns || a.writes_columns || a.step_has_columns;
}

size_t lfft_unrolled_tile_count(const lfft_planner *planner) {
    across a;
    lay_out(&a, planner, planner->backend, true);
    return tiles_unrolled(&a);
}

static void start(across *a, lfft_planner *planner, const lfft_choice *choice, bool by_kernels) {
    lay_out(a, planner, choice->backend, by_kernels);
    lfft_builder_start(&a->builder, planner, choice, (size_t)a->stages.lanes);
    a->builder.aligned_bytes = lfft_is_columns(&planner->plan->out) ? (size_t)a->vector_bytes : 0;
}

static void finish(across *a) {
    reserve_tiles(a);
    add_passes(a);
    lfft_builder_finish(&a->builder);
}

void lfft_build_column_tiles(lfft_planner *planner, const lfft_choice *choice) {
    across a;
    start(&a, planner, choice, true);
    if (planner->last != NULL) {
        /* Any vectors short of the wider route's block are cheaper here. */
        a.builder.worth = planner->last->width - a.builder.width;
    }
    finish(&a);
}

void lfft_build_unrolled_tiles(lfft_planner *planner, const lfft_choice *choice) {
    across a;
    start(&a, planner, choice, true);
    a.stages.unrolled = true;
    a.builder.least = a.builder.width *= tiles_unrolled(&a);
    finish(&a);
}

void lfft_build_line_tiles(lfft_planner *planner, const lfft_choice *choice) {
    across a;
    start(&a, planner, choice, false);
    a.moves_lines = true;
    a.builder.least = a.builder.width *= LFFT_LINE_BYTES / (size_t)a.vector_bytes;
    finish(&a);
}

void lfft_build_whole_tiles(lfft_planner *planner, const lfft_choice *choice) {
    across a;
    start(&a, planner, choice, false);
    finish(&a);
}

void lfft_build_partial_tiles(lfft_planner *planner, const lfft_choice *choice) {
    across a;
    start(&a, planner, choice, false);
    a.builder.least = a.builder.width = a.builder.worth = 1;
    finish(&a);
}
