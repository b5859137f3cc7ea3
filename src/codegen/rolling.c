#include "codegen/rolling.h"

#include "codegen/spilling.h"

/* For the copies that multiply-adds need. Without them the compiler spills. */
enum { SPARE_REGISTERS = 2 };

/* A program without its loads. Gap g lies before instruction g. */
typedef struct {
    program rest;
    int free_from[PROGRAM_MAX_VALUES];       /* the gap after a value's last use */
    int most_held[PROGRAM_MAX_LENGTH + 1];   /* the most registers in use from a gap on */
    int work_before[PROGRAM_MAX_LENGTH + 1]; /* counted from the first product */
} timeline;

static bool is_product(const instruction *in) {
    return in->op >= OP_MUL && in->op <= OP_FMSUB;
}

/* A transpose takes two shuffles and a store for each vector. */
static int work_of(const instruction *in) {
    return in->op == OP_STORE && in->use_count > 1 ? 3 * in->use_count : 1;
}

static void measure_work(timeline *t) {
    bool begun = false;
    for (int i = 0; i < t->rest.length; i++) {
        begun |= is_product(&t->rest.at[i]);
        t->work_before[i + 1] = t->work_before[i] + (begun ? work_of(&t->rest.at[i]) : 0);
    }
}

static void measure_registers(timeline *t) {
    for (int i = t->rest.length - 1, held = 0; i >= 0; i--) {
        const instruction *in = &t->rest.at[i];
        const int during = held + temporaries_of(in);
        for (int d = 0; d < in->def_count; d++) {
            held -= t->free_from[in->defs[d]] > 0;
        }
        for (int u = 0; u < in->use_count; u++) {
            if (t->free_from[in->uses[u]] == 0) {
                t->free_from[in->uses[u]] = i + 1;
                held++;
            }
        }
        const int most = held > during ? held : during;
        t->most_held[i] = most > t->most_held[i + 1] ? most : t->most_held[i + 1];
    }
}

static bool may_load(const timeline *t, const instruction *load, int gap, int registers) {
    bool may = t->most_held[gap] + load->def_count + SPARE_REGISTERS <= registers;
    for (int d = 0; d < load->def_count; d++) {
        may &= t->free_from[load->defs[d]] <= gap;
    }
    return may;
}

static int by_port(const void *a, const void *b) {
    return ((const instruction *)a)->index - ((const instruction *)b)->index;
}

void roll_loads(program *code, int registers) {
    require(program_count(code, OP_SPILL, OP_SPILL) == 0, "a kernel that spills cannot roll");
    timeline *t = allocate(sizeof *t);
    program *loads = allocate(sizeof *loads);
    for (const instruction *in = code->at; in < code->at + code->length; in++) {
        program *part = in->op == OP_LOAD ? loads : &t->rest;
        part->at[part->length++] = *in;
    }
    qsort(loads->at, loads->length, sizeof *loads->at, by_port);
    measure_work(t);
    measure_registers(t);

    const int end = t->rest.length;
    code->length = 0;
    for (int gap = 0, next = 0; gap <= end; gap++) {
        for (; next < loads->length; next++) {
            const bool due = t->work_before[gap] * loads->length > t->work_before[end] * next;
            if (gap < end && !(due && may_load(t, &loads->at[next], gap, registers))) {
                break;
            }
            registers -= loads->at[next].def_count;
            code->at[code->length++] = loads->at[next];
        }
        if (gap < end) {
            code->at[code->length++] = t->rest.at[gap];
        }
    }
    free(loads);
    free(t);
}
