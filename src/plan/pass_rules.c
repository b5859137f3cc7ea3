#include "plan/pass_rules.h"

#include "algorithm/lengths.h"
#include "routes/conflicts.h"

/* The longest signal on which a narrow kernel beats tiles, by 1.2 to 3 times. Scattered samples
 * would be moved one by one, and in parts that kernel has a single lane. */
static int longest_without_tiles(const lfft_planner *p, int scattered_sides) {
    return scattered_sides == 0 ? 4 : scattered_sides * (p->dft.kind == LFFT_KERNEL_C2C ? 8 : 16);
}

/* A signal must leave its lines in the cache for the next, unless its pairs are scattered. */
static bool goes_singly(const lfft_planner *p) {
    const int sides = lfft_is_scattered(&p->plan->in) + lfft_is_scattered(&p->plan->out);
    const bool paired = lfft_is_paired(p);
    if (paired && sides > 0) {
        return true;
    }
    return p->dft.n <= longest_without_tiles(p, sides) && lfft_length_has_kernel(p->dft.n) &&
           !lfft_signal_conflicts(p) &&
           lfft_whole_kernel(p, p->backend, paired ? LFFT_KERNEL_LONE : LFFT_KERNEL_LONE_SPLIT,
                             lfft_is_scaled(p)) != NULL;
}

static bool has_two_row_kernel(const lfft_planner *p) {
    return lfft_whole_kernel(p, p->backend, LFFT_KERNEL_ALONG_TWO, false) != NULL;
}

/* Whether a tile of parts has more signals than the cache holds at their distance. */
static bool rows_conflict_in_a_tile(const lfft_planner *p) {
    return (size_t)p->backend->lanes >
           lfft_least(lfft_lines_held(p, p->plan->in.dist), lfft_lines_held(p, p->plan->out.dist));
}

/* What the two ways add to the complex transform, in the units of lfft_radices. Parts need no
 * swaps, and so take a sixth less. */
static bool batches_go_along(const lfft_planner *p) {
    enum { MOVES = 90, UNTANGLING = 45, GATHERS = 90 };
    const lfft_radices *radices = &p->dft.radices;
    const bool split = p->plan->split;
    const int parts = radices->across_cost * 5 / 6;
    const int along = radices->along_cost + (split ? GATHERS : 0);
    if (radices->suit_depth_first || (split ? rows_conflict_in_a_tile(p) : has_two_row_kernel(p))) {
        return true;
    }
    if (p->dft.kind == LFFT_KERNEL_C2C) {
        return along <= (split ? parts : radices->across_cost) + MOVES;
    }
    return along + UNTANGLING <= parts + MOVES + UNTANGLING * 5 / 6;
}

static bool has_any_columns(const lfft_plan *plan) {
    return lfft_is_columns(&plan->in) || lfft_is_columns(&plan->out);
}

bool lfft_wants_tiles(const lfft_planner *p) {
    return lfft_is_staged(p) ? has_any_columns(p->plan) || !batches_go_along(p)
                             : p->dft.method == LFFT_BY_KERNEL && !goes_singly(p);
}

static size_t signals_in_a_tile(const lfft_facts *f, const lfft_choice *c) {
    return (size_t)c->backend->lanes / (lfft_is_paired(f->planner) ? 2 : 1);
}

/* Moves lose a fifth where the conflict is less, and more on part of a line. */
bool lfft_when_tiles_conflict(const lfft_facts *f, lfft_choice *c) {
    c->least = 2 * signals_in_a_tile(f, c);
    return f->wants_tiles && lfft_stages_conflict(f->planner) == LFFT_SEVERE_CONFLICT;
}

/* Narrow vectors then use a whole line at each visit, which is up to 2.5 times as fast. */
bool lfft_when_unrolled_tiles(const lfft_facts *f, lfft_choice *c) {
    const lfft_planner *p = f->planner;
    return p->dft.radices.count > 1 && lfft_when_column_tiles(f, c) &&
           lfft_stages_conflict(p) != LFFT_SEVERE_CONFLICT && lfft_unrolled_tile_count(p) > 1;
}

