#include "codegen/emit.h"

#include "codegen/constants.h"
#include "codegen/moves.h"
#include "codegen/prefetch.h"
#include "codegen/spilling.h"

/* Only the older AMD cores need them, and those have 16 registers. */
enum { WAYPOINT_SPACING = 100, WAYPOINT_REGISTERS = 16 };

typedef struct {
    FILE *file;
    const recipe *recipe;
    const target *machine;
    const constant_table *table;
    bool keeps_constants; /* in registers, from before the loop */
    int side_count;       /* a middle pass stores where it loaded */
    side_writer sides[2];
} emitter;

static bool has_spread_twiddles(const recipe *r, const target *machine) {
    return recipe_is_whole_row(r) ||
           (r->layout == LFFT_KERNEL_ALONG && !recipe_opens(r) &&
            lfft_spreads_twiddles(nesting_length(r->form), vector_bytes_of(machine)));
}

static void emit_twiddle(const emitter *e, const instruction *in) {
    if (e->recipe->role == LFFT_KERNEL_LONG_OPENING && in->place == 1) {
        print(e->file, "        const vec v%d = vec_twiddle(v%d, coarse + %d);\n", in->defs[0],
              in->uses[0], 2 * in->index);
        return;
    }
    const bool spread = has_spread_twiddles(e->recipe, e->machine);
    const bool by_lane = spread || e->recipe->layout == LFFT_KERNEL_ALONG;
    const int at = 2 * in->index * (by_lane ? e->recipe->lanes : 1) *
                   (spread ? 2 * recipe_width(e->recipe) : 1);
    if (in->def_count == 1) {
        print(e->file, "        const vec v%d = vec_twiddle%s(v%d, twiddles + %d);\n", in->defs[0],
              spread    ? "_spread"
              : by_lane ? "_lanes"
                        : "",
              in->uses[0], at);
        return;
    }
    print(e->file, "        vec piece%d[2];\n", in->defs[0]);
    print(e->file, "        vec_twiddle_parts(piece%d, v%d, v%d, twiddles + %d);\n", in->defs[0],
          in->uses[0], in->uses[1], at);
    emit_unpacking(e->file, in);
}

static void emit_shuffle(const emitter *e, const instruction *in) {
    const int words = e->machine->precision / 32; /* in a pair */
    print(e->file, "        const vec v%d = VEC_SHUFFLE(", in->defs[0]);
    emit_uses(e->file, in);
    const int lanes = e->recipe->lanes;
    const int pairs = e->machine->lanes / 2;
    for (int word = 0; word < pairs * words; word++) {
        const int pair = word / words;
        const int pick = in->lanes[pair % lanes];
        const int from = pick / lanes * pairs + pick % lanes + (pair - pair % lanes);
        print(e->file, ", %d", from * words + word % words);
    }
    print(e->file, ");\n");
}

static void emit_packed_shuffle(const emitter *e, const instruction *in) {
    print(e->file, "        const vec v%d = VEC_SHUFFLE_REALS(", in->defs[0]);
    emit_uses(e->file, in);
    for (int lane = 0; lane < PROGRAM_PACKED_LANES; lane++) {
        print(e->file, ", %d", in->lanes[lane]);
    }
    print(e->file, ");\n");
}

static void emit_constant(const emitter *e, const instruction *in) {
    if (in->kind == CONSTANT_SCALE) {
        print(e->file, "        const vec v%d = vec_splat(scale_of(pass));\n", in->defs[0]);
    } else {
        print(e->file, "        const vec v%d = ((const vec *)constants)[%d];\n", in->defs[0],
              table_index(e->table, in));
    }
}

