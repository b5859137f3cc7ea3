/* Matrices of every proportion, between guard pages and with canaries in their gaps. */
#include "grid/transpose.h"
#include "support/effort.h"
#include "support/guarded.h"
#include "support/test.h"

#include <string.h>

static uint32_t label(size_t matrix, size_t entry, size_t word) {
    return (uint32_t)(matrix * 0x9e3779b1U + entry * 0x01000193U + word);
}

/* Stores each entry's words, or else checks and wipes them in the transposed matrix. */
static void visit(const lfft_matrices *m, char *array, bool transposed) {
    const size_t row_step =
        m->rows == m->columns ? (size_t)m->row_step : m->rows * (size_t)m->pitch;
    for (size_t matrix = 0; matrix < m->loops[0].n; matrix++) {
        for (size_t entry = 0; entry < m->rows * m->columns; entry++) {
            const size_t row = entry / m->columns, column = entry % m->columns;
            const size_t at = transposed ? column * row_step + row * (size_t)m->pitch
                                         : row * (size_t)m->row_step + column * (size_t)m->pitch;
            uint32_t *words = (uint32_t *)(array + matrix * (size_t)m->loops[0].step + at);
            for (size_t word = 0; word < m->width / sizeof *words; word++) {
                if (transposed && words[word] != label(matrix, entry, word)) {
                    fail_msg("%zu x %zu of %zu bytes: entry %zu", m->rows, m->columns, m->width,
                             entry);
                }
                words[word] = transposed ? 0x01010101U * CANARY : label(matrix, entry, word);
            }
        }
    }
}

static void check(size_t rows, size_t columns, size_t width, rng *random) {
    lfft_matrices m = {.rows = rows, .columns = columns, .width = width, .loop_count = 1};
    m.pitch = (ptrdiff_t)(width + (rng_one_in(random, 3) ? 4 : 0));
    m.row_step = m.pitch * (ptrdiff_t)(columns + (rows == columns ? rng_below(random, 3) : 0));
    m.loops[0].n = 1 + rng_below(random, 2);
    m.loops[0].step = m.row_step * (ptrdiff_t)rows + 4;
    const int team = 1 + (int)rng_below(random, 3);
    guarded array = guarded_create(m.loops[0].n * (size_t)m.loops[0].step, GUARD_START, 0);
    guarded scratch = guarded_create(lfft_transpose_scratch_bytes(&m, team), GUARD_END, 0);
    visit(&m, array.data, false);
    lfft_transpose(&m, array.data, team, scratch.data);
    visit(&m, array.data, true);
    assert_true(guarded_is_blank(&array));
    guarded_destroy(&array);
    guarded_destroy(&scratch);
}

static const size_t widths[] = {4, 8, 12, 16, 24, 200, 1000, 4096, 9000};

static void small_matrices(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t trial = 0; trial < 20 + effort_scaled(200); trial++) {
        const size_t width = widths[trial % COUNT_OF(widths)], most = width < 1000 ? 70 : 6;
        const size_t rows = 2 + rng_below(&random, most);
        check(rows, rng_one_in(&random, 2) ? rows : 2 + rng_below(&random, most), width, &random);
    }
}

/* These take several panels. A prime leaves rows over. */
static void large_matrices(void **state) {
    (void)state;
    rng random = rng_stream(2);
    static const size_t shapes[][3] = {{1009, 157, 4}, {1024, 96, 8}, {20011, 3, 16},
                                       {401, 400, 16}, {509, 60, 24}, {307, 11, 200},
                                       {53, 12, 1000}, {17, 9, 4096}, {23, 6, 9000}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        check(shapes[i][0], shapes[i][1], shapes[i][2], &random);
        check(shapes[i][1], shapes[i][0], shapes[i][2], &random);
    }
}

static void scratch_is_small_beside_a_large_matrix(void **state) {
    (void)state;
    static const size_t shapes[][2] = {
        {2, 1 << 25}, {1 << 25, 2}, {8191, 8209}, {1 << 14, 1 << 12}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        const lfft_matrices m = {shapes[i][0], shapes[i][1],   16, 16 * (ptrdiff_t)shapes[i][1],
                                 16,           .loop_count = 0};
        assert_in_range(lfft_transpose_scratch_bytes(&m, 1), 1, 4 << 20);
        assert_in_range(lfft_transpose_scratch_bytes(&m, 256), 1, (1 << 30) / 63);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(small_matrices),
                                       cmocka_unit_test(large_matrices),
                                       cmocka_unit_test(scratch_is_small_beside_a_large_matrix)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
