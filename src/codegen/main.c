/* lfft-codegen: writes one family of a back end's kernels in one precision,
 * and a JSON account of them. */
#include "codegen/catalogue.h"
#include "codegen/emit.h"
#include "codegen/phases.h"

#include <string.h>

static const char usage[] = "usage: lfft-codegen OUT.c OUT.json FAMILY BACKEND PRECISION LANES "
                            "REGISTERS REAL_LOAD REAL_STORE PAIR_LOAD PAIR_STORE";

static const char *const kind_names[] = {"c2c",  "r2c",  "c2r",  "dct1", "dct2", "dct3", "dct4",
                                         "dst1", "dst2", "dst3", "dst4", "r2hc", "hc2r", "dht"};
static const char *const layout_names[] = {"rows",    "three_rows", "to_columns",  "to_rows",
                                           "columns", "split",      "along",       "along_two",
                                           "lone",    "lone_split", "two_signals", "lone_along"};
static const char *const role_suffixes[] = {"",        "_tile",   "_power",   "_first",
                                            "_middle", "_last",   "_opening", "_long_opening",
                                            "_inner",  "_closing"};
static const char *const family_names[] = {"complex",     "real",  "real_to_real", "stages",
                                           "depth_first", "fused", "few"};
static const char *const fusion_suffixes[] = {"",        "_of_cf32", "_of_ci16",
                                              "_of_ci8", "_of_cu8",  "_to_power"};

typedef struct {
    char factors[16];
    char function[64];
} kernel_names;

static kernel_names name_kernel(const recipe *r) {
    kernel_names names = {0};
    for (int i = 0; i < nesting_depth(r->form); i++) {
        const size_t used = strlen(names.factors);
        (void)snprintf(names.factors + used, sizeof names.factors - used, "%s%d", i > 0 ? "x" : "",
                       r->form.factors[i]);
    }
    (void)snprintf(names.function, sizeof names.function, "%s_%s_%s%s%s%s%s", kind_names[r->kind],
                   names.factors, layout_names[r->layout], role_suffixes[r->role],
                   fusion_suffixes[r->fusion], r->scales ? "_scaled" : "",
                   r->is_pipelined ? "_pipelined" : "");
    return names;
}

/* Counts are for one vector of signals. A move counts once for each vector that it moves. */
static void report_kernel(FILE *json, const program *code, const recipe *r, const target *machine) {
    const int arithmetic = program_count(code, OP_ADD, OP_FMSUB);
    const int swaps = program_count(code, OP_SWAP, OP_SHUFFLE);
    const int spills = program_count(code, OP_SPILL, OP_SPILL);
    const int reloads = program_count(code, OP_RELOAD, OP_RELOAD);
    int moves = 0;
    for (int i = 0; i < code->length; i++) {
        if (code->at[i].op == OP_LOAD || code->at[i].op == OP_STORE) {
            moves += code->at[i].def_count + code->at[i].use_count;
        }
    }
    const kernel_names names = name_kernel(r);
    print(json,
          "{\"backend\": \"%s\", \"precision\": \"f%d\", \"n\": %d, \"kind\": \"%s\", "
          "\"layout\": \"%s\", \"form\": \"%s\", \"factors\": \"%s\", \"default\": %s, "
          "\"function\": \"%s\", \"signals\": %d, \"multiplications\": %d, \"arithmetic\": %d, "
          "\"swaps\": %d, "
          "\"spills\": %d, \"reloads\": %d, \"instructions\": %d}",
          machine->backend, machine->precision, nesting_length(r->form), kind_names[r->kind],
          layout_names[r->layout], nesting_depth(r->form) == 1 ? "direct" : "nested", names.factors,
          r->is_default ? "true" : "false", names.function, recipe_width(r),
          count_multiplications(r), arithmetic, swaps, spills, reloads,
          arithmetic + swaps + spills + reloads + moves);
}

