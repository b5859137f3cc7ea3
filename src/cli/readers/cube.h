/* An array of any size, visited one box at a time. A box holds the whole of the axes to be
 * transformed and as much of the others as fits. Axes are in storage order, slowest first. */
#ifndef CLI_CUBE_H
#define CLI_CUBE_H

#include "readers/recording.h"

#include <lfft/spectrum.h>

typedef struct cube {
    recording *rec;
    size_t rank;
    uint64_t size[MAX_AXES];
    uint64_t file_stride[MAX_AXES];
    uint64_t first; /* the value at which the cube starts */
    bool held[MAX_AXES];
    size_t outermost;  /* the axis along which boxes advance last */
    uint64_t q_offset; /* values from an I to its Q where they lie apart, or 0 */

    uint64_t corner[MAX_AXES]; /* of the present box */
    uint64_t room[MAX_AXES];   /* the box's full size; a box at an edge fills less */
    uint64_t stride[MAX_AXES];
    uint64_t cell_count;
    bool is_double;
    bool as_stored; /* cells are the file's values, and not floats or doubles */
    size_t parts;   /* of a cell: 2 unless cube_use_samples leaves it real */
    void *cells;
    uint64_t loaded;
    struct {
        const uint8_t *bytes;
        uint64_t first;
        size_t count;
    } fetched; /* the values last read, which may hold the next runs too */
} cube;

/* From rec->shape. */
void cube_init(cube *c, recording *rec, bool is_double);
void cube_free(cube *c);

/* Finds the axis that `option` names, as NumPy counts them. */
bool cube_find_axis(const cube *c, const char *option, int64_t number, size_t *axis);

/* Merges the axes before this one into one, and those after it. The cube must be whole. */
enum { SHEETS, ROWS, COLUMNS };
void cube_fold(cube *c, size_t axis);

/* Narrows an axis to `count` elements from `start`. */
void cube_crop(cube *c, size_t axis, uint64_t start, uint64_t count);

/* Makes complex values of real ones, whose I and Q lie along an axis of 2. That becomes 1. */
void cube_pair_axis(cube *c, size_t axis);

/* Makes the cells samples of the type returned, converting them only if it must. The power that
 * the library finds in them is to be multiplied by *gain. */
lfft_sample_type cube_use_samples(cube *c, double *gain);

/* Keeps `room` elements of the axis in each box, usually all. Then call cube_allocate. */
void cube_hold(cube *c, size_t axis, uint64_t room);
void cube_allocate(cube *c);

bool cube_load_box(cube *c);

/* Scales the box exactly, if that is needed for its powers to fit a float. Returns the factor that
 * undoes it. */
double cube_normalise_box(cube *c);

/* The elements of an axis in the present box. */
uint64_t cube_filled(const cube *c, size_t axis);

/* Whether the next box lies further along the outermost axis, or there is none. */
bool cube_box_ends_slab(const cube *c);

/* False after the last box. */
bool cube_next_box(cube *c);

/* Visits each stretch of the box that is unbroken both in the file, from value `first`, and in
 * memory. */
typedef bool cube_run_visitor(void *context, uint64_t first, void *cells, size_t count);
bool cube_visit_runs(const cube *c, cube_run_visitor *visit, void *context);

/* Visits the first cell of each slice that spans the held axes. */
typedef bool cube_slice_visitor(void *context, void *cells);
bool cube_visit_slices(const cube *c, cube_slice_visitor *visit, void *context);

/* After cube_allocate: makes a slice span the box along this axis too. */
void cube_widen_slices(cube *c, size_t axis);

static inline size_t cube_cell_bytes(const cube *c) {
    size_t decoded = c->is_double ? sizeof(double) : sizeof(float);
    return c->parts * (c->as_stored ? c->rec->format.bytes : decoded);
}

#endif