static void emit_instruction(emitter *e, const instruction *in) {
    static const char *const names[] = {[OP_ADD] = "+",
                                        [OP_SUB] = "-",
                                        [OP_MUL] = "*",
                                        [OP_FMADD] = "fmadd",
                                        [OP_FNMADD] = "fnmadd",
                                        [OP_FMSUB] = "fmsub",
                                        [OP_FMADD_REST] = "fmadd_rest",
                                        [OP_SWAP] = "swap",
                                        [OP_ZERO] = "zero"};
    if (in->op == OP_LOAD || in->op == OP_STORE) {
        emit_move(&e->sides[in->op == OP_STORE ? e->side_count - 1 : 0], in);
    } else if (in->op == OP_TWIDDLE) {
        emit_twiddle(e, in);
    } else if (in->op == OP_SHUFFLE) {
        (recipe_is_packed(e->recipe) ? emit_packed_shuffle : emit_shuffle)(e, in);
    } else if (in->op == OP_SPILL) {
        print(e->file, "        tile[%d] = v%d;\n", in->index, in->uses[0]);
    } else if (in->op == OP_RELOAD) {
        print(e->file, "        const vec v%d = spilled[%d];\n", in->defs[0], in->index);
    } else if (in->op == OP_CONSTANT) {
        emit_constant(e, in);
    } else if (in->op <= OP_MUL) { /* an operator compiles sooner than a call */
        print(e->file, "        %sv%d = v%d %s v%d;\n", declaration_of(in), in->defs[0],
              in->uses[0], names[in->op], in->uses[1]);
    } else {
        print(e->file, "        const vec v%d = vec_%s(", in->defs[0], names[in->op]);
        emit_uses(e->file, in);
        if (in->op == OP_FMADD_REST) {
            print(e->file, ", %d", recipe_width(e->recipe));
        }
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
              reverses ? "pass->backward" : "0");
    }
    if (slots > 0) {
        print(e->file, "    vec tile[%d];\n", slots);
        print(e->file, "    const vec *spilled = (const vec *)opaque(tile);\n");
    }
    if (recipe_converts(e->recipe) ||
        (recipe_is_depth_first(e->recipe) && recipe_is_twiddled(e->recipe))) {
        print(e->file, "    const lfft_stretch *stretch = (const lfft_stretch *)block;\n");
    }
    if (recipe_converts(e->recipe)) {
        print(e->file, "    const real *window = stretch->window%s;\n",
              e->recipe->scales ? ", *weights = stretch->weights" : "");
    }
    emit_prefetch_start(e->file, e->recipe, e->machine);
    for (int i = 0; e->keeps_constants && i < code->length; i++) {
        if (code->at[i].op == OP_CONSTANT) {
            emit_constant(e, &code->at[i]);
        }
    }
    for (int side = 0; side < e->side_count; side++) {
        emit_side_start(&e->sides[side]);
    }
}

/* What a pipelined kernel does ahead of its first round, in variables that outlive a round. */
static void emit_head_start(const emitter *e, const program *code) {
    emitter first = *e;
    for (const instruction *in = code->at; in < code->at + code->length; in++) {
        for (int d = 0; in->runs_ahead && d < in->def_count; d++) {
            print(e->file, "    vec v%d;\n", in->defs[d]);
        }
    }
    print(e->file, "    {\n");
    for (const instruction *in = code->at; in < code->at + code->length; in++) {
        if (in->runs_ahead) {
            emit_instruction(&first, in);
        }
    }
    print(e->file, "    }\n");
}

static void emit_stretch_start(const emitter *e) {
    const recipe *r = e->recipe;
    if (recipe_is_twiddled(r)) {
        print(e->file, "    const real *twiddles = stretch->twiddles;\n");
    }
    if (recipe_opens(r)) {
        print(e->file, "    const uint32_t *places = stretch->places;\n");
    }
    if (r->role == LFFT_KERNEL_LONG_OPENING) {
        print(e->file, "    const real *coarse = stretch->coarse;\n");
    }
    if (recipe_converts(r) && r->role == LFFT_KERNEL_OPENING) {
        print(e->file, "    const char *later = stretch->later_samples;\n");
    }
    if (r->role == LFFT_KERNEL_INNER) {
        print(e->file, "    for (size_t groups = stretch->groups; groups > 0; groups--) {\n");
    }
    print(e->file, "    ptrdiff_t left = (ptrdiff_t)block->count;\n    do {\n");
}

static void emit_stretch_end(const emitter *e) {
    const recipe *r = e->recipe;
    const int others = nesting_length(r->form) - 1;
    if (recipe_converts(r)) {
        const int bytes = r->lanes * sample_bytes_of(r);
        print(e->file, "        in0 += %d;\n        window += %d;\n", bytes,
              (others + 1) * r->lanes);
        if (r->role == LFFT_KERNEL_OPENING) {
            print(e->file, "        later += %d;\n", (others + 1) * bytes);
        }
    } else {
        print(e->file, "        in0 += sizeof(vec);\n");
    }
    if (recipe_opens(r)) {
        print(e->file, "        places += %d;\n        twiddles += %d * VEC_LANES;\n", r->lanes,
              others);
    } else if (r->role == LFFT_KERNEL_CLOSING) {
        print(e->file, "        out0 += sizeof(vec);\n");
    }
    print(e->file, "    } while ((left -= %d) > 0);\n", r->lanes);
    if (r->role == LFFT_KERNEL_INNER) {
        print(e->file, "    in0 += %d * pass->in.stride - block->count * 2 * sizeof(real);\n",
              others + 1);
        print(e->file, "    twiddles += %d;\n    }\n", 2 * others);
    }
}

