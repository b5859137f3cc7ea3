#include "readers/cube.h"

#include "readers/channel.h"
#include "support/memory.h"
#include "support/message.h"

#include <math.h>
#include <string.h>

enum { BOX_CELLS = 1 << 20, Q_BATCH = 512, LEAST_FETCH = 512 };

static size_t storage_axis(const cube *c, size_t axis) {
    return c->rec->shape.fortran_order ? c->rank - 1 - axis : axis;
}

void cube_init(cube *c, recording *rec, bool is_double) {
    *c = (cube){.rec = rec, .rank = rec->shape.rank, .is_double = is_double, .parts = 2};
    uint64_t stride = 1;
    for (size_t axis = c->rank; axis-- > 0;) {
        c->size[axis] = rec->shape.size[storage_axis(c, axis)];
        c->file_stride[axis] = stride;
        stride *= c->size[axis];
    }
}

void cube_free(cube *c) {
    free(c->cells);
    c->cells = NULL;
}

bool cube_find_axis(const cube *c, const char *option, int64_t number, size_t *axis) {
    if (!resolve_axis(c->rec, option, number, axis)) {
        return false;
    }
    *axis = storage_axis(c, *axis);
    return true;
}

void cube_fold(cube *c, size_t axis) {
    uint64_t sheets = 1;
    for (size_t slower = 0; slower < axis; slower++) {
        sheets *= c->size[slower];
    }
    uint64_t rows = c->size[axis];
    uint64_t columns = c->file_stride[axis];
    c->rank = 3;
    memcpy(c->size, (uint64_t[]){sheets, rows, columns}, c->rank * sizeof *c->size);
    memcpy(c->file_stride, (uint64_t[]){rows * columns, columns, 1}, c->rank * sizeof *c->size);
}

void cube_crop(cube *c, size_t axis, uint64_t start, uint64_t count) {
    c->first += start * c->file_stride[axis];
    c->size[axis] = count;
}

void cube_pair_axis(cube *c, size_t axis) {
    c->size[axis] = 1;
    /* A decoder gives one number of each channel or none, which pairs need not line up with. */
    if (c->file_stride[axis] > 1 || (c->rec->decoder && c->rec->channels > 1)) {
        c->q_offset = c->file_stride[axis];
        return;
    }
    /* Neighbours are complex values as they lie. */
    c->rec->format.is_complex = true;
    c->rec->values /= 2;
    c->rec->channels = 1;
    c->first /= 2;
    for (size_t slower = 0; slower < axis; slower++) {
        c->file_stride[slower] /= 2;
    }
}

lfft_sample_type cube_use_samples(cube *c, double *gain) {
    const sample_format *format = &c->rec->format;
    bool in_order = !format->big_endian && !format->lacks_sign && c->q_offset == 0;
    size_t real = c->is_double ? sizeof(double) : sizeof(float);
    bool shorts = in_order && !c->is_double && format->kind == KIND_SIGNED &&
                  format->bytes == sizeof(int16_t);
    bool floats = in_order && format->kind == KIND_FLOAT && format->bytes == real;
    c->as_stored = shorts || floats;
    c->parts = format->is_complex || c->q_offset > 0 ? 2 : 1;
    double scale = shorts ? format->scale * -INT16_MIN : 1;
    *gain = scale * scale;
    if (shorts) {
        return c->parts == 2 ? LFFT_SAMPLE_CI16 : LFFT_SAMPLE_RI16;
    }
    if (c->is_double) {
        return c->parts == 2 ? LFFT_SAMPLE_CF64 : LFFT_SAMPLE_RF64;
    }
    return c->parts == 2 ? LFFT_SAMPLE_CF32 : LFFT_SAMPLE_RF32;
}

void cube_hold(cube *c, size_t axis, uint64_t room) {
    c->held[axis] = true;
    c->room[axis] = room;
}

void cube_allocate(cube *c) {
    uint64_t spare = BOX_CELLS;
    for (size_t axis = 0; axis < c->rank; axis++) {
        spare /= c->held[axis] ? c->room[axis] : 1;
    }
    /* The fastest axes get the spare room, which makes the reads long. */
    c->cell_count = 1;
    for (size_t axis = c->rank; axis-- > 0;) {
        if (!c->held[axis]) {
            c->room[axis] = larger(1, smaller(c->size[axis], spare));
            spare /= c->room[axis];
        }
        c->stride[axis] = c->cell_count;
        c->cell_count *= c->room[axis];
    }
    c->cells = allocate(c->cell_count, cube_cell_bytes(c));
}

