#include "problem.h"

#include <math.h>
#include <stdlib.h>

enum { CACHE_LINE = 64, PAGE = 4096, CUBE_PLANE = 36 * 36 };

static char *buffers[BUFFER_ROLES];

bool buffers_create(void) {
    for (int role = 0; role < BUFFER_ROLES; role++) {
        buffers[role] = aligned_alloc(PAGE, BUFFER_BYTES);
        if (!buffers[role]) {
            return false;
        }
    }
    return true;
}

void buffers_destroy(void) {
    for (int role = 0; role < BUFFER_ROLES; role++) {
        free(buffers[role]);
    }
}

char *buffer(buffer_role role) {
    return buffers[role];
}

size_t scalar_bytes(lfft_precision precision) {
    return precision == LFFT_F32 ? sizeof(float) : sizeof(double);
}

const char *precision_name(lfft_precision precision) {
    return precision == LFFT_F32 ? "f32" : "f64";
}

void problem_axes(const problem *p, lfft_axis axes[GRID_RANK]) {
    static const size_t edges[GRID_RANK] = {60, 48, 36};
    size_t in = 1, out = 1;
    for (int axis = GRID_RANK - 1; axis >= 0; axis--) {
        const bool batch = p->layout == LAYOUT_BLOCKS && axis == 0;
        const size_t n = batch ? p->count : p->layout == LAYOUT_GRID ? edges[axis] : p->n;
        axes[axis] = (lfft_axis){
            .n = n, .in_stride = (ptrdiff_t)in, .out_stride = (ptrdiff_t)out, .batch = batch};
        in *= axis == GRID_RANK - 1 && p->kind == LFFT_C2R ? n / 2 + 1 : n;
        out *= axis == GRID_RANK - 1 && p->kind == LFFT_R2C ? n / 2 + 1 : n;
    }
}

size_t problem_points(const problem *p) {
    return p->layout == LAYOUT_CUBE     ? p->n * p->n * p->n
           : p->layout == LAYOUT_BLOCKS ? p->n * p->n
                                        : p->n;
}

static side problem_side(const problem *p, bool real, buffer_role role) {
    const size_t bins = p->kind == LFFT_R2C || p->kind == LFFT_C2R ? p->n / 2 + 1 : p->n;
    const size_t scalars = real && !p->in_place ? p->n : 2 * bins;
    const bool columns = p->layout == LAYOUT_COLUMNS || p->layout == LAYOUT_SPLIT;
    const size_t row = real ? scalars : bins;
    side s = {
        .data = buffers[role] + p->offset,
        .bytes = scalars * p->count * scalar_bytes(p->precision),
        .stride = columns ? p->count : 1,
        .dist = columns ? 1 : row,
    };
    if (p->layout == LAYOUT_SPLIT) {
        s.imaginary = s.data + s.bytes / 2;
    } else if (p->layout == LAYOUT_STRIDED) {
        s.stride = CUBE_PLANE;
        s.bytes *= CUBE_PLANE;
    } else {
        s.bytes *= problem_points(p) / p->n;
    }
    return s;
}

side problem_input(const problem *p) {
    return problem_side(p, p->kind == LFFT_R2C || p->kind >= LFFT_DCT1,
                        p->in_place ? BUFFER_OUTPUT : BUFFER_INPUT);
}

side problem_output(const problem *p) {
    return problem_side(p, p->kind >= LFFT_C2R, BUFFER_OUTPUT);
}

size_t problem_bytes(const problem *p) {
    return problem_input(p).bytes + problem_output(p).bytes;
}

size_t count_for_bytes(problem p, size_t bytes) {
    p.count = CACHE_LINE / scalar_bytes(p.precision);
    return (bytes / problem_bytes(&p) | 1) * p.count;
}

bool problem_equal(const problem *a, const problem *b) {
    return a->n == b->n && a->count == b->count && a->kind == b->kind &&
           a->precision == b->precision && a->layout == b->layout && a->in_place == b->in_place &&
           a->offset == b->offset;
}

/* Knuth's 64-bit linear congruential generator, whose high bits are good enough for noise. */
static inline double next_uniform(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(int64_t)(*state >> 11) * 0x1p-52 - 1;
}

void fill_scalars(void *data, size_t bytes, lfft_precision precision) {
    uint64_t state = 1;
    const size_t count = bytes / scalar_bytes(precision);
    for (size_t i = 0; i < count; i++) {
        if (precision == LFFT_F32) {
            ((float *)data)[i] = (float)next_uniform(&state);
        } else {
            ((double *)data)[i] = next_uniform(&state);
        }
    }
}

void fill_int16(int16_t *data, size_t count) {
    uint64_t state = 1;
    for (size_t i = 0; i < count; i++) {
        data[i] = (int16_t)(next_uniform(&state) * INT16_MAX);
    }
}

double largest_difference(const void *a, double factor, const void *b, size_t bytes,
                          lfft_precision precision) {
    double largest = 0;
    const size_t count = bytes / scalar_bytes(precision);
    for (size_t i = 0; i < count && !isnan(largest); i++) {
        const double difference =
            fabs(factor * scalar_at(a, i, precision) - scalar_at(b, i, precision));
        if (!(difference <= largest)) {
            largest = difference;
        }
    }
    return largest;
}
