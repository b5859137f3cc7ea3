#include "codegen/catalogue.h"

#include "codegen/program.h"
#include "kernels/joined.h"
#include "kernels/real_to_real.h"
#include "laurent/factors.h"

/* From this length on, a vector is better filled by samples of one signal than by more signals. */
enum { LONG_SIGNAL = 32 };

/* The lengths at which a nested form is quicker than the direct one. At 20, 24 and 28 it would
 * speed up one row, but cost every batch more swaps. Every vector back end and layout takes the
 * same form, so that all give the same bits. */
static const struct {
    nesting complex_form, real_form;
} nested_defaults[LAURENT_MAX_N + 1] = {
    [15] = {{{5, 3}}, {{5, 3}}},     [25] = {{{5, 5}}, {{0}}},      [32] = {{{0}}, {{8, 4}}},
    [36] = {{{9, 4}}, {{9, 4}}},     [40] = {{{5, 8}}, {{5, 8}}},   [44] = {{{4, 11}}, {{11, 4}}},
    [48] = {{{16, 3}}, {{3, 16}}},   [52] = {{{13, 4}}, {{13, 4}}}, [56] = {{{8, 7}}, {{7, 8}}},
    [60] = {{{12, 5}}, {{5, 3, 4}}}, [64] = {{{4, 16}}, {{16, 4}}},
};

/* The forms of whole complex transforms, in single and double precision, where they differ from
 * those: a little more arithmetic lets the vectors lie along a row. */
static const nesting row_forms[LAURENT_MAX_N + 1][2] = {
    [16] = {{{4, 4}}, {{4, 4}}},       [32] = {{{4, 8}}, {{8, 4}}},  [48] = {{{4, 12}}, {{4, 12}}},
    [60] = {{{5, 3, 4}}, {{5, 3, 4}}}, [64] = {{{8, 8}}, {{4, 16}}},
};

/* A back end without transposes is a fallback, and is kept small. */
static bool is_for_speed(const target *machine) {
    return machine->real_piece.load > 0;
}

nesting stage_form(int radix) {
    const nesting nested = nested_defaults[radix].complex_form;
    return nesting_depth(nested) > 0 ? nested : (nesting){{radix}};
}

static nesting default_form(const recipe *r, int n, const target *machine) {
    const nesting direct = {{n}};
    if (!is_for_speed(machine)) {
        return direct;
    }
    if (n > LAURENT_MAX_N) {
        const int first = lfft_joined_radix(n, machine->precision == 64);
        return (nesting){{first, first > 0 ? n / first : 0}};
    }
    const nesting for_rows = row_forms[n][machine->precision == 64];
    if (recipe_is_complex(r) && !recipe_is_stage(r) && nesting_depth(for_rows) > 0) {
        return for_rows;
    }
    if (recipe_is_complex(r)) {
        return stage_form(n);
    }
    return nesting_depth(nested_defaults[n].real_form) > 0 ? nested_defaults[n].real_form : direct;
}

static int lanes_of(const recipe *r, const target *machine) {
    return r->layout >= LFFT_KERNEL_TWO_SIGNALS ? 2
           : r->layout >= LFFT_KERNEL_LONE      ? 1
           : r->layout == LFFT_KERNEL_ALONG_TWO ? machine->lanes / 4
                                                : machine->lanes / (recipe_is_paired(r) ? 2 : 1);
}

/* In one kernel. Longer rows of 256-bit vectors gain too, but each such kernel is slow to compile,
 * so only the common lengths get one: those with no prime above 5. */
static int most_row_vectors(int n, const target *machine) {
    const bool common = 256 * 27 * 25 % n == 0;
    return common && vector_bytes_of(machine) == 32 ? 64 : 36;
}

static bool fills_the_lanes(const recipe *r, int lanes, const target *machine) {
    nesting form = r->form;
    const level l = nesting_peel(&form);
    return lanes > 1 && l.inner >= lanes && l.radix >= lanes &&
           l.n <= most_row_vectors(l.n, machine) * lanes;
}