static bool advance(cube *c, size_t axis) {
    c->corner[axis] += c->room[axis];
    c->corner[axis] = c->corner[axis] < c->size[axis] ? c->corner[axis] : 0;
    return c->corner[axis] > 0;
}

bool cube_next_box(cube *c) {
    for (size_t axis = c->rank; axis-- > 0;) {
        if (axis != c->outermost && advance(c, axis)) {
            return true;
        }
    }
    return advance(c, c->outermost);
}

bool cube_box_ends_slab(const cube *c) {
    bool ends = true;
    for (size_t axis = 0; axis < c->rank; axis++) {
        ends = ends && (axis == c->outermost || c->corner[axis] + c->room[axis] >= c->size[axis]);
    }
    return ends;
}

uint64_t cube_filled(const cube *c, size_t axis) {
    return smaller(c->room[axis], c->size[axis] - c->corner[axis]);
}

static void *cell_after(const cube *c, void *cells, uint64_t count) {
    return (char *)cells + count * cube_cell_bytes(c);
}

typedef struct run_walk {
    size_t outer_axes;
    size_t length;
    cube_run_visitor *visit;
    void *context;
} run_walk;

static bool walk_runs(const cube *c, const run_walk *walk, size_t axis, uint64_t first,
                      void *cells) {
    if (axis == walk->outer_axes) {
        return walk->visit(walk->context, first, cells, walk->length);
    }
    bool ok = true;
    for (uint64_t i = 0; ok && i < cube_filled(c, axis); i++) {
        ok = walk_runs(c, walk, axis + 1, first + i * c->file_stride[axis],
                       cell_after(c, cells, i * c->stride[axis]));
    }
    return ok;
}

bool cube_visit_runs(const cube *c, cube_run_visitor *visit, void *context) {
    run_walk walk = {c->rank, 1, visit, context};
    while (walk.outer_axes > 0 && c->file_stride[walk.outer_axes - 1] == walk.length &&
           c->stride[walk.outer_axes - 1] == walk.length) {
        walk.length *= cube_filled(c, --walk.outer_axes);
    }
    uint64_t first = c->first;
    for (size_t axis = 0; axis < c->rank; axis++) {
        first += c->corner[axis] * c->file_stride[axis];
    }
    return walk_runs(c, &walk, 0, first, c->cells);
}

static bool walk_slices(const cube *c, size_t axis, void *cells, cube_slice_visitor *visit,
                        void *context) {
    if (axis == c->rank) {
        return visit(context, cells);
    }
    uint64_t count = c->held[axis] ? 1 : cube_filled(c, axis);
    bool ok = true;
    for (uint64_t i = 0; ok && i < count; i++) {
        ok = walk_slices(c, axis + 1, cell_after(c, cells, i * c->stride[axis]), visit, context);
    }
    return ok;
}

bool cube_visit_slices(const cube *c, cube_slice_visitor *visit, void *context) {
    return walk_slices(c, 0, c->cells, visit, context);
}

void cube_widen_slices(cube *c, size_t axis) {
    c->held[axis] = true;
}

static void store_values(const cube *c, const uint8_t *bytes, size_t count, void *cells) {
    if (c->as_stored) {
        memcpy(cells, bytes, count * cube_cell_bytes(c));
    } else if (c->is_double) {
        decode_doubles(&c->rec->format, bytes, 1, count, c->parts, cells);
    } else {
        decode_floats(&c->rec->format, bytes, 1, count, c->parts, cells);
    }
}

static void store_q(const cube *c, const uint8_t *bytes, size_t count, void *cells) {
    const sample_format *format = &c->rec->format;
    for (size_t done = 0; done < count; done += Q_BATCH) {
        double q[Q_BATCH];
        size_t size = smaller(Q_BATCH, count - done);
        decode_doubles(format, bytes + done * format->bytes, 1, size, 1, q);
        for (size_t i = 0; i < size; i++) {
            if (c->is_double) {
                ((double *)cells)[2 * (done + i) + 1] = q[i];
            } else {
                ((float *)cells)[2 * (done + i) + 1] = (float)q[i];
            }
        }
    }
}

