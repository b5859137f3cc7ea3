#include "codegen/prefetch.h"

#include "codegen/moves.h"

/* In a group, on each side. */
enum { GROUP_LINES = 8 };

/* Up to so many adjacent lines are always prefetched, one by one: that pays from the second-level
 * cache on, and a test would cost more than it saved. A longer kernel is bound by the decoder,
 * and one on narrower vectors by its arithmetic. */
enum { MOST_EAGER_LINES = 44 };

/* What a side prefetches: runs of lines, a stride apart. */
typedef struct {
    const char *name;
    int runs, lines;
    bool is_dense; /* the runs are adjacent */
    bool is_split; /* each run comes twice, for the two parts */
} side;

static bool is_dense(const recipe *r, bool output) {
    return lfft_side_layout(r->layout, output) == LFFT_KERNEL_ROWS || recipe_is_whole_row(r);
}

static bool touches_memory(const recipe *r, bool output) {
    if (recipe_takes_few(r) || (output && recipe_sums_power(r)) ||
        (recipe_is_split(r) && recipe_is_stage(r))) {
        return false;
    }
    return r->role == LFFT_KERNEL_WHOLE ||
           r->role == (output ? LFFT_KERNEL_LAST : LFFT_KERNEL_FIRST);
}

static side side_of(const recipe *r, const target *machine, bool output) {
    const int n = nesting_length(r->form);
    const bool parts = recipe_has_parts(r, output);
    const int samples = parts && !recipe_is_complex(r) ? n / 2 + 1 : n;
    side s = {.name = output ? "out" : "in",
              .is_dense = is_dense(r, output),
              .is_split = parts && recipe_is_split(r)};
    const int bytes = recipe_converts(r) && !output
                          ? r->lanes * sample_bytes_of(r)
                          : (int)vector_bytes_of(machine) * (parts && !s.is_split ? 2 : 1);
    if (!touches_memory(r, output)) {
        return s;
    }
    if (s.is_dense) {
        s.runs = lfft_vectors_for(samples * bytes / (recipe_is_whole_row(r) ? r->lanes : 1),
                                  LFFT_LINE_BYTES);
        s.lines = 1;
    } else if (2 * bytes >= LFFT_LINE_BYTES) { /* less would ask for each line too often */
        s.runs = samples;
        s.lines = lfft_vectors_for(bytes, LFFT_LINE_BYTES);
    }
    return s;
}

static void emit_runs(FILE *file, const side *s, int part, int begin, int end) {
    const char *name = s->name;
    if (begin == end) {
        return;
    }
    print(file, "            next = opaque(%s%d + pass->%s.ahead", name, part, name);
    print(file, " + %d * %s_stride);\n", s->is_dense ? 0 : begin, name);
    for (int run = begin; run < end; run++) {
        if (!s->is_dense && run > begin) {
            print(file, "            next = opaque(next + %s_stride);\n", name);
        }
        for (int line = 0; line < s->lines; line++) {
            print(file, "            prefetch%s(next + %d);\n", s->is_dense ? "" : "_far",
                  (s->is_dense ? run : line) * LFFT_LINE_BYTES);
        }
    }
}

static void emit_line(FILE *file, const side *s, int line, int end) {
    if (line == 0 && end > 0) {
        print(file, "        const char *%s_next = opaque(%s0 + pass->%s.ahead);\n", s->name,
              s->name, s->name);
    }
    if (line < end) {
        print(file, "        prefetch(%s_next + %d);\n", s->name, line * LFFT_LINE_BYTES);
    }
}

static int most_runs(const recipe *r, const target *machine) {
    const int input = side_of(r, machine, false).runs;
    const int output = side_of(r, machine, true).runs;
    return input > output ? input : output;
}

static bool is_eager(const recipe *r, const target *machine) {
    return recipe_converts(r) || (is_dense(r, false) && is_dense(r, true) &&
                                  vector_bytes_of(machine) == LFFT_LINE_BYTES &&
                                  most_runs(r, machine) <= MOST_EAGER_LINES);
}

void emit_prefetch_start(FILE *file, const recipe *r, const target *machine) {
    if (most_runs(r, machine) > 0 && !is_eager(r, machine)) {
        print(file, "    const bool is_large = block->batch_bytes >= pass->prefetch_bytes;\n");
    }
}

void emit_prefetches(FILE *file, const recipe *r, const target *machine, int at, int length) {
    const side sides[] = {side_of(r, machine, false), side_of(r, machine, true)};
    const int most = most_runs(r, machine);
    const bool eager = is_eager(r, machine);
    const int groups = eager ? most : lfft_vectors_for(most, GROUP_LINES);
    const int group = lfft_vectors_for(at * groups, length);
    if (group == lfft_vectors_for((at + 1) * groups, length)) {
        return;
    }
    if (eager) {
        emit_line(file, &sides[0], group * sides[0].runs / groups,
                  (group + 1) * sides[0].runs / groups);
        emit_line(file, &sides[1], group * sides[1].runs / groups,
                  (group + 1) * sides[1].runs / groups);
        return;
    }
    print(file, "        if (__builtin_expect(is_large, 0)) {\n");
    print(file, "            const char *next;\n");
    for (const side *s = sides; s < sides + 2; s++) {
        print(file,
              "            const ptrdiff_t %s_stride __attribute__((unused)) = pass->%s.stride;\n",
              s->name, s->name);
        for (int part = 0; part <= s->is_split; part++) {
            emit_runs(file, s, part, group * s->runs / groups, (group + 1) * s->runs / groups);
        }
    }
    print(file, "        }\n");
}