/* Only a long row goes depth first with runs that are not whole vectors. */
static bool is_wanted_depth_first(const recipe *r, int n, const target *machine) {
    const bool is_short = !is_for_speed(machine);
    if (!recipe_is_complex(r) || (recipe_scales_bins(r) && r->role != LFFT_KERNEL_CLOSING) ||
        n > (is_short ? LFFT_KERNEL_MAX_SMALL : LFFT_KERNEL_MAX_TWIDDLED)) {
        return false;
    }
    return recipe_opens(r)
               ? r->layout == LFFT_KERNEL_ALONG && n >= LFFT_SHORTEST_OPENING &&
                     (r->role == LFFT_KERNEL_OPENING ? n % r->lanes == 0 : n >= r->lanes)
               : r->layout == LFFT_KERNEL_COLUMNS;
}

static bool is_wanted_stage(const recipe *r, int n, const target *machine) {
    if (recipe_is_depth_first(r)) {
        return is_wanted_depth_first(r, n, machine);
    }
    const bool last = r->role == LFFT_KERNEL_LAST;
    const int longest = !is_for_speed(machine) || r->layout == LFFT_KERNEL_LONE
                            ? LFFT_KERNEL_MAX_SMALL
                        : last ? LFFT_KERNEL_MAX_LENGTH
                               : LFFT_KERNEL_MAX_TWIDDLED;
    if (!recipe_is_complex(r) || n > longest || (r->scales && !(last && recipe_is_paired(r)))) {
        return false;
    }
    switch (r->layout) {
    case LFFT_KERNEL_COLUMNS:
    case LFFT_KERNEL_SPLIT:
        return true;
    case LFFT_KERNEL_ALONG:
        return r->role == LFFT_KERNEL_FIRST && r->lanes > 1 && n >= r->lanes;
    case LFFT_KERNEL_LONE:
        return r->role != LFFT_KERNEL_MIDDLE && is_for_speed(machine);
    default:
        return false;
    }
}

/* Scales are for inverse transforms, in the main. The others scale on their way out of a buffer. */
static bool may_scale(const recipe *r) {
    return r->kind != LFFT_KERNEL_R2C && r->layout != LFFT_KERNEL_SPLIT;
}

/* For the lengths at which a move through tiles is behind FFTW. The widest back end takes the
 * narrower one's, and a vector of one pair needs no transpose. */
static bool is_worth_transposing(const recipe *r, const target *machine) {
    enum { LONGEST = 32 };
    const int n = nesting_length(r->form);
    return recipe_is_complex(r) && !r->scales && r->lanes > 1 && vector_bytes_of(machine) <= 32 &&
           (n <= LONGEST || n == LFFT_KERNEL_MAX_LENGTH);
}

static bool fits_along(const recipe *r, const target *machine) {
    return fills_the_lanes(r, machine->lanes / 2, machine);
}

/* Two rows at a time are for where one fills the widest vectors badly. */
static bool fits_along_two(const recipe *r, const target *machine) {
    const int pairs = machine->lanes / 2;
    return pairs == PROGRAM_MAX_PAIRS && fills_the_lanes(r, pairs / 2, machine) &&
           (!fits_along(r, machine) || nesting_length(r->form) % pairs != 0);
}

/* One transpose along a row is quicker than two across a batch of rows if both of the row's levels
 * fill whole vectors, unless the row is just four narrow ones. */
static bool batches_go_along(const recipe *r, const target *machine) {
    const int n = nesting_length(r->form);
    return recipe_is_complex(r) && n % 16 == 0 &&
           !(n == 16 && machine->precision == 32 && vector_bytes_of(machine) < LFFT_LINE_BYTES) &&
           (fits_along(r, machine) || fits_along_two(r, machine));
}

static bool ends_with_four(nesting form) {
    return nesting_peel(&form).radix == PROGRAM_PACKED_LANES;
}

/* The kernels that work on tiles can serve any layout. The others only save time, so they are made
 * for the default form and for back ends that have transposes. */
