#include "codegen/emit.h"

#include "codegen/moves.h"

enum { WAYPOINT_SPACING = 100 };

typedef struct {
    FILE *file;
    const recipe *recipe;
    const target *machine;
    int constant_count;
    instruction constants[PROGRAM_MAX_LENGTH / 8];
    side_writer sides[2];
} emitter;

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

static void emit_twiddle(const emitter *e, const instruction *in) {
    const int at = 2 * in->index;
    if (in->def_count == 1) {
        print(e->file, "        const vec v%d = vec_twiddle(v%d, twiddles + %d);\n", in->defs[0],
              in->uses[0], at);
        return;
    }
    print(e->file, "        vec piece%d[2];\n", in->defs[0]);
    print(e->file, "        vec_twiddle_parts(piece%d, v%d, v%d, twiddles + %d);\n", in->defs[0],
          in->uses[0], in->uses[1], at);
    emit_unpacking(e->file, in);
}

static void emit_instruction(emitter *e, const instruction *in) {
    static const char *const names[] = {
        [OP_ADD] = "add",       [OP_SUB] = "sub",     [OP_MUL] = "mul",   [OP_FMADD] = "fmadd",
        [OP_FNMADD] = "fnmadd", [OP_FMSUB] = "fmsub", [OP_SWAP] = "swap", [OP_ZERO] = "zero"};
    if (in->op == OP_LOAD || in->op == OP_STORE) {
        emit_move(&e->sides[in->op == OP_STORE], in);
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
        emit_uses(e->file, in);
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
}

static void emit_next_twiddles(const emitter *e) {
    if (e->recipe->kind == LFFT_KERNEL_TWIDDLED) {
        print(e->file, "        twiddles += %d;\n",
              2 * (nesting_length(e->recipe->form) - 1) * e->recipe->copies);
    }
}

static void emit_vector_loop(emitter *e, const program *code) {
    emit_side_start(&e->sides[0]);
    emit_side_start(&e->sides[1]);
    const bool single = recipe_is_end(e->recipe) && e->recipe->layout == LFFT_KERNEL_ROWS;
    print(e->file,
          single ? "    {\n" : "    for (size_t left = args->vectors; left > 0; left--) {\n");
    for (int i = 0; i < code->length; i++) {
        if (i > 0 && i % WAYPOINT_SPACING == 0) {
            print(e->file, "        waypoint();\n");
        }
        emit_instruction(e, &code->at[i]);
    }
    emit_side_advance(&e->sides[0]);
    emit_side_advance(&e->sides[1]);
    if (!recipe_is_end(e->recipe)) {
        emit_next_twiddles(e);
    }
    print(e->file, "    }\n");
}

void emit_kernel(FILE *file, const char *name, const program *code, const recipe *r,
                 const target *machine) {
    emitter *e = allocate(sizeof *e);
    e->file = file;
    e->recipe = r;
    e->machine = machine;
    e->sides[0] = (side_writer){.file = file, .recipe = r};
    e->sides[1] = (side_writer){.file = file, .recipe = r, .output = true};
    print(file, "\nstatic void %s(const lfft_kernel_args *args) {\n", name);
    emit_preamble(e, code);
    if (!recipe_is_end(r)) {
        emit_vector_loop(e, code);
    } else {
        print(file, "    const int32_t *places = args->places;\n");
        print(file, "    for (size_t rounds = args->rounds; rounds > 0; rounds--) {\n");
        emit_vector_loop(e, code);
        print(file, "        places += %d;\n", r->copies + nesting_length(r->form));
        emit_next_twiddles(e);
        print(file, "    }\n");
    }
    print(file, "}\n");
    free(e);
}
