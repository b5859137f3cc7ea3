#include "problem.h"

#include <math.h>
#include <string.h>

static const struct {
    lfft_kind kind;
    bool has_gain; /* it changes a lone sample */
} real_kinds[] = {[FFTW_R2HC] = {LFFT_R2HC, false},   [FFTW_HC2R] = {LFFT_HC2R, false},
                  [FFTW_DHT] = {LFFT_DHT, false},     [FFTW_REDFT00] = {LFFT_DCT1, true},
                  [FFTW_REDFT10] = {LFFT_DCT2, true}, [FFTW_REDFT01] = {LFFT_DCT3, false},
                  [FFTW_REDFT11] = {LFFT_DCT4, true}, [FFTW_RODFT00] = {LFFT_DST1, true},
                  [FFTW_RODFT10] = {LFFT_DST2, true}, [FFTW_RODFT01] = {LFFT_DST3, false},
                  [FFTW_RODFT11] = {LFFT_DST4, true}};

lfft_kind lfft_problem_axis_kind(const lfft_problem *problem, int axis) {
    return problem->kind == LFFT_REAL_TO_REAL ? real_kinds[lfft_problem_kinds(problem)[axis]].kind
                                              : problem->kind;
}

enum { LOOP = -1 };

/* Axes come innermost first: the transform's, by their places in the planner's lists, and then the
 * loops. */
static void add_axis(lfft_problem *problem, fftw_iodim64 axis, int place) {
    const bool loop = place == LOOP;
    const fftw_r2r_kind kind =
        !loop && problem->kind == LFFT_REAL_TO_REAL ? problem->listed_kinds[place] : FFTW_R2HC;
    problem->invalid |= (unsigned)kind > FFTW_RODFT11 || (kind == FFTW_REDFT00 && axis.n == 1);
    const bool halved = !loop && problem->rank == 0 && lfft_problem_is_real(problem);
    if (problem->invalid || (axis.n == 1 && !halved && !real_kinds[kind].has_gain)) {
        return;
    }
    /* Only an empty problem can have more axes than there is room for, and it needs none. */
    const bool full = lfft_problem_axis_count(problem) == LFFT_MAX_RANK;
    problem->empty |= loop && axis.n == 0;
    problem->invalid |= axis.n < (loop ? 0 : 1) || (full && !problem->empty);
    if (full || problem->invalid) {
        return;
    }
    ++*(loop ? &problem->loops : &problem->rank);
    problem->kinds[LFFT_MAX_RANK - lfft_problem_axis_count(problem)] = kind;
    problem->room[LFFT_MAX_RANK - lfft_problem_axis_count(problem)] =
        axis.n == 1 ? (fftw_iodim64){1, 1, 1} : axis;
}

/* How many elements a side has along its innermost axis, if no larger array is named. */
static ptrdiff_t row_length(const lfft_problem *problem, ptrdiff_t n, bool real_side) {
    if (!lfft_problem_is_real(problem)) {
        return n;
    }
    if (!real_side) {
        return n / 2 + 1;
    }
    return problem->arrays.in[0] == problem->arrays.out[0] ? 2 * (n / 2 + 1) : n;
}

static void widen(lfft_problem *problem, ptrdiff_t *stride, ptrdiff_t length) {
    problem->invalid |= __builtin_mul_overflow(*stride, length, stride);
}

void lfft_problem_set_many(lfft_problem *problem, lfft_order order, int rank, const int *n,
                           int howmany, lfft_embedding in, lfft_embedding out) {
    problem->invalid |= rank < 0;
    fftw_iodim64 axis = {.is = in.stride, .os = out.stride};
    for (int k = 0; k < rank; k++) {
        const int i = order == LFFT_COLUMN_MAJOR ? k : rank - 1 - k;
        axis.n = n[i];
        add_axis(problem, axis, i);
        if (k < rank - 1) {
            const ptrdiff_t read = k ? n[i] : row_length(problem, n[i], problem->kind == LFFT_R2C);
            const ptrdiff_t written =
                k ? n[i] : row_length(problem, n[i], problem->kind == LFFT_C2R);
            widen(problem, &axis.is, in.embed != NULL ? in.embed[i] : read);
            widen(problem, &axis.os, out.embed != NULL ? out.embed[i] : written);
        }
    }
    add_axis(problem, (fftw_iodim64){howmany, in.dist, out.dist}, LOOP);
}

