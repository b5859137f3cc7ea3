#include "codegen/emit.h"

#include <string.h>

enum { COLUMN_BLOCK = 8 };

typedef struct {
    FILE *file;
    const recipe *recipe;
    const target *machine;
    int constant_count;
    instruction constants[PROGRAM_MAX_LENGTH / 8];
    bool side_begun[2];
    bool block_begun[2][2][COLUMN_BLOCK]; /* by side, array and block of samples */
} emitter;

static const char *const side_names[] = {"in", "out"};

static int constant_index(emitter *e, const instruction *in) {
    int i = 0;
    while (i < e->constant_count && (e->constants[i].constant != in->constant ||
                                     e->constants[i].alternating != in->alternating)) {
        i++;
    }
    if (i == e->constant_count) {
        e->constants[e->constant_count++] = *in;
    }
    return i;
}

/* Whole vectors, so that a multiply-add can take one from memory. The backward transform is the
 * forward one with -j for j: the same code on a second table. */
static void emit_constants(emitter *e) {
    const int directions = recipe_is_paired(e->recipe) ? 2 : 1;
    print(e->file, "    static const _Alignas(64) real table[%d][%d][VEC_LANES] = {\n", directions,
          e->constant_count);
    for (int backward = 0; backward < directions; backward++) {
        print(e->file, "      {\n");
        for (int i = 0; i < e->constant_count; i++) {
            const instruction *c = &e->constants[i];
            const double value =
                e->machine->precision == 32 ? (double)(float)c->constant : (double)c->constant;
            print(e->file, "        {");
            for (int lane = 0; lane < e->machine->lanes; lane++) {
                print(e->file, "%a,", c->alternating && lane % 2 == backward ? -value : value);
            }
            print(e->file, "},\n");
        }
        print(e->file, "      },\n");
    }
    print(e->file, "    };\n    const char *constants = (const char *)table[%s];\n",
          directions == 2 ? "args->backward" : "0");
}

/* Exchanging a split transform's parts, on both sides, reverses it. */
static void emit_side(const emitter *e, bool output) {
    const char *side = side_names[output];
    print(e->file, "    const ptrdiff_t %s_pitch = args->%s_pitch, %s_step = args->%s_step;\n",
          side, side, side, side);
    const bool split =
        e->recipe->layout == LFFT_KERNEL_SPLIT && recipe_has_parts(e->recipe, output);
    for (int array = 0; array <= split; array++) {
        print(e->file, "    const char *%s%d = args->%s[%d%s];\n", side, array, side, array,
              split && recipe_is_complex(e->recipe) ? " ^ args->backward" : "");
    }
}

static void emit_advance(const emitter *e, bool output) {
    const bool split =
        e->recipe->layout == LFFT_KERNEL_SPLIT && recipe_has_parts(e->recipe, output);
    for (int array = 0; array <= split; array++) {
        print(e->file, "        %s%d += %s_step;\n", side_names[output], array, side_names[output]);
    }
}

/* `multiple` times a side's pitch, for a multiple below 8. */
static void format_multiple(char *text, size_t size, const char *side, int multiple) {
    int odd = multiple;
    while (odd != 0 && odd % 2 == 0) {
        odd /= 2;
    }
    (void)snprintf(text, size, "%d * %s.by%d", odd == 0 ? 0 : multiple / odd, side,
                   odd == 0 ? 1 : odd);
}

/* Declares what a column's address needs at its first use, and formats that address. */
static void address_column(emitter *e, bool output, int port, char *address, size_t size) {
    const char *side = side_names[output];
    const bool parts = recipe_has_parts(e->recipe, output);
    const int sample = parts ? port / 2 : port;
    const int array = parts ? port % 2 : 0;
    const int block = sample / COLUMN_BLOCK;
    char multiple[32];
    if (!e->side_begun[output]) {
        print(e->file, "        const pitch_multiples %s = multiples_of(%s_pitch);\n", side, side);
    }
    if (!e->block_begun[output][array][block]) {
        e->block_begun[output][array][block] = true;
        format_multiple(multiple, sizeof multiple, side, block);
        print(e->file, "        char *%s%d_%d = opaque(%s%d + %d * %s);\n", side, array, block,
              side, array, COLUMN_BLOCK, multiple);
    }
    format_multiple(multiple, sizeof multiple, side, sample % COLUMN_BLOCK);
    (void)snprintf(address, size, "(real *)(%s%d_%d + %s)", side, array, block, multiple);
}

static void address_rows(emitter *e, bool output, int port, char *address, size_t size) {
    const char *side = side_names[output];
    if (!e->side_begun[output]) {
        print(e->file, "        char *%s_rows = opaque(%s0);\n", side, side);
        print(e->file, "        const ptrdiff_t %s = opaque_distance(%s_pitch);\n", side, side);
    }
    (void)snprintf(address, size, "%s_rows, %s, %d", side, side, port);
}

static void emit_list(const emitter *e, const int *values, int count) {
    for (int i = 0; i < count; i++) {
        print(e->file, "%sv%d", i == 0 ? "" : ", ", values[i]);
    }
}

/* Names the elements of the array that an instruction with several results filled. c2r ignores two.
 */
