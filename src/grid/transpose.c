/* A square matrix exchanges tiles across its diagonal. A tall one is cut into panels of rows, each
 * of which is transposed through scratch. That leaves runs of entries that belong together, and
 * those are long enough to be moved quickly along the cycles of their permutation. Rows left over
 * are then inserted. A wide matrix takes the same steps backward. */
#include "grid/transpose.h"

#include "grid/planes.h"
#include "layout/lines.h"
#include "machine/threads.h"

#include <limits.h>
#include <string.h>

enum {
    TILE_ROW_BYTES = 512,
    MOST_TILE_ROWS = 32,
    SHORTEST_RUN_BYTES = 256,
    LONGEST_RUN_BYTES = 4096, /* a wider entry goes in pieces */
    PANEL_BYTES = 512 * 1024, /* of scratch, unless the runs would be too short */
    PADDED_ROW_BYTES = 1024,
    SCRATCH_SHARE = 64 /* the team shrinks until its panels are this part of the data */
};

/* The tall form of a matrix that is not square, and a worker's scratch: a panel, and then a mark
 * for each run. */
typedef struct {
    size_t rows, columns, panel_rows, panels;
    size_t held_row_bytes, panel_bytes, worker_bytes;
} cutting;

typedef struct {
    const lfft_matrices *matrices;
    char *array, *scratch;
    size_t width; /* of the piece of each entry that is under way */
    size_t tile;  /* rows in a square's */
    cutting cut;
} job;

static size_t count_matrices(const lfft_matrices *m) {
    size_t count = 1;
    for (int i = 0; i < m->loop_count; i++) {
        count *= m->loops[i].n;
    }
    return count;
}

static char *matrix_at(const job *j, size_t index) {
    char *matrix = j->array;
    for (int i = 0; i < j->matrices->loop_count; index /= j->matrices->loops[i++].n) {
        matrix += (ptrdiff_t)(index % j->matrices->loops[i].n) * j->matrices->loops[i].step;
    }
    return matrix;
}

/* Each item is one row of a matrix's tiles, up to the diagonal. Where rows share cache sets, both
 * tiles pass through buffers, so that each is visited once. */
static void exchange_tiles(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const job *j = context;
    const size_t n = j->matrices->rows, tile = j->tile, bands = (n - 1) / tile + 1;
    const ptrdiff_t down = j->matrices->row_step, along = j->matrices->pitch;
    const ptrdiff_t width = (ptrdiff_t)j->width, row_bytes = (ptrdiff_t)tile * width;
    char *room = __builtin_alloca(2 * tile * (size_t)row_bytes + LFFT_LINE_BYTES);
    const lfft_plane first = {lfft_align_to_line(room), row_bytes, width};
    const lfft_plane second = {first.first + (ptrdiff_t)tile * row_bytes, row_bytes, width};
    const bool is_direct =
        j->width >= 8 && j->width <= LFFT_WIDEST_ELEMENT && down % LFFT_CRITICAL_BYTES != 0;
    for (size_t item = begin; item < end; item++) {
        char *matrix = matrix_at(j, item / bands);
        const ptrdiff_t row = (ptrdiff_t)(item % bands * tile);
        const size_t rows = lfft_least(tile, n - (size_t)row);
        for (ptrdiff_t column = 0; column < row; column += (ptrdiff_t)tile) {
            const lfft_plane below = {matrix + row * down + column * along, down, along};
            const lfft_plane above = {matrix + column * down + row * along, down, along};
            if (is_direct) {
                lfft_exchange_planes(below, lfft_crosswise(above), rows, tile, j->width);
                continue;
            }
            lfft_copy_plane(first, below, rows, tile, j->width);
            lfft_copy_plane(second, above, tile, rows, j->width);
            lfft_copy_plane(above, lfft_crosswise(first), tile, rows, j->width);
            lfft_copy_plane(below, lfft_crosswise(second), rows, tile, j->width);
        }
        const lfft_plane diagonal = {matrix + row * (down + along), down, along};
        lfft_copy_plane(first, diagonal, rows, rows, j->width);
        lfft_copy_plane(diagonal, lfft_crosswise(first), rows, rows, j->width);
    }
}

/* A divisor near the wanted number leaves no rows over, which spares a pass. */
static size_t choose_panel_rows(size_t rows, size_t columns, size_t width) {
    if (rows * columns * width <= PANEL_BYTES) {
        return rows;
    }
    const size_t run =
        lfft_most(SHORTEST_RUN_BYTES, lfft_least(PANEL_BYTES / columns, LONGEST_RUN_BYTES));
    const size_t wanted = lfft_most(1, run / width);
    for (size_t tried = wanted + wanted / 2; 2 * tried > wanted; tried--) {
        if (rows % tried == 0) {
            return tried;
        }
    }
    return lfft_least(wanted, rows);
}

