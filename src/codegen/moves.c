#include "codegen/moves.h"

typedef struct {
    char text[96];
} expression;

/* How a side's ports lie in memory. */
typedef enum {
    PORTS_ADJACENT,   /* vectors in order */
    PORTS_STRIDED,    /* a stride apart */
    PORTS_ROWS,       /* transposed from or to a row for each lane */
    PORTS_ALONG,      /* at places in one row */
    PORTS_TRANSPOSED, /* transposed to tiles that are a stride apart */
    PORTS_SCATTERED   /* transposed to a run for each lane, at the plan's places */
} arrangement;

static arrangement arrangement_of(const side_writer *side) {
    const recipe *r = side->recipe;
    if (r->role == LFFT_KERNEL_TILE || r->role == LFFT_KERNEL_POWER ||
        (r->role == LFFT_KERNEL_LAST && !side->output)) {
        return PORTS_ADJACENT;
    }
    return recipe_is_whole_row(r)                           ? PORTS_ALONG
           : recipe_transposes_rows(r, side->output)        ? PORTS_ROWS
           : recipe_opens(r) && side->output                ? PORTS_SCATTERED
           : r->layout == LFFT_KERNEL_ALONG && side->output ? PORTS_TRANSPOSED
                                                            : PORTS_STRIDED;
}

static const struct {
    const char *name;
    int bytes;
} samples[] = {[LFFT_FUSES_CF32] = {"CF32", 8},
               [LFFT_FUSES_CI16] = {"CI16", 4},
               [LFFT_FUSES_CI8] = {"CI8", 2},
               [LFFT_FUSES_CU8] = {"CU8", 2}};

int sample_bytes_of(const recipe *r) {
    return samples[r->fusion].bytes;
}

static const char *name_of(const side_writer *side) {
    return side->output ? "out" : "in";
}

static bool is_power(const side_writer *side) {
    return side->output && side->recipe->role == LFFT_KERNEL_POWER;
}

/* A pipelined kernel's input is a vector of signals ahead of its output. */
static bool runs_ahead(const side_writer *side) {
    return side->recipe->is_pipelined && !side->output;
}

static bool moves_packed_reals(const side_writer *side) {
    return recipe_is_packed(side->recipe) && !recipe_has_parts(side->recipe, side->output);
}

/* Each half of a vector has an address of its own. */
static bool moves_halves(const side_writer *side) {
    return side->recipe->layout >= LFFT_KERNEL_TWO_SIGNALS ||
           side->recipe->layout == LFFT_KERNEL_ALONG_TWO;
}

/* A split side has a pointer for each part. */
static int pointer_count(const side_writer *side) {
    const recipe *r = side->recipe;
    return recipe_is_split(r) && !is_power(side) && recipe_has_parts(r, side->output) ? 2 : 1;
}

void emit_side_start(const side_writer *side) {
    const char *name = name_of(side);
    if (recipe_is_depth_first(side->recipe)) {
        print(side->file, "    const char *%s0 = opaque(block->arrays[LFFT_%s]);\n", name,
              side->output ? "OUT" : "IN");
        return;
    }
    const bool stage = recipe_is_stage(side->recipe);
    for (int part = 0; part < pointer_count(side); part++) {
        print(side->file,
              "    const char *%s%d%s = opaque(lfft_view_start(&pass->%s, block, %d));\n", name,
              part, stage ? "_start" : "", name, part);
    }
    if (side->recipe->layout == LFFT_KERNEL_ALONG_TWO) {
        print(side->file, "    const ptrdiff_t %s_dist = pass->%s.dist;\n", name, name);
    }
}

void emit_side_round(const side_writer *side) {
    const char *name = name_of(side);
    for (int part = 0; recipe_is_stage(side->recipe) && part < pointer_count(side); part++) {
        print(side->file, "        const char *%s%d = opaque(%s%d_start + round->%s);\n", name,
              part, name, part, name);
    }
}

/* The last round has nothing new to load, and reads its own signals again. */
void emit_side_load_next(const side_writer *side) {
    const int width = recipe_width(side->recipe);
    print(side->file, "        in0 += (left > %d) * %d * pass->in.dist;\n", width, width);
}

void emit_side_advance(const side_writer *side) {
    const recipe *r = side->recipe;
    for (int part = 0; !recipe_is_stage(r) && !runs_ahead(side) && part < pointer_count(side);
         part++) {
        print(side->file, "        %s%d += %d * pass->%s.dist;\n", name_of(side), part,
              recipe_width(r), name_of(side));
    }
}