static void emit_unpacking(const emitter *e, const instruction *in) {
    for (int d = 0; d < in->def_count; d++) {
        print(e->file, "        const vec v%d __attribute__((unused)) = piece%d[%d];\n",
              in->defs[d], in->defs[0], d);
    }
}

static void emit_move(emitter *e, const instruction *in) {
    const bool output = in->op == OP_STORE;
    const bool rows = e->recipe->layout == LFFT_KERNEL_ROWS;
    const int width = output ? in->use_count : in->def_count;
    char address[96];
    (rows ? address_rows : address_column)(e, output, in->index, address, sizeof address);
    e->side_begun[output] = true;
    if (!rows && width == 1) {
        if (output) {
            print(e->file, "        vec_store(%s, v%d);\n", address, in->uses[0]);
        } else {
            print(e->file, "        const vec v%d = vec_load(%s);\n", in->defs[0], address);
        }
        return;
    }
    const char *shape = !rows                         ? (output ? "zipped" : "unzipped")
                        : recipe_is_paired(e->recipe) ? "pair_rows"
                                                      : "real_rows";
    if (output) {
        print(e->file, "        vec_store_%s((const vec[]){", shape);
        emit_list(e, in->uses, width);
        print(e->file, "}, ");
    } else {
        print(e->file, "        vec piece%d[%d];\n        vec_load_%s(piece%d, ", in->defs[0],
              width, shape, in->defs[0]);
    }
    if (rows) {
        print(e->file, "%d, ", width);
    }
    print(e->file, "%s);\n", address);
    emit_unpacking(e, in);
}

static void emit_twiddle(const emitter *e, const instruction *in) {
    const int at = 2 * (in->index - 1);
    if (in->def_count == 1) {
        print(e->file, "        const vec v%d = vec_twiddle(v%d, twiddles + %d);\n", in->defs[0],
              in->uses[0], at);
        return;
    }
    print(e->file, "        vec piece%d[2];\n", in->defs[0]);
    print(e->file, "        vec_twiddle_parts(piece%d, v%d, v%d, twiddles + %d);\n", in->defs[0],
          in->uses[0], in->uses[1], at);
    emit_unpacking(e, in);
}

static void emit_instruction(emitter *e, const instruction *in) {
    static const char *const names[] = {
        [OP_ADD] = "add",       [OP_SUB] = "sub",     [OP_MUL] = "mul",   [OP_FMADD] = "fmadd",
        [OP_FNMADD] = "fnmadd", [OP_FMSUB] = "fmsub", [OP_SWAP] = "swap", [OP_ZERO] = "zero"};
    if (in->op == OP_LOAD || in->op == OP_STORE) {
        emit_move(e, in);
    } else if (in->op == OP_TWIDDLE) {
        emit_twiddle(e, in);
    } else if (in->op == OP_SPILL) {
        print(e->file, "        tile[%d] = v%d;\n", in->index, in->uses[0]);
    } else if (in->op == OP_RELOAD) {
        print(e->file, "        const vec v%d = spilled[%d];\n", in->defs[0], in->index);
    } else if (in->op == OP_CONSTANT) {
        print(e->file, "        const vec v%d = ((const vec *)constants)[%d];\n", in->defs[0],
              constant_index(e, in));
    } else {
        print(e->file, "        const vec v%d = vec_%s(", in->defs[0], names[in->op]);
        emit_list(e, in->uses, in->use_count);
        print(e->file, ");\n");
    }
}

static void emit_preamble(emitter *e, const program *code) {
    int slots = 0;
    for (int i = 0; i < code->length; i++) {
        if (code->at[i].op == OP_CONSTANT) {
            constant_index(e, &code->at[i]);
        } else if (code->at[i].op == OP_SPILL && code->at[i].index >= slots) {
            slots = code->at[i].index + 1;
        }
    }
    if (e->constant_count > 0) {
        emit_constants(e);
        print(e->file, "    constants = opaque(constants);\n");
    }
    if (slots > 0) {
        print(e->file, "    vec tile[%d];\n", slots);
        print(e->file, "    const vec *spilled = (const vec *)opaque(tile);\n");
    }
    if (e->recipe->kind == LFFT_KERNEL_TWIDDLED) {
        print(e->file, "    const real *twiddles = args->twiddles;\n");
    }
    emit_side(e, false);
    emit_side(e, true);
}

void emit_kernel(FILE *file, const char *name, const program *code, const recipe *r,
                 const target *machine) {
    emitter *e = allocate(sizeof *e);
    e->file = file;
    e->recipe = r;
    e->machine = machine;
    print(file, "\nstatic void %s(const lfft_kernel_args *args) {\n", name);
    emit_preamble(e, code);
    print(file, "    for (size_t left = args->vectors; left > 0; left--) {\n");
    for (int i = 0; i < code->length; i++) {
        emit_instruction(e, &code->at[i]);
    }
    emit_advance(e, false);
    emit_advance(e, true);
    if (r->kind == LFFT_KERNEL_TWIDDLED) {
        print(file, "        twiddles += %d;\n", 2 * (nesting_length(r->form) - 1));
    }
    print(file, "    }\n}\n");
    free(e);
}