static cutting cut_up(const lfft_matrices *m) {
    const size_t width = lfft_least(m->width, LONGEST_RUN_BYTES);
    cutting c = {.rows = lfft_most(m->rows, m->columns),
                 .columns = lfft_least(m->rows, m->columns)};
    c.panel_rows = choose_panel_rows(c.rows, c.columns, width);
    c.panels = c.rows / c.panel_rows;
    c.held_row_bytes = c.columns * width;
    if (c.held_row_bytes >= PADDED_ROW_BYTES) {
        c.held_row_bytes = lfft_odd_lines(c.held_row_bytes);
    }
    c.panel_bytes = c.panel_rows > 1 ? c.panel_rows * c.held_row_bytes : width;
    c.worker_bytes =
        lfft_round_up(c.panel_bytes + c.panels * c.columns / CHAR_BIT + 1, LFFT_LINE_BYTES);
    return c;
}

static bool is_tall(const job *j) {
    return j->matrices->rows > j->matrices->columns;
}

static lfft_plane held_panel(const job *j, char *scratch) {
    return (lfft_plane){scratch, (ptrdiff_t)j->cut.held_row_bytes, (ptrdiff_t)j->width};
}

/* Toward the first if the matrix is tall, and otherwise from it. */
static void transfer(const job *j, lfft_plane a, lfft_plane b, size_t outer, size_t inner) {
    lfft_copy_plane(is_tall(j) ? a : b, is_tall(j) ? b : a, outer, inner, j->width);
}

/* The rows from `first` on, as the tall matrix has them. */
static void transfer_rows(const job *j, char *matrix, size_t first, size_t count, char *scratch) {
    const ptrdiff_t pitch = j->matrices->pitch, row_step = (ptrdiff_t)j->cut.columns * pitch;
    transfer(j, held_panel(j, scratch),
             (lfft_plane){matrix + (ptrdiff_t)first * row_step, row_step, pitch}, count,
             j->cut.columns);
}

static void transpose_panel(const job *j, char *matrix, size_t index, char *scratch) {
    const size_t rows = j->cut.panel_rows, columns = j->cut.columns;
    const ptrdiff_t pitch = j->matrices->pitch;
    const lfft_plane runs = {matrix + (ptrdiff_t)(index * rows * columns) * pitch,
                             (ptrdiff_t)rows * pitch, pitch};
    if (is_tall(j)) {
        transfer_rows(j, matrix, index * rows, rows, scratch);
    }
    transfer(j, runs, lfft_crosswise(held_panel(j, scratch)), columns, rows);
    if (!is_tall(j)) {
        transfer_rows(j, matrix, index * rows, rows, scratch);
    }
}

static void prefetch(const char *run, size_t bytes) {
    for (size_t at = 0; at < lfft_least(bytes, TILE_ROW_BYTES); at += LFFT_LINE_BYTES) {
        __builtin_prefetch(run + at, 1);
    }
}

/* Transposes a matrix of runs. Each place is filled from the one whose run belongs there. */
static void follow_cycles(const job *j, char *matrix, char *scratch) {
    const size_t length = j->cut.panel_rows, count = j->cut.panels * j->cut.columns;
    const size_t rows = is_tall(j) ? j->cut.panels : j->cut.columns, columns = count / rows;
    const ptrdiff_t pitch = j->matrices->pitch;
    const size_t step = length * (size_t)pitch;
    const lfft_plane held = {scratch, 0, (ptrdiff_t)j->width};
    unsigned char *marks = memset(scratch + j->cut.panel_bytes, 0, count / CHAR_BIT + 1);
    for (size_t start = 1; start < count - 1; start++) {
        if ((marks[start / CHAR_BIT] >> start % CHAR_BIT & 1) != 0) {
            continue;
        }
        lfft_plane to = {matrix + start * step, 0, pitch};
        lfft_copy_plane(held, to, 1, length, j->width);
        for (size_t from = start % rows * columns + start / rows, next; from != start;
             from = next) {
            next = from % rows * columns + from / rows;
            prefetch(matrix + next * step, step);
            marks[from / CHAR_BIT] |= (unsigned char)(1U << from % CHAR_BIT);
            lfft_copy_plane(to, (lfft_plane){matrix + from * step, 0, pitch}, 1, length, j->width);
            to.first = matrix + from * step;
        }
        lfft_copy_plane(to, held, 1, length, j->width);
    }
}

