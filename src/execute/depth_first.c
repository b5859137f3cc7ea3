#include "execute/depth_first.h"

#include "kernels/kernel.h"
#include "layout/layout.h"
#include "machine/threads.h"

#include <string.h>

/* Where a call of a level's kernel starts, and what it takes: some columns of one group, or all
 * those of several. */
typedef struct {
    size_t group, groups, column, columns;
} part;

static inline void describe(lfft_stretch *s, const lfft_row_job *j, const lfft_level *level,
                            part p) {
    const size_t at = (p.group * level->radix * level->columns + p.column) * j->d->pair;
    s->block.arrays[LFFT_IN] = j->work + at;
    s->block.arrays[LFFT_OUT] = j->out + at;
    s->block.count = p.columns;
    s->twiddles = level->twiddles + p.group * (level->radix - 1) * j->d->pair;
    s->groups = p.groups;
}

static inline void run_kernel(const lfft_row_job *j, const lfft_level *level, part p) {
    lfft_stretch s;
    describe(&s, j, level, p);
    level->kernel.run(&level->kernel, &s.block);
}

/* A constant size makes each copy a few moves. */
static void copy_tails(char *to, size_t to_stride, const char *from, size_t from_stride,
                       size_t count, size_t bytes) {
    if (bytes == LFFT_LINE_BYTES) {
        lfft_copy_each(to, to_stride, from, from_stride, count, LFFT_LINE_BYTES);
    } else if (bytes == LFFT_LINE_BYTES / 2) {
        lfft_copy_each(to, to_stride, from, from_stride, count, LFFT_LINE_BYTES / 2);
    } else {
        lfft_copy_each(to, to_stride, from, from_stride, count, bytes);
    }
}

enum { TAILS_BYTES = LFFT_KERNEL_MAX_TWIDDLED * LFFT_LINE_BYTES };

/* The last `tail` columns of each run go by way of a buffer, and the `others` are done where they
 * lie. The two may overlap. The buffer also saves a tail from a shifted closing's stores. */
__attribute__((noinline)) static void run_with_tails(const lfft_row_job *j, const lfft_level *level,
                                                     part p, size_t others, size_t tail) {
    _Alignas(LFFT_LINE_BYTES) char tails[TAILS_BYTES];
    const size_t bytes = tail * j->d->pair, stride = level->columns * j->d->pair;
    const size_t runs = p.groups * level->radix - (j->last_line != NULL);
    lfft_stretch s;
    describe(&s, j, level, (part){p.group, p.groups, p.column + p.columns - tail, tail});
    char *first = s.block.arrays[LFFT_IN];
    copy_tails(tails, bytes, first, stride, runs, bytes);
    if (j->last_line != NULL) {
        memcpy(tails + runs * bytes, j->last_line, LFFT_LINE_BYTES);
    }
    if (others > 0) {
        run_kernel(j, level, (part){p.group, p.groups, p.column, others});
    }
    lfft_pass kernel = level->kernel;
    kernel.in.stride = (ptrdiff_t)bytes;
    s.block.arrays[LFFT_IN] = tails;
    kernel.run(&kernel, &s.block);
    if (level != lfft_closing_of(j->d)) {
        copy_tails(first, stride, tails, bytes, runs, bytes);
    }
    if (j->last_line != NULL) {
        memcpy(j->last_line, tails + runs * bytes, LFFT_LINE_BYTES);
    }
}

/* The columns do not fill their last vector, which steps back. */
static void run_ragged(const lfft_row_job *j, const lfft_level *level, part p) {
    const size_t lanes = j->d->lanes, most = TAILS_BYTES / (level->radix * lanes * j->d->pair);
    for (const size_t end = p.group + p.groups; p.group < end; p.group += p.groups) {
        p.groups = lfft_least(most, end - p.group);
        run_with_tails(j, level, p, p.columns & (0 - lanes), lanes);
    }
}

static inline void run_part(const lfft_row_job *j, const lfft_level *level, part p) {
    if ((p.columns & (j->d->lanes - 1)) != 0) {
        run_ragged(j, level, p);
        return;
    }
    const bool overhangs = j->last_line != NULL && p.group + p.groups == level->groups;
    p.groups -= overhangs;
    if (p.groups > 0) {
        run_kernel(j, level, p);
    }
    if (overhangs) {
        const size_t line = LFFT_LINE_BYTES / j->d->pair;
        run_with_tails(j, level, (part){level->groups - 1, 1, 0, p.columns}, p.columns - line,
                       line);
    }
}

static void finish_group(const lfft_row_job *j, int index, size_t group);