static bool is_wanted_whole(const recipe *r, const target *machine) {
    if (!r->is_default || !is_for_speed(machine)) {
        return !r->scales && (r->layout == LFFT_KERNEL_SPLIT ||
                              (r->layout == LFFT_KERNEL_COLUMNS && recipe_is_complex(r)));
    }
    switch (r->layout) {
    case LFFT_KERNEL_ROWS:
        return (!r->scales || may_scale(r)) && !batches_go_along(r, machine);
    case LFFT_KERNEL_THREE_ROWS: /* for the paper's lengths that have no kernel along a row */
        return recipe_is_complex(r) && !r->scales && machine->precision == 32 && r->lanes == 4 &&
               laurent_applies(nesting_length(r->form)) && nesting_length(r->form) < LONG_SIGNAL;
    case LFFT_KERNEL_TO_COLUMNS:
    case LFFT_KERNEL_TO_ROWS:
        return is_worth_transposing(r, machine);
    case LFFT_KERNEL_ALONG:
        return recipe_is_complex(r) && fits_along(r, machine);
    case LFFT_KERNEL_ALONG_TWO:
        return recipe_is_complex(r) && fits_along_two(r, machine);
    case LFFT_KERNEL_LONE:
        return recipe_is_complex(r);
    case LFFT_KERNEL_LONE_ALONG:
        return machine->lanes == 4 && nesting_length(r->form) >= LONG_SIGNAL &&
               (recipe_is_complex(r) || (ends_with_four(r->form) && (!r->scales || may_scale(r))));
    case LFFT_KERNEL_TWO_SIGNALS:
        return recipe_is_complex(r) && machine->lanes == 4 &&
               nesting_length(r->form) < LONG_SIGNAL && (machine->precision == 32 || !r->scales);
    case LFFT_KERNEL_LONE_SPLIT:
        return !r->scales || !recipe_is_complex(r);
    default:
        return !r->scales || may_scale(r);
    }
}

/* It takes 32 registers, and longer lengths would spill. Odd lengths and real rows gain little. */
static bool is_worth_pipelining(const recipe *r, int n, const target *machine) {
    enum { SHORTEST_ROWS = 8, LONGEST = 24, ALONG_STEP = 16 };
    const bool widest = vector_bytes_of(machine) == LFFT_LINE_BYTES;
    if (!recipe_is_complex(r) || r->role != LFFT_KERNEL_WHOLE || n % 2 != 0) {
        return false;
    }
    if (recipe_is_whole_row(r)) {
        return widest && n % ALONG_STEP == 0 && n <= LFFT_KERNEL_MAX_LENGTH;
    }
    return widest && r->layout == LFFT_KERNEL_ROWS && n >= SHORTEST_ROWS && n <= LONGEST;
}

/* For the radices of the common lengths. Only a radar's samples have a second weight. */
static bool is_worth_fusing(const recipe *r, int n, const target *machine) {
    if (machine->precision != 32 || !recipe_is_complex(r) || !r->is_default ||
        (n > LFFT_KERNEL_MAX_SMALL && !is_for_speed(machine))) {
        return false;
    }
    if (recipe_converts(r) && recipe_is_whole_row(r)) {
        return r->layout == LFFT_KERNEL_ALONG && n % 128 == 0 &&
               (r->scales ? r->fusion == LFFT_FUSES_CI16 : r->fusion != LFFT_FUSES_CF32);
    }
    if (recipe_converts(r)) {
        return recipe_opens(r) && n % 8 == 0 &&
               (!r->scales || (r->role == LFFT_KERNEL_OPENING && r->fusion <= LFFT_FUSES_CI16));
    }
    return r->layout == LFFT_KERNEL_COLUMNS && !r->scales && n % 2 == 0 && n > 2 &&
           (r->role == LFFT_KERNEL_CLOSING ||
            (r->role == LFFT_KERNEL_WHOLE && n >= LFFT_KERNEL_MAX_SMALL) ||
            (r->role == LFFT_KERNEL_LAST && n % 8 == 0 && n <= LFFT_KERNEL_MAX_TWIDDLED));
}