static void emit_table(FILE *source, lfft_family family, const recipe *recipes, int count) {
    print(source, "\nstatic const lfft_kernel kernels[] = {\n");
    for (const recipe *r = recipes; r < recipes + count; r++) {
        const kernel_names names = name_kernel(r);
        require(strlen(names.factors) < LFFT_KERNEL_FACTORS_BYTES, "a form's name is too long");
        print(source, "    {%d, %d, %d, %d, %d, %d, %d, %d, %d, \"%s\", %d, %s},\n",
              nesting_length(r->form), r->kind, r->layout, r->role, r->fusion, r->scales,
              r->is_default, nesting_depth(r->form) == 1, r->is_pipelined, names.factors, r->lanes,
              names.function);
    }
    /* C has no empty arrays. */
    print(source, "    {0},\n};\n\nconst lfft_kernel_table INSTANCE(%s_kernels) = {kernels, %d};\n",
          family_names[family], count);
}

static void emit_assumptions(FILE *source, lfft_family family, const target *machine) {
    print(source, "_Static_assert(VEC_LANES == %d", machine->lanes);
    if (family < LFFT_FAMILY_FEW) {
        print(source,
              " && VEC_REAL_PIECE >= %d && VEC_REAL_PIECE >= %d &&\n"
              "               VEC_PAIR_PIECE >= %d && VEC_PAIR_PIECE >= %d",
              machine->real_piece.load, machine->real_piece.store, machine->pair_piece.load,
              machine->pair_piece.store);
    }
    print(source, ", \"backend.cmake disagrees with vec.h\");\n");
}

static void generate(FILE *source, FILE *json, lfft_family family, const target *machine) {
    static recipe recipes[CATALOGUE_MAX_RECIPES];
    const int count = list_recipes(machine, family, recipes);
    print(source,
          "/* Written by lfft-codegen. */\n#include \"%s.h\"\n"
          "#include \"kernels/kernel.h\"\n\n",
          family == LFFT_FAMILY_FUSED ? "frames/ends" : "kernels/addressing");
    emit_assumptions(source, family, machine);
    print(json, "[");
    for (int i = 0, reported = 0; i < count; i++) {
        program *code = build_program(&recipes[i], machine);
        const kernel_names names = name_kernel(&recipes[i]);
        emit_kernel(source, names.function, code, &recipes[i], machine);
        if (recipes[i].role == LFFT_KERNEL_WHOLE && family != LFFT_FAMILY_FUSED &&
            !recipe_is_real_to_real(&recipes[i]) && !recipes[i].scales &&
            !recipes[i].is_pipelined && !recipe_joins_stages(&recipes[i])) {
            print(json, reported++ == 0 ? "\n" : ",\n");
            report_kernel(json, code, &recipes[i], machine);
        }
        free(code);
    }
    print(json, "\n]\n");
    emit_table(source, family, recipes, count);
}

static int number(const char *text) {
    char *end;
    const long value = strtol(text, &end, 10);
    require(end != text && *end == '\0' && value >= 0 && value <= 64, usage);
    return (int)value;
}

static lfft_family family_named(const char *name) {
    lfft_family family = LFFT_FAMILY_COMPLEX;
    while (strcmp(name, family_names[family]) != 0) {
        require(++family < LFFT_FAMILIES, usage);
    }
    return family;
}

int main(int argc, char **argv) {
    require(argc == 12, usage);
    const target machine = {.backend = argv[4],
                            .precision = number(argv[5]),
                            .lanes = number(argv[6]),
                            .registers = number(argv[7]),
                            .real_piece = {number(argv[8]), number(argv[9])},
                            .pair_piece = {number(argv[10]), number(argv[11])}};
    FILE *source = fopen(argv[1], "w");
    FILE *json = fopen(argv[2], "w");
    require(source != NULL && json != NULL, "cannot create the output files");
    generate(source, json, family_named(argv[3]), &machine);
    require(fclose(source) == 0 && fclose(json) == 0, "cannot write the output");
    return EXIT_SUCCESS;
}
