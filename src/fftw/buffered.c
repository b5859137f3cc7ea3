#include "buffered.h"

#include "plan_cache.h"
#include "run.h"
#include "side.h"

#include <stdlib.h>

enum { PART_BYTES = 1 << 20 };

/* Of the larger side, without its gaps. */
static ptrdiff_t bytes_of(const lfft_problem *problem) {
    ptrdiff_t bytes = 2 * (ptrdiff_t)lfft_problem_scalar_size(problem);
    for (int i = 0; i < lfft_problem_axis_count(problem); i++) {
        bytes *= lfft_problem_axes(problem)[i].n;
    }
    return bytes;
}

static bool lie_apart(const lfft_problem *problem, const lfft_fftw_side *in,
                      const lfft_fftw_side *out) {
    lfft_side_span read, written;
    lfft_side_measure(in, &read);
    lfft_side_measure(out, &written);
    bool apart = true;
    for (int i = 0; i < in->arrays; i++) {
        for (int o = 0; o < out->arrays; o++) {
            const uintptr_t from = (uintptr_t)problem->arrays.in[i] - (uintptr_t)read.origin;
            const uintptr_t to = (uintptr_t)problem->arrays.out[o] - (uintptr_t)written.origin;
            apart &= to - from >= (uintptr_t)read.size && from - to >= (uintptr_t)written.size;
        }
    }
    return apart;
}

/* With equal strides, or real rows padded to their bins. */
static bool replaces_itself(const lfft_problem *problem, const lfft_fftw_side *in,
                            const lfft_fftw_side *out) {
    bool same = memcmp(problem->arrays.in, problem->arrays.out, sizeof problem->arrays.in) == 0;
    for (int i = 0; i < in->count; i++) {
        same &= lfft_problem_is_real(problem) && problem->rank > 0 && i == in->count - 1
                    ? in->axes[i].stride == 1 && out->axes[i].stride == 1
                    : in->axes[i].stride * in->element == out->axes[i].stride * out->element;
    }
    return same;
}

/* The complex passes of c2r have room only in its input, whose elements must be distinct. */
static bool splits_by_axis(const lfft_problem *problem) {
    const lfft_fftw_side in = lfft_input_of(problem);
    return problem->rank > 1 &&
           (problem->kind != LFFT_C2R ||
            (lfft_side_nests(&in) && (lfft_problem_may_destroy(problem) ||
                                      problem->arrays.in[0] == problem->arrays.out[0])));
}

static bool divides(const lfft_problem *problem) {
    return bytes_of(problem) > PART_BYTES && (problem->loops > 0 || splits_by_axis(problem));
}

bool lfft_has_parts(const lfft_problem *problem) {
    const lfft_fftw_side in = lfft_input_of(problem), out = lfft_output_of(problem);
    return divides(problem) &&
           (lie_apart(problem, &in, &out) || replaces_itself(problem, &in, &out));
}

typedef struct {
    int threads;
    lfft_served *plan; /* for the last part, which is usually like the next */
} runner;

static void plan_packed(runner *r, const lfft_problem *part, const lfft_fftw_side *in,
                        const lfft_fftw_side *out) {
    lfft_problem packed = *part;
    packed.arrays = (lfft_arrays){0};
    fftw_iodim64 *axes = packed.room + LFFT_MAX_RANK - in->count;
    for (int i = 0; i < in->count; i++) {
        axes[i].is = in->axes[i].stride;
        axes[i].os = out->axes[i].stride;
    }
    if (r->plan != NULL && !lfft_problems_are_alike(&r->plan->problem, &packed)) {
        lfft_plan_cache_put(r->plan);
        r->plan = NULL;
    }
    if (r->plan == NULL) {
        lfft_must_succeed(lfft_served_create(&r->plan, &packed, r->threads));
    }
}

static void run_whole(runner *r, const lfft_problem *part) {
    const lfft_fftw_side in = lfft_input_of(part), out = lfft_output_of(part);
    const lfft_fftw_side packed_in = lfft_side_packed(&in), packed_out = lfft_side_packed(&out);
    plan_packed(r, part, &packed_in, &packed_out);
    lfft_must_succeed(
        lfft_run_on_copies(r->plan, &part->arrays, &in, &packed_in, &out, &packed_out));
}