/* A multiple below 8 of the pitch, as an odd multiple that an address can scale. */
static expression pitch_times(const side_writer *side, int multiple) {
    expression e = {"0"};
    const int scale = multiple & -multiple;
    if (scale > 0) {
        (void)snprintf(e.text, sizeof e.text, "%d * anew(%s.by%d)", scale, name_of(side),
                       multiple / scale);
    }
    return e;
}

/* Declares the start of a block of samples. A second signal counts as part 1. */
static void begin_block(side_writer *side, int part, int block) {
    const char *name = name_of(side);
    if (!side->begun) {
        print(side->file, "        pitch_multiples %s = multiples_of(pass->%s.stride);\n", name,
              name);
        side->begun = true;
    }
    if (side->block_begun[part][block]) {
        return;
    }
    side->block_begun[part][block] = true;
    print(side->file, "        char *%s%d_%d = ", name, part, block);
    if (part == 1 && side->recipe->layout == LFFT_KERNEL_TWO_SIGNALS) {
        print(side->file, "opaque(%s0_%d + pass->%s.dist);\n", name, block, name);
    } else {
        print(side->file, "opaque(%s%d + %d * %s);\n", name, part, COLUMN_BLOCK,
              pitch_times(side, block).text);
    }
}

static void format_sample(side_writer *side, int part, int sample, char *text, size_t size) {
    begin_block(side, part, sample / COLUMN_BLOCK);
    (void)snprintf(text, size, "(real *)(%s%d_%d + %s)", name_of(side), part, sample / COLUMN_BLOCK,
                   pitch_times(side, sample % COLUMN_BLOCK).text);
}

static void format_strided(side_writer *side, int port, char *text, size_t size) {
    const int ports = recipe_has_parts(side->recipe, side->output) ? 2 : 1;
    format_sample(side, port % ports, port / ports, text, size);
}

static expression tile_start(side_writer *side, int tile) {
    expression e;
    (void)snprintf(e.text, sizeof e.text, "tile_%d", tile);
    if (!side->block_begun[0][tile]) {
        side->block_begun[0][tile] = true;
        print(side->file, "        char *%s = opaque(out0 + %d * pass->out.stride);\n", e.text,
              tile);
    }
    return e;
}

static expression run_start(side_writer *side, int lane) {
    expression e;
    (void)snprintf(e.text, sizeof e.text, "run_%d", lane);
    if (!side->block_begun[0][lane]) {
        side->block_begun[0][lane] = true;
        print(side->file, "        char *%s = opaque(out0 + places[%d]);\n", e.text, lane);
    }
    return e;
}

static void format_rows(side_writer *side, int port, char *text, size_t size) {
    const char *name = name_of(side);
    if (!side->begun) {
        print(side->file, "        char *%s_rows = opaque(%s0);\n", name, name);
        print(side->file, "        const ptrdiff_t %s = opaque_distance(pass->%s.dist);\n", name,
              name);
        side->begun = true;
    }
    (void)snprintf(text, size, "%s_rows, %s, %d", name, name, port);
}

/* The arguments that say where a move's ports lie in memory. */
static void format_place(side_writer *side, const instruction *in, char *text, size_t size) {
    const char *name = name_of(side);
    const int part = in->index % pointer_count(side);
    const int lanes = side->recipe->lanes;
    switch (arrangement_of(side)) {
    case PORTS_ADJACENT:
        (void)snprintf(text, size, "(real *)%s%d + %d * VEC_LANES", name, part,
                       is_power(side) ? in->index / 2 : in->index - part);
        break;
    case PORTS_STRIDED:
        format_strided(side, in->index, text, size);
        break;
    case PORTS_ROWS:
        format_rows(side, in->index, text, size);
        break;
    case PORTS_ALONG:
        if (recipe_converts(side->recipe) && !side->output) {
            (void)snprintf(text, size, "in0 + %d", in->place * sample_bytes_of(side->recipe));
        } else {
            (void)snprintf(text, size, "(real *)%s0 + %d", name,
                           2 * (recipe_sums_power(side->recipe) ? in->index : in->place));
        }
        break;
    case PORTS_TRANSPOSED:
        (void)snprintf(text, size, "(real *)%s + %d * VEC_LANES",
                       tile_start(side, in->place / lanes).text, in->place % lanes);
        break;
    case PORTS_SCATTERED:
        (void)snprintf(text, size, "(real *)%s + %d", run_start(side, in->place % lanes).text,
                       2 * in->index);
        break;
    }
}

/* A move of one port. */
static void emit_single(const side_writer *side, const instruction *in, const char *place) {
    const lfft_kernel_layout layout = side->recipe->layout;
    const char *shape = layout >= LFFT_KERNEL_LONE ? "_first" : "";
    if (in->op == OP_STORE) {
        print(side->file, "        vec_store%s(%s, v%d", shape, place, in->uses[0]);
    } else {
        print(side->file, "        %sv%d = vec_load%s(%s", declaration_of(in), in->defs[0], shape,
              place);
    }
    if (layout >= LFFT_KERNEL_LONE) {
        print(side->file, ", %d", layout == LFFT_KERNEL_LONE ? 2 : 1);
    }
    print(side->file, ");\n");
}

