#include "grid/shape.h"

#include "algorithm/lengths.h"
#include "algorithm/real_to_real.h"
#include "layout/layout.h"

/* The longest span in bytes. It exceeds any address space, and leaves room for padded scratch. */
static const size_t max_span = PTRDIFF_MAX / 32;

static bool is_real(lfft_kind kind, lfft_place place) {
    return lfft_is_real_to_real(kind) ||
           (place == LFFT_AT_IN ? kind == LFFT_R2C : place == LFFT_AT_OUT && kind == LFFT_C2R);
}

/* In any other grid the field is not read, since a built program may not have set it. */
static lfft_kind kind_of(const lfft_grid_spec *spec, const lfft_axis *axis) {
    return lfft_is_real_to_real(spec->kind) && axis->kind != 0 ? axis->kind : spec->kind;
}

static lfft_status check_transformed(const lfft_grid_spec *spec, const lfft_axis *axis) {
    const lfft_kind kind = kind_of(spec, axis);
    return kind == spec->kind || (lfft_is_real_to_real(kind) && (unsigned)kind <= LFFT_DHT)
               ? lfft_length_check_for(kind, axis->n)
               : LFFT_ERROR_KIND;
}

static void set_elements(lfft_shape *shape, const lfft_grid_spec *spec) {
    shape->real_bytes = lfft_real_bytes(spec->precision);
    for (lfft_place place = LFFT_AT_IN; place < LFFT_PLACES; place++) {
        const bool real = is_real(spec->kind, place);
        shape->elements[place] = (real || spec->split ? 1 : 2) * shape->real_bytes;
        shape->arrays[place] = spec->split && !real ? 2 : 1;
    }
}

static int last_transformed(const lfft_grid_spec *spec) {
    int axis = spec->rank - 1;
    while (axis >= 0 && spec->axes[axis].batch) {
        axis--;
    }
    return axis;
}

/* Fills in one side's steps, in the spec's order. False if they reach too far. An axis of length 1
 * never takes its step, which may therefore be anything. */
static bool find_steps(lfft_loop *axes, const lfft_shape *shape, const lfft_grid_spec *spec,
                       lfft_place side) {
    const bool has_bins = spec->kind == (side == LFFT_AT_IN ? LFFT_C2R : LFFT_R2C);
    const int halved = has_bins ? last_transformed(spec) : -1;
    const ptrdiff_t element = (ptrdiff_t)shape->elements[side];
    size_t span = (size_t)element;
    ptrdiff_t step = element;
    bool wrapped = false;
    for (int i = spec->rank - 1; i >= 0; i--) {
        const lfft_axis *axis = &spec->axes[i];
        const ptrdiff_t stride = side == LFFT_AT_IN ? axis->in_stride : axis->out_stride;
        const size_t n = i == halved ? axis->n / 2 + 1 : axis->n;
        if (stride != 0) {
            wrapped = __builtin_mul_overflow(stride, element, &step);
        }
        size_t reach;
        if ((wrapped && n > 1) || __builtin_mul_overflow(lfft_magnitude(step), n - 1, &reach) ||
            reach > max_span - span) {
            return false;
        }
        span += reach;
        axes[i].steps[side] = n > 1 ? step : element;
        step *= (ptrdiff_t)n;
    }
    return true;
}

/* Real transforms need their halved axis even if its length is 1, and a copy needs some pass. */
static void add_transformed(lfft_shape *shape, const lfft_grid_spec *spec, const lfft_loop *axes) {
    const bool real = spec->kind == LFFT_R2C || spec->kind == LFFT_C2R;
    const int halved = real ? last_transformed(spec) : -1;
    for (int k = 0; k < spec->rank; k++) {
        const int i = spec->kind == LFFT_C2R ? k : spec->rank - 1 - k;
        if (spec->axes[i].batch) {
            continue;
        }
        const lfft_kind kind = kind_of(spec, &spec->axes[i]);
        if (i == halved || axes[i].n > 1) {
            shape->kinds[shape->count] = (unsigned char)kind;
            shape->axes[shape->count++] = axes[i];
        } else {
            shape->gain *= lfft_gain_at_length_one(kind);
        }
    }
    if (shape->count == 0) {
        shape->kinds[0] = LFFT_DHT; /* which copies one sample */
        shape->axes[shape->count++] = (lfft_loop){
            1, {(ptrdiff_t)shape->elements[LFFT_AT_IN], (ptrdiff_t)shape->elements[LFFT_AT_OUT]}};
    }
    shape->passes = shape->count;
    if (real) {
        shape->halved = spec->kind == LFFT_R2C ? 0 : shape->passes - 1;
        shape->length = shape->axes[shape->halved].n;
        shape->axes[shape->halved].n = shape->length / 2 + 1;
    }
}

lfft_status lfft_shape_resolve(lfft_shape *shape, const lfft_grid_spec *spec) {
    *shape = (lfft_shape){.kind = spec->kind, .halved = -1, .gain = 1};
    set_elements(shape, spec);
    lfft_loop axes[LFFT_MAX_RANK];
    for (int i = 0; i < spec->rank; i++) {
        const lfft_axis *axis = &spec->axes[i];
        const lfft_status status = axis->batch ? LFFT_OK : check_transformed(spec, axis);
        if (status != LFFT_OK) {
            return status;
        }
        shape->is_empty |= axis->n == 0;
        axes[i] = (lfft_loop){.n = axis->n};
    }
    if (shape->is_empty) {
        return LFFT_OK;
    }
    if (!find_steps(axes, shape, spec, LFFT_AT_IN) || !find_steps(axes, shape, spec, LFFT_AT_OUT)) {
        return LFFT_ERROR_OVERFLOW;
    }
    add_transformed(shape, spec, axes);
    for (int i = 0; i < spec->rank; i++) {
        if (spec->axes[i].batch && axes[i].n > 1) {
            shape->axes[shape->count++] = axes[i];
        }
    }
    return LFFT_OK;
}

size_t lfft_shape_bytes(const lfft_shape *shape, lfft_place side) {
    size_t bytes = shape->elements[side] * (size_t)shape->arrays[side];
    for (int axis = 0; axis < shape->count; axis++) {
        bytes *= lfft_shape_length(shape, axis, side);
    }
    return bytes;
}

void lfft_shape_extent(const lfft_shape *shape, lfft_place side, lfft_extent *extent) {
    lfft_footprint *footprint = extent->parts;
    lfft_footprint_start(footprint, shape->elements[side]);
    for (int axis = 0; axis < shape->count; axis++) {
        lfft_footprint_repeat(footprint, shape->axes[axis].steps[side],
                              lfft_shape_length(shape, axis, side));
    }
    extent->count = 1;
    lfft_extent_measure(extent);
}
