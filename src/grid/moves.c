#include "grid/moves.h"

#include "grid/planes.h"
#include "layout/lines.h"
#include "machine/threads.h"

enum { TILE = 32 };

/* A team shares out bands of a plane: so many elements of a tile's rows. */
enum { BAND_ELEMENTS = 4096 };

/* Of the loops that remain, the one with the shortest step on that side. */
static lfft_loop take_quickest(lfft_moves *m, lfft_place side) {
    lfft_loop *best = m->loops, *end = m->loops + m->planes.count;
    if (best == end) {
        return (lfft_loop){.n = 1};
    }
    for (lfft_loop *loop = best; loop < end; loop++) {
        best = lfft_magnitude(loop->steps[side]) < lfft_magnitude(best->steps[side]) ? loop : best;
    }
    const lfft_loop taken = *best;
    *best = m->loops[--m->planes.count];
    return taken;
}

/* That loop, and those that go on where it ends on both sides. */
static lfft_loop take_run(lfft_moves *m, lfft_place side) {
    lfft_loop run = take_quickest(m, side);
    for (int i = 0; i < m->planes.count; i++) {
        const lfft_loop *next = &m->loops[i];
        if (next->steps[LFFT_AT_IN] == run.steps[LFFT_AT_IN] * (ptrdiff_t)run.n &&
            next->steps[LFFT_AT_OUT] == run.steps[LFFT_AT_OUT] * (ptrdiff_t)run.n) {
            run.n *= next->n;
            m->loops[i] = m->loops[--m->planes.count];
            i = -1;
        }
    }
    return run;
}

lfft_moves *lfft_moves_plan(const lfft_shape *shape, lfft_arena *arena) {
    lfft_moves *m = lfft_allocate(arena, sizeof *m + (size_t)shape->count * sizeof *m->loops);
    if (m == NULL) {
        return NULL;
    }
    m->width = shape->elements[LFFT_AT_IN];
    m->planes = (lfft_nest){m->loops, shape->count - 1, 1};
    for (int i = 0; i < m->planes.count; i++) {
        m->loops[i] = shape->axes[i + 1];
    }
    m->written = take_run(m, LFFT_AT_OUT);
    m->read = take_run(m, LFFT_AT_IN);
    for (int i = 0; i < m->planes.count; i++) {
        m->planes.iterations *= m->loops[i].n;
    }
    return m;
}

typedef struct {
    const lfft_moves *moves;
    char *in, *out;
    size_t bands_down, bands_along;
} job;

static lfft_plane plane_at(const lfft_moves *m, char *array, lfft_place side, lfft_cursor c) {
    return (lfft_plane){array + c.at[side], m->read.steps[side], m->written.steps[side]};
}

static void prefetch_tile(const char *first, ptrdiff_t step, size_t rows, size_t bytes) {
    for (; rows > 0; rows--, first += step) {
        for (size_t at = 0; at < bytes; at += LFFT_LINE_BYTES) {
            __builtin_prefetch(first + at, 0, 2);
        }
    }
}

/* A tile whose input rows share cache sets goes through a buffer, so that each is visited once. */
static void transpose_band(lfft_plane to, lfft_plane from, size_t rows, size_t count,
                           size_t width) {
    _Alignas(LFFT_LINE_BYTES) char room[TILE * TILE * LFFT_WIDEST_ELEMENT];
    const lfft_plane buffer = {room, (ptrdiff_t)(TILE * width), (ptrdiff_t)width};
    for (size_t some; count > 0; count -= some) {
        some = lfft_least(count, TILE);
        if (from.inner % LFFT_CRITICAL_BYTES == 0) {
            prefetch_tile(to.first + TILE * to.inner, to.outer, rows, TILE * width);
            lfft_copy_plane(buffer, lfft_crosswise(from), some, rows, width);
            lfft_copy_plane(to, lfft_crosswise(buffer), rows, some, width);
        } else {
            lfft_copy_plane(to, from, rows, some, width);
        }
        to.first += TILE * to.inner;
        from.first += TILE * from.inner;
    }
}

static void move_bands(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const job *j = context;
    const lfft_moves *m = j->moves;
    const bool transposes = m->read.n > 1 && lfft_magnitude(m->read.steps[LFFT_AT_IN]) <
                                                 lfft_magnitude(m->written.steps[LFFT_AT_IN]);
    for (size_t band = begin; band < end; band++) {
        const size_t first = band % j->bands_along * BAND_ELEMENTS, rest = band / j->bands_along;
        const size_t row = rest % j->bands_down * TILE;
        lfft_cursor c = lfft_at_iteration((lfft_cursor){{0}}, &m->planes, rest / j->bands_down);
        c = lfft_stepped(lfft_stepped(c, &m->read, row), &m->written, first);
        (transposes ? transpose_band : lfft_copy_plane)(
            plane_at(m, j->out, LFFT_AT_OUT, c), plane_at(m, j->in, LFFT_AT_IN, c),
            lfft_least(TILE, m->read.n - row), lfft_least(BAND_ELEMENTS, m->written.n - first),
            m->width);
    }
}

void lfft_moves_run(const lfft_moves *moves, const char *in, char *out, int team) {
    job j = {moves, (char *)in, out, (moves->read.n - 1) / TILE + 1,
             (moves->written.n - 1) / BAND_ELEMENTS + 1};
    if (in != out) {
        lfft_run_ranges(team, moves->planes.iterations * j.bands_down * j.bands_along, 0, 1,
                        move_bands, &j);
    }
}
