/* Prepares the pass of execute/depth_first.h. */
#include "execute/depth_first.h"

#include "algorithm/reversal.h"
#include "algorithm/twiddles.h"
#include "machine/dispatch.h"
#include "routes/composed.h"
#include "routes/conflicts.h"

static const lfft_kernel *kernel_of(const lfft_dft *dft, const lfft_backend *backend, int level,
                                    bool scales) {
    const lfft_kernel_role role = level == dft->radices.count - 1 ? LFFT_KERNEL_CLOSING
                                  : level > 0                     ? LFFT_KERNEL_INNER
                                  : dft->method == LFFT_BY_DEPTH  ? LFFT_KERNEL_LONG_OPENING
                                                                  : LFFT_KERNEL_OPENING;
    const lfft_kernel wanted = {.n = dft->radices.at[level],
                                .layout = level == 0 ? LFFT_KERNEL_ALONG : LFFT_KERNEL_COLUMNS,
                                .role = role,
                                .scales = scales && role == LFFT_KERNEL_CLOSING};
    return lfft_kernel_find(backend, &wanted);
}

bool lfft_can_go_depth_first(const lfft_dft *dft, const lfft_backend *backend) {
    bool can = (dft->method == LFFT_BY_STAGES || dft->method == LFFT_BY_DEPTH) &&
               dft->radices.count > 1 && dft->radices.n / dft->radices.at[0] >= backend->lanes / 2;
    for (int level = 0; can && level < dft->radices.count; level++) {
        can = kernel_of(dft, backend, level, false) != NULL;
    }
    return can;
}

static void list_runs(lfft_depth_first *d, lfft_planner *planner) {
    const lfft_radices *radices = &planner->dft.radices;
    const size_t each = d->levels->columns, run = d->levels->radix * d->pair;
    d->round_count = d->levels->groups / each;
    uint32_t *places = lfft_allocate(planner->arena, (each + d->round_count) * sizeof *places);
    if (places == NULL) {
        return;
    }
    uint32_t *rounds = places + each;
    lfft_list_positions(places, each, radices, 1, run);
    lfft_list_positions(rounds, d->round_count, radices, each, run);
    d->places = places;
    d->rounds = rounds;
}

static void add_levels(lfft_depth_first *d, lfft_planner *planner, const lfft_backend *backend,
                       const lfft_pass *model, bool scales) {
    const lfft_dft *dft = &planner->dft;
    const size_t n = (size_t)dft->radices.n;
    size_t columns = 1;
    for (int index = 0; index < d->level_count; index++) {
        const size_t radix = (size_t)dft->radices.at[index];
        lfft_level *level = &d->levels[index];
        *level = (lfft_level){*model, radix, n / columns / radix, columns, NULL};
        level->kernel.run = kernel_of(dft, backend, index, scales)->run;
        level->kernel.in.stride = level->kernel.out.stride =
            (ptrdiff_t)((index > 0 ? columns : n / radix) * d->pair);
        /* The closing reads none. */
        level->twiddles = index == 0          ? lfft_fine_twiddles(&planner->tables, (int)d->lanes)
                          : level->groups > 1 ? lfft_group_twiddles(&planner->tables, index)
                                              : d->levels->twiddles;
        columns *= radix;
        if (index == 1 || columns * d->pair <= planner->tuning->l1_tile_bytes) {
            d->cached_level = index;
        }
    }
}

static void add_rounds(lfft_depth_first *d, lfft_planner *planner) {
    lfft_level *opening = d->levels;
    opening->columns = (size_t)lfft_round_places(&planner->dft);
    if (planner->dft.method == LFFT_BY_DEPTH) {
        d->coarse = lfft_coarse_twiddles(&planner->tables);
    } else {
        d->twiddles_step =
            lfft_round_up(opening->columns, d->lanes) * (opening->radix - 1) * d->pair;
    }
    list_runs(d, planner);
}

lfft_depth_first *lfft_make_depth_first(lfft_planner *planner, const lfft_backend *backend,
                                        const lfft_pass *model, bool scales) {
    const lfft_radices *radices = &planner->dft.radices;
    lfft_depth_first *d =
        lfft_allocate(planner->arena, sizeof *d + (size_t)radices->count * sizeof *d->levels);
    if (d != NULL) {
        *d = (lfft_depth_first){.backend = backend,
                                .level_count = radices->count,
                                .pair = 2 * planner->dft.real_bytes,
                                .lanes = (size_t)backend->lanes / 2};
        add_levels(d, planner, backend, model, scales);
        add_rounds(d, planner);
    }
    return d;
}

static void add_tangle(lfft_depth_first *d, lfft_builder *builder) {
    lfft_level *opening = d->levels;
    const size_t pitch =
        lfft_odd_lines((lfft_round_up(opening->columns, d->lanes) + 2 * d->lanes) * d->pair);
    d->tangle = (lfft_pass){.run = builder->backend->operations[LFFT_TANGLE_PLACES],
                            .out.stride = (ptrdiff_t)pitch,
                            .twiddles = lfft_real_twiddles(&builder->planner->tables),
                            .length = builder->planner->dft.n,
                            .width = (int)opening->radix};
    opening->kernel.in.stride = (ptrdiff_t)pitch;
    d->worker_bytes = LFFT_LINE_BYTES + 2 * opening->radix * pitch;
}

void lfft_add_depth_first(lfft_builder *builder, lfft_view in, lfft_view out) {
    lfft_planner *planner = builder->planner;
    const lfft_dft *dft = &planner->dft;
    const bool is_output = out.parts[0].array == LFFT_OUT;
    lfft_pass *pass = &lfft_add_step(builder, lfft_run_depth_first, in, out)->pass;
    lfft_depth_first *d =
        lfft_make_depth_first(planner, builder->backend, pass,
                              is_output && lfft_is_scaled(planner) && dft->kind != LFFT_KERNEL_R2C);
    if (d == NULL) {
        return;
    }
    pass->details = d;
    if (dft->kind == LFFT_KERNEL_C2R) {
        add_tangle(d, builder);
    } else {
        d->gathers = lfft_opening_conflicts(planner);
    }
    if (is_output && in.parts[0].array == LFFT_IN) {
        d->spare_bytes =
            lfft_round_up((size_t)dft->radices.n * d->pair, LFFT_LINE_BYTES) + LFFT_SPARE_SLACK;
    }
    builder->spare_bytes = d->spare_bytes;
    d->scratch = lfft_set_aside(builder, d->spare_bytes + d->worker_bytes);
    planner->plan->helper_bytes = lfft_most(d->worker_bytes, LFFT_LINE_BYTES);
    planner->plan->depth_first = d;
}