/* The levels between the opening and that one, for one of its groups. */
static inline void finish_runs(const lfft_row_job *j, int index, size_t group) {
    const lfft_level *levels = j->d->levels, *level = levels + index;
    if (index > j->d->cached_level) {
        for (size_t run = 0; run < level->radix; run++) {
            finish_group(j, index - 1, group * level->radix + run);
        }
        return;
    }
    for (const lfft_level *below = levels + 1; below < level; below++) {
        const size_t groups = below->groups / level->groups;
        run_part(j, below, (part){group * groups, groups, 0, below->columns});
    }
}

static void finish_group(const lfft_row_job *j, int index, size_t group) {
    const lfft_level *level = j->d->levels + index;
    finish_runs(j, index, group);
    run_part(j, level, (part){group, 1, 0, level->columns});
}

void lfft_run_inner_levels(const lfft_depth_first *d, char *row) {
    finish_runs(&(lfft_row_job){.d = d, .work = row, .out = row}, d->level_count - 1, 0);
}

static void finish_groups(void *job, size_t begin, size_t end, int worker) {
    (void)worker;
    const lfft_row_job *j = job;
    for (size_t group = begin; group < end; group++) {
        finish_group(j, j->level, group);
    }
}

enum { SLICE_COLUMNS = 512 };

/* A group's last slice takes the columns that are left over too. */
static size_t slices_of(const lfft_level *level) {
    return lfft_most(level->columns / SLICE_COLUMNS, 1);
}

/* They are counted through all the level's groups. */
static void run_slices(void *job, size_t begin, size_t end, int worker) {
    (void)worker;
    const lfft_row_job *j = job;
    const lfft_level *level = j->d->levels + j->level;
    const size_t each = slices_of(level);
    for (size_t count; begin < end; begin += count) {
        const size_t first = begin % each, column = first * SLICE_COLUMNS;
        count = lfft_least(end - begin, each - first);
        run_part(j, level,
                 (part){begin / each, 1, column,
                        first + count < each ? count * SLICE_COLUMNS : level->columns - column});
    }
}

/* A team takes whole groups up to the level that has too few of them. */
static void share_row(lfft_row_job *j, int team) {
    enum { GROUPS_EACH = 4 };
    const lfft_depth_first *d = j->d;
    lfft_run_ranges(team, lfft_opening_items(d), 0, 1, lfft_open_row, j);
    j->level = d->level_count - 1;
    while (j->level > 1 && d->levels[j->level].groups < GROUPS_EACH * (size_t)team) {
        j->level--;
    }
    lfft_run_ranges(team, d->levels[j->level].groups, 0, 1, finish_groups, j);
    while (++j->level < d->level_count) {
        const lfft_level *level = &d->levels[j->level];
        lfft_run_ranges(team, level->groups * slices_of(level), 0, 1, run_slices, j);
    }
}

/* Passes over vectors that straddle lines take up to half as long again. But a team cannot shift
 * its work, since each worker's first stores would overwrite its neighbour's last columns. */
static void place_work(lfft_row_job *j, const lfft_block *block, char *last_line) {
    enum { SPARE_LINES_AHEAD = 21 };
    const lfft_depth_first *d = j->d;
    const bool may_shift = block->helpers == 0 && d->levels->radix * d->pair % LFFT_LINE_BYTES == 0;
    j->scratch = block->arrays[LFFT_SCRATCH] + d->scratch;
    if (j->in == j->out) {
        const uintptr_t wanted =
            ((uintptr_t)j->out / LFFT_LINE_BYTES + SPARE_LINES_AHEAD) * LFFT_LINE_BYTES;
        j->work = j->scratch + (wanted - (uintptr_t)j->scratch) % LFFT_SPARE_SLACK;
        j->scratch += d->spare_bytes;
    } else {
        j->work = j->out + (may_shift ? (0 - (uintptr_t)j->out) % LFFT_LINE_BYTES : 0);
        j->last_line = j->work != j->out ? last_line : NULL;
    }
}

void lfft_run_depth_first(const lfft_pass *pass, const lfft_block *block) {
    const lfft_depth_first *d = pass->details;
    char last_line[LFFT_LINE_BYTES];
    for (ptrdiff_t row = 0; row < (ptrdiff_t)block->count; row++) {
        lfft_row_job j = {.d = d,
                          .in = lfft_view_start(&pass->in, block, 0) + row * pass->in.dist,
                          .out = lfft_view_start(&pass->out, block, 0) + row * pass->out.dist};
        place_work(&j, block, last_line);
        if (block->helpers > 0) {
            share_row(&j, block->helpers + 1);
        } else {
            lfft_open_row(&j, 0, lfft_opening_items(d), 0);
            finish_group(&j, d->level_count - 1, 0);
        }
    }
}
