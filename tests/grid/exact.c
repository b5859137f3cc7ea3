#include "grid/exact.h"

#include "support/dft.h"
#include "support/test.h"

#include <math.h>

/* Complex values in C order. */
typedef struct {
    long double *pairs;
    size_t lengths[LFFT_MAX_RANK];
    size_t count;
} array;

/* Signal `index` of `count`, whose samples are `inner` elements apart, in a length of its own. */
static size_t position(size_t index, size_t sample, size_t length, size_t inner) {
    return 2 * ((index / inner * length + sample) * inner + index % inner);
}

/* Bins that the input lacks are the conjugates of those that it has. */
static long double *gather(const array *a, int axis, size_t n, size_t inner) {
    const size_t length = a->lengths[axis], signals = a->count / length;
    long double *rows = must_allocate(2 * n * signals, sizeof *rows);
    for (size_t i = 0; i < n * signals; i++) {
        const size_t sample = i % n < length ? i % n : n - i % n;
        const long double *pair = a->pairs + position(i / n, sample, length, inner);
        rows[2 * i] = pair[0];
        rows[2 * i + 1] = i % n < length ? pair[1] : -pair[1];
    }
    return rows;
}

static void transform_axis(array *a, const grid *g, int axis) {
    const size_t n = g->axes[axis].n, kept = grid_length(g, axis, OUTPUT);
    const size_t signals = a->count / a->lengths[axis];
    size_t inner = 1;
    for (int later = axis + 1; later < g->spec.rank; later++) {
        inner *= a->lengths[later];
    }
    long double *rows = gather(a, axis, n, inner);
    long double *bins = must_allocate(2 * n * signals, sizeof *bins);
    const bool forward = g->spec.kind == LFFT_C2C_FORWARD || g->spec.kind == LFFT_R2C;
    reference_dft(n, forward ? -1 : 1, signals, rows, bins);
    for (size_t i = 0; i < kept * signals; i++) {
        for (size_t part = 0; part < 2; part++) {
            rows[position(i / kept, i % kept, kept, inner) + part] =
                bins[2 * (i / kept * n + i % kept) + part];
        }
    }
    free(bins);
    free(a->pairs);
    a->pairs = rows;
    a->lengths[axis] = kept;
    a->count = kept * signals;
}

static array array_of(const grid *g, const double *input) {
    array a = {.count = grid_elements(g, INPUT)};
    a.pairs = must_allocate(2 * a.count, sizeof *a.pairs);
    const size_t parts = grid_parts(g, INPUT);
    for (size_t i = 0; i < parts * a.count; i++) {
        a.pairs[2 / parts * i] = input[i];
    }
    for (int axis = 0; axis < g->spec.rank; axis++) {
        a.lengths[axis] = grid_length(g, axis, INPUT);
    }
    return a;
}

/* The axes' errors add as independent ones do, and a scale is rounded and applied. */
void assert_grid_is_exact(const grid *g, const double *input, const double *output) {
    array a = array_of(g, input);
    double variance = g->spec.scale != 0 ? 4 : 0;
    for (int axis = 0; axis < g->spec.rank; axis++) {
        if (!g->axes[axis].batch) {
            const size_t n = g->axes[axis].n;
            transform_axis(&a, g, axis);
            variance += (n == 1 || lfft_next_length(n) == n ? 4 : 16) * log2((double)n);
        }
    }
    const size_t parts = grid_parts(g, OUTPUT);
    long double error = 0, power = 0;
    for (size_t i = 0; i < parts * a.count; i++) {
        const long double exact = a.pairs[2 / parts * i] * (g->spec.scale != 0 ? g->spec.scale : 1);
        error += (output[i] - exact) * (output[i] - exact);
        power += exact * exact;
    }
    free(a.pairs);
    const double unit = g->spec.precision == LFFT_F32 ? 0x1p-24 : 0x1p-53;
    if (!(error <= variance * unit * unit * power)) {
        print_grid(g);
        fail_msg("the error is %g units", (double)sqrtl(error / power) / unit);
    }
}
