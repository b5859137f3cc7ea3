#include "codegen/emit.h"

#include "codegen/constants.h"
#include "codegen/moves.h"

enum { WAYPOINT_SPACING = 100 };

typedef struct {
    FILE *file;
    const recipe *recipe;
    const constant_table *table;
    side_writer sides[2];
} emitter;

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
              table_index(e->table, in));
    } else {
        print(e->file, "        const vec v%d = vec_%s(", in->defs[0], names[in->op]);
        emit_uses(e->file, in);
        print(e->file, ");\n");
    }
}

static void emit_preamble(emitter *e, const program *code) {
    int slots = 0;
    for (int i = 0; i < code->length; i++) {
        if (code->at[i].op == OP_SPILL && code->at[i].index >= slots) {
            slots = code->at[i].index + 1;
        }
    }
    if (e->table != NULL) {
        const bool reverses = e->table->has_backward_half && recipe_is_paired(e->recipe);
        print(e->file, "    const char *constants = opaque(table%d[%s]);\n", e->table->number,
              reverses ? "args->backward" : "0");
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
    e->table = table_for(file, code, machine);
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
