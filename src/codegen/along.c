#include "codegen/along.h"

#include "codegen/arithmetic.h"
#include "codegen/catalogue.h"
#include "codegen/folding.h"
#include "codegen/routing.h"

enum { MAX_VECTORS = 64 };

/* The row is a matrix of `inner` by `radix` samples, and then of `radix` by `inner` bins. On each
 * level a transform takes one column. Vector g * height + i holds row i of the gth few columns. */
typedef struct {
    const recipe *recipe;
    program *code;
    level level;
    int lanes;
    int values[MAX_VECTORS];
    wanted_vector wanted[MAX_VECTORS];
} row;

static int column_at(const row *r, int group, int lane, int columns) {
    return lfft_vector_start(group, columns, r->lanes) + lane;
}

static origin origin_of(const row *r, int column, int columns, int i) {
    const int group = column / r->lanes;
    return (origin){r->values[group * (r->level.n / columns) + i],
                    column - column_at(r, group, 0, columns)};
}

/* Good-Thomas takes the columns in another order, and starts each at another row. */
static int transform_of_column(level l, int column) {
    int q = 0;
    while (level_sample(l, q, 0) % l.radix != column) {
        q++;
    }
    return q;
}

static void load_samples(row *r) {
    const level l = r->level;
    const int count = lfft_vectors_for(l.radix, r->lanes) * l.inner;
    for (int v = 0; v < count; v++) {
        const int group = v / l.inner;
        const instruction load = {.op = OP_LOAD,
                                  .def_count = 1,
                                  .index = v,
                                  .place = v % l.inner * l.radix + column_at(r, group, 0, l.radix)};
        r->values[v] = program_append(r->code, load)->defs[0];
    }
    for (int v = 0; v < count; v++) {
        for (int lane = 0; lane < r->lanes; lane++) {
            const int q = transform_of_column(l, column_at(r, v / l.inner, lane, l.radix));
            const int sample = level_sample(l, q, v % l.inner);
            r->wanted[v].lanes[lane] =
                (origin){r->values[v - v % l.inner + sample / l.radix], lane};
        }
    }
    route(r->code, r->lanes, r->wanted, count, r->values);
}

/* Samples that are loaded one by one can go straight to their lanes. */
static void gather_samples(row *r) {
    const level l = r->level;
    for (int v = 0; v < lfft_vectors_for(l.radix, r->lanes) * l.inner; v++) {
        instruction load = {.op = OP_LOAD, .def_count = 1, .index = v};
        for (int lane = 0; lane < r->lanes; lane++) {
            const int q = transform_of_column(l, column_at(r, v / l.inner, lane, l.radix));
            load.lanes[lane] = (unsigned char)level_sample(l, q, v % l.inner);
        }
        r->values[v] = program_append(r->code, load)->defs[0];
    }
}

static void transform_columns(row *r, nesting form) {
    const int height = nesting_length(form);
    network *net = c2c_network(form);
    network *folded = fold_products(net);
    for (int group = 0; group < lfft_vectors_for(r->level.n / height, r->lanes); group++) {
        compute_network(r->code, folded, 1, &r->values[group * height], &r->values[group * height]);
    }
    free(folded);
    free(net);
}

/* `value` times 1, -j, -1 or j. */
static int turned(program *code, int value, int swapped, int quarters) {
    if (quarters % 2 == 0) {
        return multiply(code, value, 1 - quarters);
    }
    const instruction signs = {.constant = quarters - 2, .alternating = true};
    return compute(code, OP_MUL, 2, swapped, constant_like(code, signs), 0);
}

/* It rounds as fold_products does. The nested network has no product where a twiddle is a quarter
 * turn, and one would change the sign of a zero, so those lanes are masked or blended in. */
static int times_constants(row *r, int value, int group, int k) {
    const level l = r->level;
    instruction roots = {.kind = CONSTANT_ROOTS, .constant = -CODEGEN_TURN / l.n};
    for (int lane = 0; lane < r->lanes * recipe_width(r->recipe); lane++) {
        roots.lanes[lane] = (unsigned char)(column_at(r, group, lane % r->lanes, l.radix) * k);
    }
    const int swapped = compute(r->code, OP_SWAP, 1, value, 0, 0);
    const int cosines = compute(r->code, OP_MUL, 2, value, constant_like(r->code, roots), 0);
    roots.alternating = true;
    int product = compute(r->code, group == 0 ? OP_FMADD_REST : OP_FMADD, 3, swapped,
                          constant_like(r->code, roots), cosines);
    for (int exact = group == 0; exact < r->lanes; exact++) {
        if (4 * roots.lanes[exact] % l.n == 0) {
            const int turn = turned(r->code, value, swapped, 4 * roots.lanes[exact] / l.n);
            wanted_vector blend;
            for (int lane = 0; lane < r->lanes; lane++) {
                blend.lanes[lane] = (origin){lane == exact ? turn : product, lane};
            }
            route(r->code, r->lanes, &blend, 1, &product);
        }
    }
    return product;
}