/* Other layouts, and scales, go through a buffer. Transposes are the slowest to compile. */
static bool is_wanted_real_to_real(const recipe *r, int n, const target *machine) {
    const bool transposes = r->kind == LFFT_KERNEL_DCT2 || r->kind == LFFT_KERNEL_DCT3;
    return lfft_real_to_real_has_kernel(r->kind, n) && r->role == LFFT_KERNEL_WHOLE &&
           r->fusion == LFFT_FUSES_NOTHING && r->is_default && !r->scales && !r->is_pipelined &&
           (r->layout == LFFT_KERNEL_SPLIT ||
            (is_for_speed(machine) && (r->layout == LFFT_KERNEL_LONE_SPLIT ||
                                       (r->layout == LFFT_KERNEL_ROWS && transposes))));
}

static bool is_wanted(const recipe *r, int n, const target *machine) {
    if (recipe_is_real_to_real(r)) {
        return is_wanted_real_to_real(r, n, machine);
    }
    if (r->fusion != LFFT_FUSES_NOTHING && !is_worth_fusing(r, n, machine)) {
        return false;
    }
    if (nesting_depth(r->form) == 0 || (r->is_pipelined && !is_worth_pipelining(r, n, machine))) {
        return false;
    }
    if (n > LFFT_KERNEL_MAX_SMALL && !laurent_applies(n) &&
        !(recipe_is_stage(r) && n == LFFT_ODD_RADIX)) {
        return recipe_joins_stages(r) && recipe_is_whole_row(r) && is_wanted_whole(r, machine);
    }
    if (r->role == LFFT_KERNEL_TILE || r->role == LFFT_KERNEL_POWER) {
        /* The fused spectra spend half of their time in these. */
        return r->is_default && is_for_speed(machine) && machine->precision == 32 && !r->scales &&
               r->layout == LFFT_KERNEL_SPLIT && laurent_applies(n) &&
               (r->kind == LFFT_KERNEL_C2C ||
                (r->kind == LFFT_KERNEL_R2C && r->role == LFFT_KERNEL_TILE));
    }
    return recipe_is_stage(r) ? r->is_default && is_wanted_stage(r, n, machine)
                              : is_wanted_whole(r, machine);
}

/* Where the default form of one of the paper's lengths is nested, the direct one is kept too. */
static int add_forms(const target *machine, lfft_family family, recipe r, int n, recipe *recipes,
                     int count) {
    const nesting form = default_form(&r, n, machine);
    recipe variants[] = {r, r, r, r, r};
    for (int i = 0; i < 4; i++) {
        variants[i].form = form;
        variants[i].is_default = true;
        variants[i].scales = i % 2 != 0;
        variants[i].is_pipelined = i >= 2;
    }
    variants[4].form = (nesting){{n}};
    const bool nested = nesting_depth(form) > 1 && laurent_applies(n);
    for (const recipe *v = variants; v < variants + (nested ? 5 : 4); v++) {
        if (lfft_family_of(r.kind, r.layout, r.role, r.fusion, machine->precision == 64) ==
                family &&
            is_wanted(v, n, machine)) {
            require(count < CATALOGUE_MAX_RECIPES, "too many kernels");
            recipes[count++] = *v;
        }
    }
    return count;
}

int list_recipes(const target *machine, lfft_family family, recipe *recipes) {
    int count = 0;
    for (int n = 2; n <= LFFT_LONGEST_JOINED; n++) {
        recipe r = {0};
        for (r.kind = LFFT_KERNEL_C2C;
             r.kind < (n <= LFFT_KERNEL_MAX_LENGTH ? LFFT_KERNEL_KINDS : LFFT_KERNEL_R2C);
             r.kind++) {
            for (r.role = LFFT_KERNEL_WHOLE; r.role < LFFT_KERNEL_ROLES; r.role++) {
                for (r.layout = LFFT_KERNEL_ROWS; r.layout <= LFFT_KERNEL_LONE_ALONG; r.layout++) {
                    r.lanes = lanes_of(&r, machine);
                    for (r.fusion = LFFT_FUSES_NOTHING; r.fusion < LFFT_FUSIONS; r.fusion++) {
                        count = add_forms(machine, family, r, n, recipes, count);
                    }
                }
            }
        }
    }
    return count;
}
