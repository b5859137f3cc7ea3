#include "readers/cube.h"

#include "readers/channel.h"
#include "support/memory.h"
#include "support/message.h"

enum { BOX_CELLS = 1 << 20 };

static size_t storage_axis(const cube *c, size_t axis) {
    return c->rec->shape.fortran_order ? c->rank - 1 - axis : axis;
}

void cube_init(cube *c, recording *rec, bool is_double) {
    *c = (cube){.rec = rec, .rank = rec->shape.rank, .is_double = is_double};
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

void cube_crop(cube *c, size_t axis, uint64_t start, uint64_t count) {
    c->first += start * c->file_stride[axis];
    c->size[axis] = count;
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

bool cube_next_box(cube *c) {
    for (size_t axis = c->rank; axis-- > 0;) {
        c->corner[axis] += c->room[axis];
        if (c->corner[axis] < c->size[axis]) {
            return true;
        }
        c->corner[axis] = 0;
    }
    return false;
}

static uint64_t filled(const cube *c, size_t axis) {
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
    for (uint64_t i = 0; ok && i < filled(c, axis); i++) {
        ok = walk_runs(c, walk, axis + 1, first + i * c->file_stride[axis],
                       cell_after(c, cells, i * c->stride[axis]));
    }
    return ok;
}

bool cube_visit_runs(const cube *c, cube_run_visitor *visit, void *context) {
    run_walk walk = {c->rank, 1, visit, context};
    while (walk.outer_axes > 0 && c->file_stride[walk.outer_axes - 1] == walk.length &&
           c->stride[walk.outer_axes - 1] == walk.length) {
        walk.length *= filled(c, --walk.outer_axes);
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
    uint64_t count = c->held[axis] ? 1 : filled(c, axis);
    bool ok = true;
    for (uint64_t i = 0; ok && i < count; i++) {
        ok = walk_slices(c, axis + 1, cell_after(c, cells, i * c->stride[axis]), visit, context);
    }
    return ok;
}

bool cube_visit_slices(const cube *c, cube_slice_visitor *visit, void *context) {
    return walk_slices(c, 0, c->cells, visit, context);
}

static bool load_run(void *context, uint64_t first, void *cells, size_t count) {
    cube *c = context;
    for (size_t done = 0, got = 0; done < count; done += got) {
        const uint8_t *bytes;
        if (!recording_fetch(c->rec, first + done, count - done, &bytes, &got)) {
            return false;
        }
        if (c->is_double) {
            decode_doubles(&c->rec->format, bytes, 1, got, 2, cell_after(c, cells, done));
        } else {
            decode_floats(&c->rec->format, bytes, 1, got, 2, cell_after(c, cells, done));
        }
    }
    c->loaded += count;
    return true;
}

bool cube_load_box(cube *c) {
    double total = 1;
    for (size_t axis = 0; axis < c->rank; axis++) {
        total *= (double)c->size[axis];
    }
    show_progress((double)c->loaded, total);
    return cube_visit_runs(c, load_run, c);
}