static void run_part(runner *r, const lfft_problem *part);

/* Of the axes, `rank` from `first` on are transformed, and the rest are loops. */
static void set_axes(lfft_problem *to, const fftw_iodim64 *axes, int count, int first, int rank) {
    fftw_iodim64 loops[LFFT_MAX_RANK];
    memcpy(loops, axes, (size_t)first * sizeof *axes);
    memcpy(loops + first, axes + first + rank, (size_t)(count - first - rank) * sizeof *axes);
    to->loops = to->rank = 0;
    lfft_problem_set_guru(to, (lfft_dims){.count = rank, .wide = axes + first},
                          (lfft_dims){.count = count - rank, .wide = loops});
}

static int widest_loop(const lfft_problem *problem) {
    const fftw_iodim64 *axes = lfft_problem_axes(problem);
    int widest = 0;
    for (int i = 1; i < problem->loops; i++) {
        widest = labs(axes[i].os) > labs(axes[widest].os) ? i : widest;
    }
    return widest;
}

static void move(void *arrays[2], void *const from[2], const lfft_fftw_side *side, int axis,
                 ptrdiff_t turns) {
    for (int i = 0; i < side->arrays; i++) {
        arrays[i] = (char *)from[i] + turns * side->axes[axis].stride * side->element;
    }
}

static void run_by_loop(runner *r, const lfft_problem *whole) {
    const lfft_fftw_side in = lfft_input_of(whole), out = lfft_output_of(whole);
    const int loop = widest_loop(whole);
    fftw_iodim64 axes[LFFT_MAX_RANK];
    memcpy(axes, lfft_problem_axes(whole), (size_t)in.count * sizeof *axes);
    const ptrdiff_t n = axes[loop].n, fitting = PART_BYTES / (bytes_of(whole) / n);
    lfft_problem part = *whole;
    part.listed_kinds = lfft_problem_kinds(whole);
    for (ptrdiff_t done = 0; done < n; done += axes[loop].n) {
        axes[loop].n = fitting == 0 ? 1 : fitting < n - done ? fitting : n - done;
        set_axes(&part, axes, in.count, whole->loops, whole->rank);
        move(part.arrays.in, whole->arrays.in, &in, loop, done);
        move(part.arrays.out, whole->arrays.out, &out, loop, done);
        run_part(r, &part);
    }
}

/* The first axis, in place on the complex side. */
static void run_first_axis(runner *r, const lfft_problem *whole) {
    const bool is_c2r = whole->kind == LFFT_C2R;
    const lfft_fftw_side side = is_c2r ? lfft_input_of(whole) : lfft_output_of(whole);
    void *const *home = is_c2r ? whole->arrays.in : whole->arrays.out;
    fftw_iodim64 axes[LFFT_MAX_RANK];
    for (int i = 0; i < side.count; i++) {
        axes[i] = (fftw_iodim64){side.axes[i].n, side.axes[i].stride, side.axes[i].stride};
    }
    lfft_problem part = *whole;
    part.kind = is_c2r ? LFFT_C2C_BACKWARD : whole->kind == LFFT_R2C ? LFFT_C2C_FORWARD : part.kind;
    part.arrays = (lfft_arrays){{home[0], home[1]}, {home[0], home[1]}};
    part.listed_kinds = lfft_problem_kinds(whole);
    set_axes(&part, axes, side.count, 0, 1);
    run_part(r, &part);
}

/* In the order of a grid's passes, which gives its bits. */
static void run_by_axis(runner *r, const lfft_problem *whole) {
    lfft_problem others = *whole;
    others.loops = 1;
    others.rank--;
    if (whole->kind == LFFT_C2R) {
        run_first_axis(r, whole);
    }
    run_part(r, &others);
    if (whole->kind != LFFT_C2R) {
        run_first_axis(r, whole);
    }
}

static void run_part(runner *r, const lfft_problem *part) {
    (!divides(part) ? run_whole : part->loops > 0 ? run_by_loop : run_by_axis)(r, part);
}

void lfft_run_parts(const lfft_problem *problem, int threads) {
    runner r = {.threads = threads};
    run_part(&r, problem);
    lfft_plan_cache_put(r.plan);
}