bool lfft_when_column_tiles(const lfft_facts *f, lfft_choice *c) {
    return f->wants_tiles && lfft_tiles_reach_columns(f->planner, c->backend);
}

static bool moves_both_sides(const lfft_facts *f) {
    return f->wants_tiles && !lfft_tiles_reach_columns(f->planner, f->planner->backend);
}

/* Columns fill a part of a tile as quickly as all of it. */
bool lfft_when_moved_columns(const lfft_facts *f, lfft_choice *c) {
    c->least = lfft_least_for_a_tile(signals_in_a_tile(f, c));
    return lfft_has_columns(f->planner->plan) && moves_both_sides(f);
}

bool lfft_when_tiles(const lfft_facts *f, lfft_choice *c) {
    (void)c;
    return !lfft_has_columns(f->planner->plan) && moves_both_sides(f);
}

/* Columns, which are slow to take one at a time, repay a larger tile than rows. So do real signals,
 * whose matrices fill their own vectors badly. */
bool lfft_when_matrix_tiles(const lfft_facts *f, lfft_choice *c) {
    static const size_t most_bytes[2][2] = {{160 << 10, 1 << 20}, {4 << 20, 16 << 20}};
    const lfft_planner *p = f->planner;
    const size_t lanes = (size_t)c->backend->lanes;
    c->least = lfft_least_for_a_tile(lanes);
    return !p->dft.packed && p->plan->signal_bytes * lanes <=
                                 most_bytes[has_any_columns(p->plan)][lfft_is_odd_real(&p->dft)];
}

/* A few split rows are up to 3.8 times as fast if they are gathered into pairs. */
static bool takes_passes(const lfft_facts *f) {
    enum { SHORTEST_SPLIT_ROWS = 32 };
    const lfft_planner *p = f->planner;
    return lfft_is_staged(p) || (p->plan->split && p->dft.kind == LFFT_KERNEL_C2C &&
                                 lfft_has_rows(p->plan) && p->dft.n >= SHORTEST_SPLIT_ROWS);
}

bool lfft_when_passes_on_two_rows(const lfft_facts *f, lfft_choice *c) {
    (void)c;
    return takes_passes(f) && has_two_row_kernel(f->planner);
}

/* A run must fill a vector. */
bool lfft_when_depth_first(const lfft_facts *f, lfft_choice *c) {
    const lfft_radices *radices = &f->planner->dft.radices;
    return radices->suit_depth_first && radices->at[0] >= c->backend->lanes / 2;
}

/* Each of a row's two levels must fill a vector. A short strided signal is not worth gathering. */
bool lfft_when_passes_on_a_row(const lfft_facts *f, lfft_choice *c) {
    const lfft_planner *p = f->planner;
    const lfft_radices *radices = &p->dft.radices;
    const int lanes = c->backend->lanes / 2;
    if (!takes_passes(f) ||
        (lfft_is_paired(p) && p->dft.n <= LFFT_KERNEL_MAX_LENGTH && !lfft_has_rows(p->plan))) {
        return false;
    }
    return radices->count == 1
               ? lfft_whole_kernel(p, c->backend, LFFT_KERNEL_ALONG, false) != NULL
               : lanes > 1 && radices->at[0] >= lanes && radices->n / radices->at[0] >= lanes;
}

/* Short rows are transposed, since they would fill few vectors. */
bool lfft_when_reordered_columns(const lfft_facts *f, lfft_choice *c) {
    enum { LONGEST_ROWS = 128, LONGEST_COLUMNS = 8192 };
    (void)c;
    return f->planner->dft.n <=
           (has_any_columns(f->planner->plan) ? LONGEST_COLUMNS : LONGEST_ROWS);
}

/* A row's pairs must fill a vector, even without the first. */
bool lfft_when_reordered_rows(const lfft_facts *f, lfft_choice *c) {
    return c->backend->narrower == NULL || f->planner->dft.n > 2 * c->backend->lanes;
}

bool lfft_always(const lfft_facts *f, lfft_choice *c) {
    (void)f;
    (void)c;
    return true;
}