/* The two may overlap. */
static void move_entries(const job *j, char *to, char *from, size_t count) {
    const ptrdiff_t pitch = j->matrices->pitch, last = (ptrdiff_t)(count - 1) * pitch;
    if (pitch == (ptrdiff_t)j->width) {
        memmove(to, from, count * j->width);
    } else if (to < from) {
        lfft_copy_plane((lfft_plane){to, 0, pitch}, (lfft_plane){from, 0, pitch}, 1, count,
                        j->width);
    } else if (to > from) {
        lfft_copy_plane((lfft_plane){to + last, 0, -pitch}, (lfft_plane){from + last, 0, -pitch}, 1,
                        count, j->width);
    }
}

/* Spreads the wide matrix's rows to make room for the ends that they lack, or the reverse. */
static void move_leftovers(const job *j, char *matrix, char *scratch) {
    const size_t columns = j->cut.columns, whole = j->cut.panels * j->cut.panel_rows;
    const size_t left = j->cut.rows - whole, pitch = (size_t)j->matrices->pitch;
    const lfft_plane ends = {matrix + whole * pitch, (ptrdiff_t)(j->cut.rows * pitch),
                             (ptrdiff_t)pitch};
    if (is_tall(j)) {
        transfer_rows(j, matrix, whole, left, scratch);
        for (size_t row = columns - 1; row > 0; row--) {
            move_entries(j, matrix + row * j->cut.rows * pitch, matrix + row * whole * pitch,
                         whole);
        }
    }
    transfer(j, ends, lfft_crosswise(held_panel(j, scratch)), columns, left);
    if (!is_tall(j)) {
        for (size_t row = 1; row < columns; row++) {
            move_entries(j, matrix + row * whole * pitch, matrix + row * j->cut.rows * pitch,
                         whole);
        }
        transfer_rows(j, matrix, whole, left, scratch);
    }
}

static void transpose_panels(void *context, size_t begin, size_t end, int worker) {
    const job *j = context;
    for (size_t index = begin; index < end; index++) {
        transpose_panel(j, j->array, index, j->scratch + (size_t)worker * j->cut.worker_bytes);
    }
}

/* The job's array is the matrix. */
static void transpose_oblong(job *j, int team) {
    const bool has_leftovers = j->cut.panels * j->cut.panel_rows < j->cut.rows;
    for (int i = 0; i < 3; i++) {
        const int step = is_tall(j) ? i : 2 - i;
        if (step == 0 && j->cut.panel_rows > 1) {
            lfft_run_ranges(team, j->cut.panels, 0, 1, transpose_panels, j);
        } else if (step == 1 && j->cut.panels > 1) {
            follow_cycles(j, j->array, j->scratch);
        } else if (step == 2 && has_leftovers) {
            move_leftovers(j, j->array, j->scratch);
        }
    }
}

static void transpose_own_oblongs(void *context, size_t begin, size_t end, int worker) {
    const job *all = context;
    job j = *all;
    j.scratch += (size_t)worker * j.cut.worker_bytes;
    for (size_t index = begin; index < end; index++) {
        j.array = matrix_at(all, index);
        transpose_oblong(&j, 1);
    }
}

static int workers_for(const lfft_matrices *m, const cutting *cut, int team) {
    const size_t bytes = count_matrices(m) * m->rows * m->columns * m->width;
    return (int)lfft_least((size_t)team, lfft_most(2, bytes / SCRATCH_SHARE / cut->worker_bytes));
}

size_t lfft_transpose_scratch_bytes(const lfft_matrices *matrices, int team) {
    if (matrices->rows == matrices->columns) {
        return 0;
    }
    const cutting cut = cut_up(matrices);
    return (size_t)workers_for(matrices, &cut, team) * cut.worker_bytes;
}

static void transpose_pieces(job j, int team) {
    const lfft_matrices *m = j.matrices;
    const size_t count = count_matrices(m);
    if (m->rows == m->columns) {
        j.tile =
            lfft_least(lfft_least(m->rows, MOST_TILE_ROWS), lfft_most(1, TILE_ROW_BYTES / j.width));
        /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a matrix has rows. */
        lfft_run_ranges(team, count * ((m->rows - 1) / j.tile + 1), 0, 1, exchange_tiles, &j);
        return;
    }
    j.cut = cut_up(m);
    team = workers_for(m, &j.cut, team);
    if (count >= (size_t)team) {
        lfft_run_ranges(team, count, 0, 1, transpose_own_oblongs, &j);
        return;
    }
    job one = j;
    for (size_t index = 0; index < count; index++) {
        one.array = matrix_at(&j, index);
        transpose_oblong(&one, team);
    }
}

void lfft_transpose(const lfft_matrices *matrices, char *array, int team, char *scratch) {
    for (size_t done = 0; done < matrices->width; done += LONGEST_RUN_BYTES) {
        const size_t width = lfft_least(matrices->width - done, LONGEST_RUN_BYTES);
        transpose_pieces(
            (job){.matrices = matrices, .array = array + done, .scratch = scratch, .width = width},
            team);
    }
}
