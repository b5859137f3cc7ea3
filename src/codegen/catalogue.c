#include "codegen/catalogue.h"

#include "codegen/support.h"
#include "laurent/factors.h"

/* The lengths at which a nested form measured quicker than the direct one. Every vector back end
 * and layout takes the same form, so that all give the same bits. */
static const struct {
    nesting complex_form, real_form;
} nested_defaults[LAURENT_MAX_N + 1] = {
    [15] = {{{5, 3}}, {{5, 3}}},   [36] = {{{9, 4}}, {{9, 4}}},   [40] = {{{5, 8}}, {{5, 8}}},
    [44] = {{{4, 11}}, {{11, 4}}}, [48] = {{{16, 3}}, {{3, 16}}}, [52] = {{{13, 4}}, {{13, 4}}},
    [56] = {{{8, 7}}, {{7, 8}}},   [60] = {{{12, 5}}, {{5, 12}}}, [64] = {{{4, 16}}, {{4, 16}}},
};

/* A back end without transposes is a fallback, and is kept small. */
static bool is_for_speed(const target *machine) {
    return machine->real_piece.load > 0;
}

static nesting default_form(const recipe *direct, const target *machine) {
    const int n = nesting_length(direct->form);
    const nesting nested =
        recipe_is_complex(direct) ? nested_defaults[n].complex_form : nested_defaults[n].real_form;
    return nesting_depth(nested) > 0 && is_for_speed(machine) ? nested : direct->form;
}

static bool is_wanted_end(const recipe *r, int n) {
    if (!recipe_is_paired(r) || n > LFFT_KERNEL_MAX_STAGE) {
        return false;
    }
    const bool twiddled = r->kind == LFFT_KERNEL_TWIDDLED;
    if (r->role == LFFT_KERNEL_FIRST) {
        return !twiddled && (!r->rotated || n % 2 != 0);
    }
    return r->layout == LFFT_KERNEL_COLUMNS || (n % 4 == 0 && twiddled != r->rotated);
}

/* The kernels that work on tiles can serve any layout. The others only save time, so they are made
 * for the default form and for back ends that have transposes. */
static bool is_wanted(const recipe *r, const target *machine) {
    const int n = nesting_length(r->form);
    const bool for_speed = r->is_default && is_for_speed(machine);
    if (r->rotated && (!recipe_is_end(r) || r->layout != LFFT_KERNEL_ROWS)) {
        return false;
    }
    if (r->role == LFFT_KERNEL_TILE || r->role == LFFT_KERNEL_POWER) {
        /* The fused spectra spend half of their time in these. */
        return for_speed && machine->precision == 32 && r->layout == LFFT_KERNEL_SPLIT &&
               laurent_applies(n) &&
               (r->kind == LFFT_KERNEL_C2C ||
                (r->kind == LFFT_KERNEL_R2C && r->role == LFFT_KERNEL_TILE));
    }
    if (recipe_is_end(r)) {
        return for_speed && is_wanted_end(r, n);
    }
    if (r->kind == LFFT_KERNEL_TWIDDLED) {
        return n <= LFFT_KERNEL_MAX_STAGE && r->layout != LFFT_KERNEL_ROWS;
    }
    if (r->layout == LFFT_KERNEL_ROWS) {
        return for_speed;
    }
    return for_speed || r->layout == LFFT_KERNEL_SPLIT || r->kind == LFFT_KERNEL_C2C;
}

static int copies_of(const recipe *r, const target *machine) {
    if (!recipe_is_end(r) || r->layout != LFFT_KERNEL_ROWS) {
        return 1;
    }
    return r->role == LFFT_KERNEL_FIRST ? machine->pair_piece.load : machine->pair_piece.store;
}

static int add_variants(const target *machine, recipe r, recipe *recipes, int count) {
    for (r.role = LFFT_KERNEL_WHOLE; r.role <= LFFT_KERNEL_LAST; r.role++) {
        for (r.layout = LFFT_KERNEL_ROWS; r.layout <= LFFT_KERNEL_SPLIT; r.layout++) {
            r.copies = copies_of(&r, machine);
            for (int rotated = 0; rotated < 2; rotated++) {
                r.rotated = rotated;
                if (is_wanted(&r, machine)) {
                    require(count < CATALOGUE_MAX_RECIPES, "too many kernels");
                    recipes[count++] = r;
                }
            }
        }
    }
    return count;
}

int list_recipes(const target *machine, recipe *recipes) {
    int count = 0;
    for (int n = 2; n <= LAURENT_MAX_N; n++) {
        if (n > LFFT_KERNEL_MAX_STAGE && !laurent_applies(n)) {
            continue;
        }
        for (lfft_kernel_kind kind = LFFT_KERNEL_C2C; kind <= LFFT_KERNEL_TWIDDLED; kind++) {
            const recipe direct = {.kind = kind, .form = {{n}}};
            const recipe best = {
                .kind = kind, .form = default_form(&direct, machine), .is_default = true};
            count = add_variants(machine, best, recipes, count);
            if (nesting_depth(best.form) > 1 && laurent_applies(n)) {
                count = add_variants(machine, direct, recipes, count);
            }
        }
    }
    return count;
}