static void emit_loop_start(const emitter *e) {
    const recipe *r = e->recipe;
    if (recipe_is_stage(r)) {
        print(e->file,
              "    const lfft_round *round = pass->rounds, *end = rounds_end(pass, block);\n");
    } else {
        print(e->file, "    ptrdiff_t left = (ptrdiff_t)block->count;\n");
    }
    print(e->file, "    do {\n");
    for (int side = 0; side < e->side_count; side++) {
        emit_side_round(&e->sides[side]);
    }
    if (recipe_is_twiddled(r) || recipe_joins_stages(r)) {
        print(e->file, "        const real *twiddles = %s->twiddles;\n",
              recipe_is_stage(r) ? "round" : "pass");
    }
}

static void emit_loop_end(const emitter *e) {
    for (int side = 0; side < e->side_count; side++) {
        emit_side_advance(&e->sides[side]);
    }
    if (recipe_is_stage(e->recipe)) {
        print(e->file, "    } while (++round != end);\n");
    } else {
        print(e->file, "    } while ((left -= %d) > 0);\n", recipe_width(e->recipe));
    }
}

static void emit_body(emitter *e, const program *code) {
    bool must_advance = e->recipe->is_pipelined;
    if (recipe_converts(e->recipe) && e->recipe->scales) {
        print(e->file, "        const real weight = *weights%s;\n",
              recipe_is_whole_row(e->recipe) ? "++" : "");
    }
    for (int i = 0; i < code->length; i++) {
        if (i > 0 && i % WAYPOINT_SPACING == 0 && e->machine->registers <= WAYPOINT_REGISTERS) {
            print(e->file, "        waypoint();\n");
        }
        emit_prefetches(e->file, e->recipe, e->machine, i, code->length);
        if (must_advance && code->at[i].op == OP_LOAD) {
            emit_side_load_next(&e->sides[0]);
            must_advance = false;
        }
        if (code->at[i].op != OP_CONSTANT || !e->keeps_constants) {
            emit_instruction(e, &code->at[i]);
        }
    }
}

/* The spare registers are for the indices of shuffles, and for the copies that multiply-adds need.
 * A kernel for few signals seldom goes round its loop again. */
static bool keeps_constants(const program *code, const recipe *r, const target *machine) {
    const bool transposes = recipe_transposes_rows(r, false) || recipe_transposes_rows(r, true);
    if (r->is_pipelined) {
        /* The compiler spills some. Loading them all in each round is a tenth slower. */
        return recipe_lies_along(r);
    }
    const int spare = machine->registers / 8 + (transposes ? 4 : 1);
    return !recipe_takes_few(r) && program_count(code, OP_SPILL, OP_SPILL) == 0 &&
           most_live_values(code) + program_count(code, OP_CONSTANT, OP_CONSTANT) + spare <=
               machine->registers;
}

void emit_kernel(FILE *file, const char *name, const program *code, const recipe *r,
                 const target *machine) {
    emitter e = {
        .file = file,
        .recipe = r,
        .machine = machine,
        .table = table_for(file, code, machine),
        .keeps_constants = keeps_constants(code, r, machine),
        .side_count = r->role == LFFT_KERNEL_MIDDLE || r->role == LFFT_KERNEL_INNER ? 1 : 2,
        .sides = {{.file = file, .recipe = r}, {.file = file, .recipe = r, .output = true}}};
    print(file, "\nstatic void %s(const lfft_pass *pass, const lfft_block *block) {\n", name);
    emit_preamble(&e, code);
    if (r->is_pipelined) {
        emit_head_start(&e, code);
    }
    (recipe_is_depth_first(r) ? emit_stretch_start : emit_loop_start)(&e);
    emit_body(&e, code);
    (recipe_is_depth_first(r) ? emit_stretch_end : emit_loop_end)(&e);
    print(file, "}\n");
}