static void apply_twiddles(row *r) {
    const level l = r->level;
    for (int group = 0; group < lfft_vectors_for(l.radix, r->lanes); group++) {
        for (int k = 1; k < l.inner; k++) {
            int *value = &r->values[group * l.inner + k];
            const instruction planned = {.op = OP_TWIDDLE,
                                         .use_count = 1,
                                         .def_count = 1,
                                         .uses = {*value},
                                         .index = group * (l.inner - 1) + k - 1};
            *value = recipe_joins_stages(r->recipe) ? program_append(r->code, planned)->defs[0]
                                                    : times_constants(r, *value, group, k);
        }
    }
}

static void transpose(row *r) {
    const level l = r->level;
    const int count = lfft_vectors_for(l.inner, r->lanes) * l.radix;
    for (int v = 0; v < count; v++) {
        const int column = level_sample(l, v % l.radix, 0) % l.radix;
        for (int lane = 0; lane < r->lanes; lane++) {
            r->wanted[v].lanes[lane] =
                origin_of(r, column, l.radix, column_at(r, v / l.radix, lane, l.inner));
        }
    }
    route(r->code, r->lanes, r->wanted, count, r->values);
}

static int scaled_value(const row *r, int v) {
    return recipe_scales_bins(r->recipe) ? times_scale(r->code, r->values[v]) : r->values[v];
}

/* A sum of power takes two vectors of bins, at pair `index` of the sums. */
static void store_bins(row *r) {
    const level l = r->level;
    const int count = lfft_vectors_for(l.inner, r->lanes) * l.radix;
    for (int v = 0; v < count; v++) {
        const int first = v - v % l.radix;
        for (int lane = 0; lane < r->lanes; lane++) {
            const int bin = level_bin(l, column_at(r, v / l.radix, lane, l.inner), v % l.radix);
            r->wanted[first + bin / l.inner].lanes[lane] = (origin){r->values[v], lane};
        }
    }
    route(r->code, r->lanes, r->wanted, count, r->values);
    const int each = recipe_sums_power(r->recipe) ? 2 : 1;
    for (int v = 0; v < count; v += each) {
        const int column = column_at(r, v / l.radix, 0, l.inner);
        instruction store = {.op = OP_STORE,
                             .use_count = each,
                             .index = v % l.radix / 2 * l.inner + column,
                             .place = v % l.radix * l.inner + column};
        for (int u = 0; u < each; u++) {
            store.uses[u] = scaled_value(r, v + u);
        }
        program_append(r->code, store);
    }
}

/* A group that stepped back leaves out the columns that the one before has stored. */
static void scatter_bins(row *r) {
    const level l = r->level;
    for (int v = 0; v < lfft_vectors_for(l.inner, r->lanes) * l.radix; v++) {
        const int group = v / l.radix;
        instruction store = {.op = OP_STORE,
                             .use_count = 1,
                             .uses = {scaled_value(r, v)},
                             .place = group * r->lanes - column_at(r, group, 0, l.inner)};
        for (int lane = 0; lane < r->lanes; lane++) {
            store.lanes[lane] =
                (unsigned char)level_bin(l, column_at(r, group, lane, l.inner), v % l.radix);
        }
        program_append(r->code, store);
    }
}

program *lower_along(const recipe *along) {
    nesting inner = along->form;
    row r = {.recipe = along,
             .code = allocate(sizeof(program)),
             .level = nesting_peel(&inner),
             .lanes = along->lanes};
    const level l = r.level;
    require(l.inner >= r.lanes && l.radix >= r.lanes &&
                lfft_vectors_for(l.radix, r.lanes) * l.inner <= MAX_VECTORS &&
                lfft_vectors_for(l.inner, r.lanes) * l.radix <= MAX_VECTORS,
            "a form does not suit the vectors");
    const bool joins = recipe_joins_stages(along);
    r.level.coprime &= !joins;
    (recipe_is_whole_row(along) ? load_samples : gather_samples)(&r);
    transform_columns(&r, joins ? stage_form(l.inner) : inner);
    if (!r.level.coprime) {
        apply_twiddles(&r);
    }
    transpose(&r);
    transform_columns(&r, joins ? stage_form(l.radix) : (nesting){{l.radix}});
    (recipe_is_whole_row(along) ? store_bins : scatter_bins)(&r);
    return r.code;
}
