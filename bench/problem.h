/* A batch of transforms, described apart from any library, and the buffers that all cases share. */
#ifndef BENCH_PROBLEM_H
#define BENCH_PROBLEM_H

#include <lfft/grid.h>

#define KIB ((size_t)1024)
#define MIB (1024 * KIB)

typedef enum layout {
    LAYOUT_ROWS,
    LAYOUT_COLUMNS,
    LAYOUT_SPLIT,   /* columns, with the plane of imaginary parts after that of real parts */
    LAYOUT_STRIDED, /* one complex signal along the last axis of a cube of 36 */
    LAYOUT_GRID,    /* one 3-D transform of x[60][48][36], whose product is n */
    LAYOUT_CUBE,    /* one 3-D transform of x[n][n][n] */
    LAYOUT_BLOCKS   /* real-to-real 2-D transforms of x[count][n][n] */
} layout;

enum { GRID_RANK = 3, GRID_POINTS = 60 * 48 * 36 };

typedef struct problem {
    size_t n;
    size_t count;
    lfft_kind kind;
    lfft_precision precision;
    layout layout;
    bool in_place; /* in the output buffer */
    size_t offset; /* of both buffers from a page boundary, in bytes */
    bool scaled;   /* by 1/n */
    bool threaded; /* on up to two threads */
} problem;

/* Where one side of a problem lies. Only a strided signal, and real rows in place, have gaps. */
typedef struct side {
    char *data;
    char *imaginary; /* NULL unless split */
    size_t bytes;
    size_t stride; /* in elements */
    size_t dist;
} side;

static inline bool is_grid(const problem *p) {
    return p->layout >= LAYOUT_GRID;
}

/* A packed grid's axes, in C order, with their strides spelt out. */
void problem_axes(const problem *p, lfft_axis axes[GRID_RANK]);

/* The samples of one transform, of any rank. */
size_t problem_points(const problem *p);

side problem_input(const problem *p);
side problem_output(const problem *p);

/* Input and output together. */
size_t problem_bytes(const problem *p);

size_t scalar_bytes(lfft_precision precision);
const char *precision_name(lfft_precision precision);

/* The batch nearest to `bytes` whose scalars fill an odd number of cache lines, so that no column
 * stride is a large power of two. */
size_t count_for_bytes(problem p, size_t bytes);

bool problem_equal(const problem *a, const problem *b);

typedef enum buffer_role { BUFFER_INPUT, BUFFER_OUTPUT, BUFFER_EXPECTED, BUFFER_ROLES } buffer_role;

/* Each buffer starts a page. Only the pages that a case touches take memory. */
#define BUFFER_BYTES (512 * MIB)
bool buffers_create(void);
void buffers_destroy(void);
char *buffer(buffer_role role);

/* The same values at every call, uniform in [-1, 1). */
void fill_scalars(void *data, size_t bytes, lfft_precision precision);
void fill_int16(int16_t *data, size_t count);

static inline double scalar_at(const void *data, size_t i, lfft_precision precision) {
    return precision == LFFT_F32 ? ((const float *)data)[i] : ((const double *)data)[i];
}

/* Between `factor` times a, and b. NaN if either holds one. */
double largest_difference(const void *a, double factor, const void *b, size_t bytes,
                          lfft_precision precision);

#endif
