/* A call: validate, split among threads, and hand each run of signals to a route. */
#include "execute/execute.h"

#include "execute/routes.h"
#include "machine/threads.h"

#include <stdlib.h>

typedef struct {
    const lfft_plan *plan;
    lfft_run all;
    char *scratch; /* for every worker, or NULL where the stack is enough */
} batch;

/* A run ends where a group does, on either side. */
static void run_range(void *context, size_t begin, size_t end, int worker) {
    const batch *b = context;
    const lfft_plan *plan = b->plan;
    lfft_run run = b->all;
    for (; begin < end; begin += run.count) {
        run.buffers = lfft_buffers_offset(&b->all.buffers, lfft_side_offset(&plan->in, begin),
                                          lfft_side_offset(&plan->out, begin));
        run.count = lfft_least(end - begin, lfft_least(lfft_side_run(&plan->in, begin),
                                                       lfft_side_run(&plan->out, begin)));
        if (plan->native != NULL) {
            lfft_native_run(plan, &run);
        } else {
            lfft_tiled_run(plan, &run,
                           b->scratch == NULL ? NULL
                                              : b->scratch + worker * lfft_tiled_scratch(plan));
        }
    }
    if (run.stream) {
        plan->backend->fence();
    }
}

/* Ranges are whole vectors, and meet where the output starts a cache line. */
static void run_team(batch *b, int team) {
    const lfft_side *out = &b->plan->out;
    size_t grain = b->plan->lanes;
    while (grain * (size_t)out->dist % LFFT_LINE_BYTES != 0) {
        grain *= 2;
    }
    size_t first = 0;
    while (first < grain &&
           ((uintptr_t)b->all.buffers.out[0] + first * (size_t)out->dist) % LFFT_LINE_BYTES != 0) {
        first++;
    }
    lfft_run_ranges(team, b->all.count, first < grain ? first : 0, grain, run_range, b);
}

static lfft_status run_batch(batch *b) {
    const lfft_plan *plan = b->plan;
    size_t bytes;
    if (__builtin_mul_overflow(b->all.count, plan->signal_bytes, &bytes)) {
        return LFFT_ERROR_OVERFLOW;
    }
    int team = 1;
    if (bytes >= LFFT_SMALL_BATCH_BYTES) {
        team = lfft_team_size(plan->threads, bytes);
        b->all.stream = lfft_should_stream(bytes);
    }
    const bool on_heap = lfft_tiled_scratch(plan) > LFFT_STACK_SCRATCH_BYTES;
    if (on_heap) {
        b->scratch = aligned_alloc(LFFT_LINE_BYTES, team * lfft_tiled_scratch(plan));
        if (b->scratch == NULL) {
            return LFFT_ERROR_MEMORY;
        }
    }
    if (team > 1) {
        run_team(b, team);
    } else {
        run_range(b, 0, b->all.count, 0);
    }
    if (on_heap) {
        free(b->scratch);
    }
    return LFFT_OK;
}

size_t lfft_scratch_bytes(const lfft_plan *plan) {
    return lfft_tiled_scratch(plan);
}

void lfft_run_alone(const lfft_plan *plan, const lfft_buffers *buffers, size_t count,
                    char *scratch) {
    const lfft_run all = {*buffers, count, .in_place = buffers->in[0] == buffers->out[0]};
    run_range(&(batch){plan, all, scratch}, 0, count, 0);
}

static lfft_status check_pointers(const lfft_plan *plan, const lfft_buffers *b) {
    if (b->in[0] == NULL || b->out[0] == NULL || (plan->in_arrays == 2 && b->in[1] == NULL) ||
        (plan->out_arrays == 2 && b->out[1] == NULL)) {
        return LFFT_ERROR_NULL_POINTER;
    }
    if ((plan->in_arrays == 1 && b->in[1] != NULL) ||
        (plan->out_arrays == 1 && b->out[1] != NULL)) {
        return LFFT_ERROR_REAL_SIDE;
    }
    const uintptr_t bits =
        (uintptr_t)b->in[0] | (uintptr_t)b->in[1] | (uintptr_t)b->out[0] | (uintptr_t)b->out[1];
    return (bits & (plan->backend->real_bytes - 1)) == 0 ? LFFT_OK : LFFT_ERROR_ALIGNMENT;
}

static lfft_status execute(const lfft_plan *plan, lfft_precision precision, bool split,
                           size_t count, const void *in_re, const void *in_im, void *out_re,
                           void *out_im) {
    if (plan == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    if (plan->precision != precision) {
        return LFFT_ERROR_WRONG_PRECISION;
    }
    if (plan->split != split) {
        return LFFT_ERROR_WRONG_SPLIT;
    }
    if (count == 0) {
        return LFFT_OK;
    }
    batch b = {.plan = plan,
               .all = {.buffers = {{in_re, in_im}, {out_re, out_im}}, .count = count}};
    lfft_status status = check_pointers(plan, &b.all.buffers);
    if (status == LFFT_OK) {
        status = lfft_buffers_check(&b.all.buffers, &plan->in, &plan->out, count, &b.all.in_place);
    }
    return status == LFFT_OK ? run_batch(&b) : status;
}

lfft_status lfft_execute_f32(const lfft_plan *plan, size_t count, const float *in, float *out) {
    return execute(plan, LFFT_F32, false, count, in, NULL, out, NULL);
}

lfft_status lfft_execute_f64(const lfft_plan *plan, size_t count, const double *in, double *out) {
    return execute(plan, LFFT_F64, false, count, in, NULL, out, NULL);
}

lfft_status lfft_execute_split_f32(const lfft_plan *plan, size_t count, const float *in_re,
                                   const float *in_im, float *out_re, float *out_im) {
    return execute(plan, LFFT_F32, true, count, in_re, in_im, out_re, out_im);
}

lfft_status lfft_execute_split_f64(const lfft_plan *plan, size_t count, const double *in_re,
                                   const double *in_im, double *out_re, double *out_im) {
    return execute(plan, LFFT_F64, true, count, in_re, in_im, out_re, out_im);
}