/* A box that holds part of the fastest axis has many short runs, too many for a read each. */
static bool fetch(cube *c, uint64_t first, size_t count, const uint8_t **bytes, size_t *got) {
    if (first - c->fetched.first >= c->fetched.count) {
        uint64_t wanted = smaller(larger(count, LEAST_FETCH), c->rec->values - first);
        c->fetched.first = first;
        if (!recording_fetch(c->rec, first, wanted, &c->fetched.bytes, &c->fetched.count)) {
            return false;
        }
    }
    size_t skipped = first - c->fetched.first;
    *bytes = c->fetched.bytes + skipped * value_bytes(&c->rec->format);
    *got = smaller(count, c->fetched.count - skipped);
    return true;
}

static bool fetch_run(cube *c, uint64_t first, void *cells, size_t count,
                      void (*store)(const cube *, const uint8_t *, size_t, void *)) {
    for (size_t done = 0, got = 0; done < count; done += got) {
        const uint8_t *bytes;
        if (!fetch(c, first + done, count - done, &bytes, &got)) {
            return false;
        }
        store(c, bytes, got, cell_after(c, cells, done));
    }
    return true;
}

static bool load_run(void *context, uint64_t first, void *cells, size_t count) {
    cube *c = context;
    c->loaded += count;
    return fetch_run(c, first, cells, count, store_values) &&
           (c->q_offset == 0 || fetch_run(c, first + c->q_offset, cells, count, store_q));
}

bool cube_load_box(cube *c) {
    double total = 1;
    for (size_t axis = 0; axis < c->rank; axis++) {
        total *= (double)c->size[axis];
    }
    show_progress((double)c->loaded, is_arriving(c->rec) ? 0 : total);
    return cube_visit_runs(c, load_run, c);
}

typedef struct scaling {
    const cube *cube;
    int exponent;
} scaling;

/* From the bits, which vectorises. Infinities and NaNs wrap round to 0. */
static inline int top_exponent(const void *numbers, size_t count, size_t bytes, int exponent_bits) {
    int mask = (1 << exponent_bits) - 1;
    int top = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t high;
        memcpy(&high, (const char *)numbers + (i + 1) * bytes - sizeof high, sizeof high);
        int next = ((int)(high >> (31 - exponent_bits)) + 1) & mask;
        top = next > top ? next : top;
    }
    return top - 1 - mask / 2;
}

static bool measure_run(void *context, uint64_t first, void *cells, size_t count) {
    (void)first;
    scaling *s = context;
    count *= s->cube->parts;
    int top = s->cube->is_double ? top_exponent(cells, count, sizeof(double), 11)
                                 : top_exponent(cells, count, sizeof(float), 8);
    s->exponent = top > s->exponent ? top : s->exponent;
    return true;
}

static bool scale_run(void *context, uint64_t first, void *cells, size_t count) {
    (void)first;
    const scaling *s = context;
    double factor = ldexp(1, s->exponent);
    for (size_t i = 0; i < count * s->cube->parts; i++) {
        if (s->cube->is_double) {
            ((double *)cells)[i] *= factor;
        } else {
            ((float *)cells)[i] = (float)(((float *)cells)[i] * factor);
        }
    }
    return true;
}

double cube_normalise_box(cube *c) {
    /* The largest number is to be near 2^AIM. A double has more digits below that to keep. */
    enum { AIM = 40, MOST = 48, LEAST_FLOAT = -24, LEAST_DOUBLE = -4, WIDEST_SHIFT = 1000 };
    if (c->as_stored && c->rec->format.kind != KIND_FLOAT) {
        return 1;
    }
    scaling s = {c, AIM - WIDEST_SHIFT};
    cube_visit_runs(c, measure_run, &s);
    if (s.exponent <= MOST && s.exponent >= (c->is_double ? LEAST_DOUBLE : LEAST_FLOAT)) {
        return 1;
    }
    s.exponent = AIM - s.exponent;
    cube_visit_runs(c, scale_run, &s);
    return ldexp(1, -s.exponent);
}