static fftw_iodim64 dim_at(lfft_dims dims, int i) {
    if (dims.wide != NULL) {
        return dims.wide[i];
    }
    if (dims.narrow != NULL) {
        return (fftw_iodim64){dims.narrow[i].n, dims.narrow[i].is, dims.narrow[i].os};
    }
    return (fftw_iodim64){dims.n[i], dims.is[i], dims.os[i]};
}

static void add_dims(lfft_problem *problem, lfft_dims dims, bool loops) {
    problem->invalid |= dims.count < 0;
    for (int left = dims.count; left > 0; left--) {
        add_axis(problem, dim_at(dims, left - 1), loops ? LOOP : left - 1);
    }
}

void lfft_problem_set_guru(lfft_problem *problem, lfft_dims dims, lfft_dims loops) {
    add_dims(problem, dims, false);
    add_dims(problem, loops, true);
}

void lfft_problem_join_parts(lfft_problem *problem) {
    const bool is_r2c = problem->kind == LFFT_R2C;
    void **bins = is_r2c ? problem->arrays.out : problem->arrays.in;
    fftw_iodim64 *axes = problem->room + LFFT_MAX_RANK - lfft_problem_axis_count(problem);
    bool joins = problem->split && lfft_problem_is_real(problem) &&
                 problem->arrays.in[0] == problem->arrays.out[0] &&
                 (uintptr_t)bins[1] - (uintptr_t)bins[0] == lfft_problem_scalar_size(problem);
    for (int i = 0; joins && i < lfft_problem_axis_count(problem); i++) {
        joins = (is_r2c ? axes[i].os : axes[i].is) % 2 == 0;
    }
    if (joins) {
        for (int i = 0; i < lfft_problem_axis_count(problem); i++) {
            *(is_r2c ? &axes[i].os : &axes[i].is) /= 2;
        }
        bins[1] = NULL;
        problem->split = false;
    }
}

bool lfft_problems_are_alike(const lfft_problem *a, const lfft_problem *b) {
    return a->kind == b->kind && a->precision == b->precision && a->split == b->split &&
           a->loops == b->loops && a->rank == b->rank &&
           lfft_problem_may_destroy(a) == lfft_problem_may_destroy(b) &&
           memcmp(lfft_problem_kinds(a), lfft_problem_kinds(b),
                  (size_t)a->rank * sizeof *a->kinds) == 0 &&
           memcmp(lfft_problem_axes(a), lfft_problem_axes(b),
                  (size_t)lfft_problem_axis_count(a) * sizeof(fftw_iodim64)) == 0;
}

static char *print_lengths(char *text, const fftw_iodim64 *axes, int count) {
    text += sprintf(text, "%td", count > 0 ? axes[0].n : 1);
    for (int i = 1; i < count; i++) {
        text += sprintf(text, "x%td", axes[i].n);
    }
    return text;
}

void lfft_problem_describe(const lfft_problem *problem, char text[LFFT_PROBLEM_TEXT_SIZE]) {
    static const char *const kinds[] = {[LFFT_C2C_FORWARD] = "forward",
                                        [LFFT_C2C_BACKWARD] = "backward",
                                        [LFFT_R2C] = "r2c",
                                        [LFFT_C2R] = "c2r",
                                        [LFFT_REAL_TO_REAL] = "r2r"};
    const fftw_iodim64 *axes = lfft_problem_axes(problem);
    text += sprintf(text, "%s%s %s ", problem->split ? "split " : "",
                    problem->precision == LFFT_F32 ? "float" : "double", kinds[problem->kind]);
    text = print_lengths(text, axes + problem->loops, problem->rank);
    if (problem->loops > 0) {
        text += sprintf(text, ", loops ");
        print_lengths(text, axes, problem->loops);
    }
}

double lfft_problem_flops(const lfft_problem *problem) {
    const fftw_iodim64 *axes = lfft_problem_axes(problem);
    double elements = 1, levels = 0;
    for (int i = 0; i < lfft_problem_axis_count(problem); i++) {
        elements *= (double)axes[i].n;
        levels += i < problem->loops ? 0 : log2((double)axes[i].n);
    }
    return round((problem->kind >= LFFT_R2C ? 2.5 : 5) * elements * levels);
}