static void emit_conversion(const side_writer *side, const instruction *in, const char *place) {
    const recipe *r = side->recipe;
    const int lines = nesting_length(r->form) * r->lanes * sample_bytes_of(r) / LFFT_LINE_BYTES;
    if (r->role == LFFT_KERNEL_OPENING && in->index < lines) {
        print(side->file, "        prefetch(later + %d);\n", in->index * LFFT_LINE_BYTES);
    }
    print(
        side->file,
        "        const vec v%d = vec_load_windowed(%s, window, %d, stretch, LFFT_SAMPLE_%s, %s);\n",
        in->defs[0], place, in->index, samples[r->fusion].name, r->scales ? "&weight" : "NULL");
}

static void format_half(side_writer *side, const instruction *in, int half, char *text,
                        size_t size) {
    const char *name = name_of(side);
    if (recipe_is_packed(side->recipe)) {
        (void)snprintf(text, size, "(real *)%s0 + %d", name, 2 * in->lanes[half]);
    } else if (side->recipe->layout == LFFT_KERNEL_TWO_SIGNALS) {
        format_sample(side, half, in->index, text, size);
    } else if (side->recipe->layout == LFFT_KERNEL_LONE_ALONG) {
        format_sample(side, 0, in->lanes[half], text, size);
    } else {
        (void)snprintf(text, size, "(real *)(%s0 + %d * %s_dist) + %d", name, half, name,
                       2 * in->place);
    }
}

/* A statement for each half, so that each address is used before the next is made. */
static void emit_halves(side_writer *side, const instruction *in) {
    const int first = side->recipe->layout == LFFT_KERNEL_LONE_ALONG ? in->place : 0;
    for (int half = first; half < 2; half++) {
        char place[2 * sizeof(expression)];
        format_half(side, in, half, place, sizeof place);
        if (in->op == OP_STORE) {
            print(side->file, "        vec_store_%s(%s, v%d);\n", half == 0 ? "low" : "high", place,
                  in->uses[0]);
        } else if (half == 0) {
            print(side->file, "        const vec low%d = vec_load_low(%s);\n", in->defs[0], place);
        } else {
            print(side->file, "        %sv%d = vec_load_high(low%d, %s);\n", declaration_of(in),
                  in->defs[0], in->defs[0], place);
        }
    }
}

static void emit_packed_reals(const side_writer *side, const instruction *in) {
    if (side->output) {
        print(side->file, "        vec_store((real *)out0 + %d, v%d);\n", in->place, in->uses[0]);
    } else {
        print(side->file, "        const vec v%d = vec_load((const real *)in0 + %d);\n",
              in->defs[0], in->place);
    }
}

void emit_move(side_writer *side, const instruction *in) {
    if (moves_packed_reals(side)) {
        emit_packed_reals(side, in);
        return;
    }
    if (moves_halves(side)) {
        emit_halves(side, in);
        return;
    }
    const bool rows = arrangement_of(side) == PORTS_ROWS;
    const int width = in->use_count + in->def_count;
    char place[2 * sizeof(expression)];
    format_place(side, in, place, sizeof place);
    if (side->recipe->role == LFFT_KERNEL_LONG_OPENING) {
        print(side->file, "        prefetch_far((const char *)(%s) + stretch->%s_ahead);\n", place,
              name_of(side));
    }
    if (!rows && width == 1) {
        (recipe_converts(side->recipe) && !side->output ? emit_conversion : emit_single)(side, in,
                                                                                         place);
        return;
    }
    const char *shape = is_power(side)                    ? "added_power"
                        : recipe_sums_power(side->recipe) ? "paired_power"
                        : !rows                           ? (side->output ? "zipped" : "unzipped")
                        : side->recipe->layout == LFFT_KERNEL_THREE_ROWS ? "three_rows"
                        : recipe_is_paired(side->recipe)                 ? "pair_rows"
                                                                         : "real_rows";
    if (side->output) {
        print(side->file, "        vec_store_%s((const vec[]){", shape);
        emit_uses(side->file, in);
        print(side->file, "}, ");
    } else {
        print(side->file, "        vec piece%d[%d];\n        vec_load_%s(piece%d, ", in->defs[0],
              width, shape, in->defs[0]);
    }
    if (rows) {
        print(side->file, "%d, ", width);
    }
    print(side->file, "%s);\n", place);
    emit_unpacking(side->file, in);
}
