#include "grid/grids.h"

#include "support/test.h"

grid grid_of(const char *shape, lfft_kind kind, lfft_precision precision) {
    grid g = {.spec = {.kind = kind, .precision = precision, .threads = 1}};
    while (*shape != '\0') {
        char *end;
        const size_t n = strtoul(shape, &end, 10);
        g.axes[g.spec.rank++] = (lfft_axis){.n = n, .batch = *end == 'b'};
        shape = end + (*end == 'b');
    }
    return g;
}

void print_grid(const grid *g) {
    const lfft_grid_spec *spec = &g->spec;
    print_error("seed %llu: kind %d, precision %d, split %d, scale %g, %d threads, isa %d:",
                (unsigned long long)rng_seed(), (int)spec->kind, (int)spec->precision, spec->split,
                spec->scale, spec->threads, (int)spec->isa);
    for (const lfft_axis *axis = g->axes; axis < g->axes + spec->rank; axis++) {
        print_error(" %zu%s(%td, %td)", axis->n, axis->batch ? "b" : "", axis->in_stride,
                    axis->out_stride);
    }
    print_error("\n");
}

lfft_status plan_grid(lfft_grid_plan **plan, const grid *g) {
    lfft_grid_spec spec = g->spec;
    spec.axes = g->axes;
    return lfft_grid_plan_create(plan, &spec);
}

lfft_grid_plan *must_plan_grid(const grid *g) {
    lfft_grid_plan *plan;
    const lfft_status status = plan_grid(&plan, g);
    if (status != LFFT_OK) {
        print_grid(g);
        fail_msg("%s", lfft_status_string(status));
    }
    return plan;
}

size_t grid_parts(const grid *g, side which) {
    return side_parts(&(lfft_spec){.kind = g->spec.kind}, which);
}

static bool is_last_transformed(const grid *g, int axis) {
    for (int later = axis + 1; later < g->spec.rank; later++) {
        if (!g->axes[later].batch) {
            return false;
        }
    }
    return !g->axes[axis].batch;
}

size_t grid_length(const grid *g, int axis, side which) {
    const lfft_spec along = {.n = g->axes[axis].n, .kind = g->spec.kind};
    return is_last_transformed(g, axis) ? side_length(&along, which) : along.n;
}

size_t grid_elements(const grid *g, side which) {
    size_t elements = 1;
    for (int axis = 0; axis < g->spec.rank; axis++) {
        elements *= grid_length(g, axis, which);
    }
    return elements;
}

ptrdiff_t grid_stride(const grid *g, int axis, side which) {
    const ptrdiff_t stride = which == INPUT ? g->axes[axis].in_stride : g->axes[axis].out_stride;
    if (stride != 0 || axis == g->spec.rank - 1) {
        return stride != 0 ? stride : 1;
    }
    return grid_stride(g, axis + 1, which) * (ptrdiff_t)grid_length(g, axis + 1, which);
}

ptrdiff_t *grid_offsets(const grid *g, side which) {
    ptrdiff_t *offsets = must_allocate(grid_elements(g, which), sizeof *offsets);
    size_t known = 1;
    for (int axis = g->spec.rank - 1; axis >= 0; axis--) {
        const ptrdiff_t stride = grid_stride(g, axis, which);
        const size_t end = known * grid_length(g, axis, which);
        for (size_t i = known; i < end; i++) {
            offsets[i] = offsets[i - known] + stride;
        }
        known = end;
    }
    return offsets;
}

static ptrdiff_t *stride_field(grid *g, int axis, side which) {
    return which == INPUT ? &g->axes[axis].in_stride : &g->axes[axis].out_stride;
}

void lay_out_grid(grid *g, side which, grid_layout layout, rng *random) {
    const int rank = g->spec.rank;
    int order[LFFT_MAX_RANK] = {0}; /* from the innermost axis */
    for (int i = 0; i < rank; i++) {
        const int place = layout == SHUFFLED ? (int)rng_below(random, (size_t)i + 1) : i;
        order[i] = order[place];
        order[place] = layout == FORTRAN ? i : rank - 1 - i;
    }
    ptrdiff_t stride = layout == SHUFFLED && rng_one_in(random, 2) ? 2 : 1;
    for (int i = 0; i < rank; i++) {
        const bool backwards = layout == SHUFFLED && rng_one_in(random, 3);
        *stride_field(g, order[i], which) = layout == PACKED ? 0 : backwards ? -stride : stride;
        stride *= (ptrdiff_t)grid_length(g, order[i], which);
        stride += layout == FORTRAN || i > 4 ? 0 : (ptrdiff_t)rng_below(random, 4);
    }
}

/* The strides are those of a complex grid with room for either side. Real rows then close up. */
void lay_out_alike(grid *g, grid_layout layout, rng *random) {
    grid roomy = *g;
    roomy.spec.kind = LFFT_C2C_FORWARD;
    lay_out_grid(&roomy, INPUT, layout, random);
    for (int axis = 0; axis < g->spec.rank; axis++) {
        const ptrdiff_t stride = grid_stride(&roomy, axis, INPUT);
        const bool along_row = is_last_transformed(g, axis) && stride == 1;
        for (side which = INPUT; which <= OUTPUT; which++) {
            const bool halves = grid_parts(g, which) == 1 && !g->spec.split;
            *stride_field(g, axis, which) = halves && !along_row ? 2 * stride : stride;
        }
    }
}

double *random_values(const grid *g, rng *random) {
    const size_t count = grid_elements(g, INPUT) * grid_parts(g, INPUT);
    double *values = must_allocate(count, sizeof *values);
    for (size_t i = 0; i < count; i++) {
        values[i] = rng_uniform(random);
        values[i] = g->spec.precision == LFFT_F32 ? (float)values[i] : values[i];
    }
    return values;
}
