#include "codegen/moves.h"

typedef struct {
    char text[96];
} expression;

static const char *name_of(const side_writer *side) {
    return side->output ? "out" : "in";
}

static bool is_power(const side_writer *side) {
    return side->output && side->recipe->role == LFFT_KERNEL_POWER;
}

static bool is_split(const side_writer *side) {
    return side->recipe->layout == LFFT_KERNEL_SPLIT && !is_power(side) &&
           recipe_has_parts(side->recipe, side->output);
}

/* Columns that have a pointer each: a split side's parts, or the copies in a tile. */
static int array_count(const side_writer *side) {
    return is_split(side)                                    ? 2
           : recipe_is_tile_side(side->recipe, side->output) ? side->recipe->copies
                                                             : 1;
}

void emit_side_start(const side_writer *side) {
    const char *name = name_of(side);
    for (int array = 0; array < array_count(side); array++) {
        print(side->file, "    const char *%s%d = args->%s", name, array, name);
        if (recipe_is_tile_side(side->recipe, side->output)) {
            print(side->file, "[0] + places[%d];\n", array);
        } else {
            /* Exchanging a split transform's parts, on both sides, reverses it. */
            print(side->file, "[%d%s];\n", array,
                  is_split(side) && recipe_is_complex(side->recipe) ? " ^ args->backward" : "");
        }
    }
}

void emit_side_advance(const side_writer *side) {
    for (int array = 0; array < array_count(side); array++) {
        print(side->file, "        %s%d += args->%s_step;\n", name_of(side), array, name_of(side));
    }
}

/* A multiple below 8 of the pitch, as an odd multiple that an address can scale. */
static expression pitch_times(const side_writer *side, int multiple) {
    expression e;
    const int scale = multiple & -multiple;
    (void)snprintf(e.text, sizeof e.text, "%d * %s.by%d", scale, name_of(side),
                   scale == 0 ? 1 : multiple / scale);
    return e;
}

static void format_column(side_writer *side, int port, char *text, size_t size) {
    const char *name = name_of(side);
    const int ports = recipe_has_parts(side->recipe, side->output) ? 2 : side->recipe->copies;
    const int array = port % ports;
    const int block = port / ports / COLUMN_BLOCK;
    if (!side->begun) {
        print(side->file, "        const pitch_multiples %s = multiples_of(args->%s_pitch);\n",
              name, name);
    }
    if (!side->block_begun[array][block]) {
        side->block_begun[array][block] = true;
        print(side->file, "        char *%s%d_%d = opaque(%s%d + %d * %s);\n", name, array, block,
              name, array, COLUMN_BLOCK, pitch_times(side, block).text);
    }
    (void)snprintf(text, size, "(real *)(%s%d_%d + %s)", name, array, block,
                   pitch_times(side, port / ports % COLUMN_BLOCK).text);
}

/* The arguments that say where a move's ports lie in memory. */
static void format_place(side_writer *side, int port, bool rows, char *text, size_t size) {
    const recipe *r = side->recipe;
    const char *name = name_of(side);
    if (rows && !side->begun) {
        print(side->file, "        char *%s_rows = opaque(%s0);\n", name, name);
        print(side->file, "        const ptrdiff_t %s = opaque_distance(args->%s_pitch);\n", name,
              name);
    }
    const int place = r->copies + port / r->copies;
    if (r->role == LFFT_KERNEL_WHOLE && rows) {
        (void)snprintf(text, size, "%s_rows, %s, %d", name, name, port);
    } else if (is_power(side)) {
        (void)snprintf(text, size, "(real *)out0 + %d * VEC_LANES", port / 2);
    } else if (r->role == LFFT_KERNEL_TILE || r->role == LFFT_KERNEL_POWER) {
        const int arrays = array_count(side);
        (void)snprintf(text, size, "(real *)%s%d + %d * VEC_LANES", name, port % arrays,
                       port - port % arrays);
    } else if (r->role == LFFT_KERNEL_FIRST && side->output) {
        (void)snprintf(text, size, "(real *)out%d + %d * VEC_LANES", port % r->copies,
                       port / r->copies);
    } else if (r->role == LFFT_KERNEL_WHOLE || recipe_is_tile_side(r, side->output)) {
        format_column(side, port, text, size);
    } else if (rows) {
        (void)snprintf(text, size, "%s_rows, %s, opaque_distance(places[%d])", name, name, place);
    } else {
        (void)snprintf(text, size, "(real *)(%s0 + places[%d])", name, place);
    }
    side->begun = true;
}

void emit_move(side_writer *side, const instruction *in) {
    const bool rows = side->recipe->layout == LFFT_KERNEL_ROWS &&
                      !recipe_is_tile_side(side->recipe, side->output);
    const int width = side->output ? in->use_count : in->def_count;
    char place[2 * sizeof(expression)];
    format_place(side, in->index, rows, place, sizeof place);
    if (!rows && width == 1) {
        if (side->output) {
            print(side->file, "        vec_store(%s, v%d);\n", place, in->uses[0]);
        } else {
            print(side->file, "        const vec v%d = vec_load(%s);\n", in->defs[0], place);
        }
        return;
    }
    const char *shape = is_power(side)                   ? "added_power"
                        : !rows                          ? (side->output ? "zipped" : "unzipped")
                        : recipe_is_paired(side->recipe) ? "pair_rows"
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
