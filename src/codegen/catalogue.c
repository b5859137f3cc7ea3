#include "codegen/catalogue.h"

#include "codegen/support.h"
#include "laurent/factors.h"

/* The lengths at which a nested form was measured to beat the direct one, for complex and for real
 * transforms. Every back end and layout takes the same form, so that all give the same bits. */
static const struct {
    nesting c2c, r2c, c2r;
} nested_defaults[LAURENT_MAX_N + 1] = {
    [28] = {.c2c = {{7, 4}}},
    [32] = {.c2c = {{8, 4}}},
    [36] = {.c2c = {{9, 4}}},
    [40] = {.c2c = {{5, 8}}},
    [44] = {.c2c = {{11, 4}}},
    [48] = {.c2c = {{12, 4}}},
    [52] = {.c2c = {{13, 4}}},
    [56] = {.c2c = {{7, 8}}},
    [60] = {.c2c = {{5, 12}}, .r2c = {{5, 12}}, .c2r = {{5, 12}}},
    [64] = {.c2c = {{8, 8}}, .r2c = {{8, 8}}, .c2r = {{8, 8}}},
};

/* Every length up to this one serves the staged engine, with and without twiddles. */
enum { LONGEST_STAGE = 16 };

static nesting default_form(int n, lfft_kernel_kind kind) {
    const nesting nested = kind == LFFT_KERNEL_R2C   ? nested_defaults[n].r2c
                           : kind == LFFT_KERNEL_C2R ? nested_defaults[n].c2r
                                                     : nested_defaults[n].c2c;
    return nesting_depth(nested) > 0 ? nested : (nesting){{n}};
}

/* The kernels that work on tiles can serve any layout. The others only save time, so they are made
 * for the default form and for back ends that have transposes. */
static bool is_wanted(const recipe *r, const target *machine) {
    const int n = nesting_length(r->form);
    if (r->kind == LFFT_KERNEL_TWIDDLED) {
        return r->is_default && n <= LONGEST_STAGE && r->layout != LFFT_KERNEL_ROWS;
    }
    if (r->layout == LFFT_KERNEL_SPLIT ||
        (r->layout == LFFT_KERNEL_COLUMNS && r->kind == LFFT_KERNEL_C2C)) {
        return true;
    }
    return r->is_default && machine->real_piece.load > 0 &&
           (r->layout == LFFT_KERNEL_COLUMNS || n % 2 == 0);
}

static int add_layouts(const target *machine, recipe r, recipe *recipes, int count) {
    for (r.layout = LFFT_KERNEL_ROWS; r.layout <= LFFT_KERNEL_SPLIT; r.layout++) {
        if (is_wanted(&r, machine)) {
            require(count < CATALOGUE_MAX_RECIPES, "too many kernels");
            recipes[count++] = r;
        }
    }
    return count;
}

int list_recipes(const target *machine, recipe *recipes) {
    int count = 0;
    for (int n = 2; n <= LAURENT_MAX_N; n++) {
        if (n > LONGEST_STAGE && !laurent_applies(n)) {
            continue;
        }
        for (lfft_kernel_kind kind = LFFT_KERNEL_C2C; kind <= LFFT_KERNEL_TWIDDLED; kind++) {
            const recipe best = {.kind = kind, .form = default_form(n, kind), .is_default = true};
            count = add_layouts(machine, best, recipes, count);
            if (nesting_depth(best.form) > 1) {
                count = add_layouts(machine, (recipe){.kind = kind, .form = {{n}}}, recipes, count);
            }
        }
    }
    return count;
}
