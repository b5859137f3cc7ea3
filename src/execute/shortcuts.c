/* The public calls. They take a plan's shortcut if it has one, and the arrays are plainly right. */
#include "execute/execute.h"
#include "execute/walk.h"

__attribute__((noinline)) static lfft_status run_legs(const lfft_leg *legs, const char *in,
                                                      char *out) {
    lfft_run_leg(&legs[0], in, out, 0);
    lfft_run_leg(&legs[1], in + legs[1].in, out + legs[1].out, 0);
    return LFFT_OK;
}

/* It takes the arrays one by one, so that the quickest way keeps them in registers. */
__attribute__((noinline)) static lfft_status run_block(const lfft_route *route, size_t count,
                                                       const char *in_re, const char *in_im,
                                                       char *out_re, char *out_im) {
    const lfft_block block = lfft_block_of(&(lfft_buffers){{in_re, in_im}, {out_re, out_im}}, count,
                                           LFFT_SCRATCH_ON_STACK(route));
    lfft_run_steps(route, &block);
    return LFFT_OK;
}

/* NULL for whatever is in doubt, errors included. */
__attribute__((always_inline)) static inline const lfft_shortcut *
shortcut_for(const lfft_plan *plan, size_t count, uintptr_t in, uintptr_t out,
             lfft_precision precision) {
    if (count - 1 >= LFFT_SHORTCUTS || plan == NULL ||
        !lfft_pointers_are_plain(in, out, precision)) {
        return NULL;
    }
    if (in == out) {
        return plan->shortcuts[false][precision][true][count - 1];
    }
    const lfft_shortcut *apart = plan->shortcuts[false][precision][false][count - 1];
    return apart != NULL && lfft_spans_lie_apart(in, apart->in_span, out, apart->out_span) ? apart
                                                                                           : NULL;
}

__attribute__((always_inline)) static inline lfft_status execute_quickly(const lfft_plan *plan,
                                                                         size_t count,
                                                                         const void *in, void *out,
                                                                         lfft_precision precision) {
    const lfft_shortcut *shortcut =
        shortcut_for(plan, count, (uintptr_t)in, (uintptr_t)out, precision);
    if (shortcut == NULL) {
        return lfft_execute_in_full(plan, count, in, out, precision);
    }
    if (__builtin_expect(!shortcut->is_one_call, false)) {
        return shortcut->route != NULL ? run_block(shortcut->route, count, in, NULL, out, NULL)
                                       : run_legs(shortcut->legs, in, out);
    }
    lfft_run_leg(shortcut->legs, in, out, 0);
    return LFFT_OK;
}

lfft_status lfft_execute_f32(const lfft_plan *plan, size_t count, const float *in, float *out) {
    return execute_quickly(plan, count, in, out, LFFT_F32);
}

lfft_status lfft_execute_f64(const lfft_plan *plan, size_t count, const double *in, double *out) {
    return execute_quickly(plan, count, in, out, LFFT_F64);
}

/* An absent array lies at 0, and so apart from the others. */
static inline bool split_arrays_lie_plainly(const lfft_shortcut *s, const lfft_buffers *b) {
    const uintptr_t in[] = {(uintptr_t)b->in[0], (uintptr_t)b->in[1]};
    const uintptr_t out[] = {(uintptr_t)b->out[0], (uintptr_t)b->out[1]};
    const size_t read = s->in_span, written = s->out_span;
    const bool in_place = in[0] == out[0];
    return (intptr_t)(in[0] | in[1] | out[0] | out[1]) > 0 &&
           lfft_spans_lie_apart(out[0], written, out[1], written) &&
           lfft_spans_lie_apart(in[0], read, out[1], written) &&
           lfft_spans_lie_apart(in[1], read, out[0], written) &&
           (in_place || lfft_spans_lie_apart(in[0], read, out[0], written)) &&
           ((in_place && in[1] == out[1]) || lfft_spans_lie_apart(in[1], read, out[1], written));
}

/* Out of line for the same reason as run_block. */
__attribute__((noinline)) static lfft_status
execute_split_slowly(const lfft_plan *plan, size_t count, const char *in_re, const char *in_im,
                     char *out_re, char *out_im, lfft_precision precision) {
    return lfft_execute_split_in_full(plan, count,
                                      &(lfft_buffers){{in_re, in_im}, {out_re, out_im}}, precision);
}

__attribute__((always_inline)) static inline lfft_status
execute_split(const lfft_plan *plan, size_t count, const lfft_buffers b, lfft_precision precision) {
    const lfft_shortcut *shortcut =
        count - 1 < LFFT_SHORTCUTS && plan != NULL
            ? plan->shortcuts[true][precision][b.in[0] == b.out[0]][count - 1]
            : NULL;
    if (shortcut == NULL ||
        lfft_pointers_check(&b, plan->in_arrays, plan->out_arrays, lfft_real_bytes(precision)) !=
            LFFT_OK ||
        !split_arrays_lie_plainly(shortcut, &b)) {
        return execute_split_slowly(plan, count, b.in[0], b.in[1], b.out[0], b.out[1], precision);
    }
    const lfft_route *route = shortcut->route;
    if (!route->is_one_kernel) {
        return run_block(route, count, b.in[0], b.in[1], b.out[0], b.out[1]);
    }
    const lfft_block block = lfft_block_of(&b, count, NULL);
    route->steps->pass.run(&route->steps->pass, &block);
    return LFFT_OK;
}

lfft_status lfft_execute_split_f32(const lfft_plan *plan, size_t count, const float *in_re,
                                   const float *in_im, float *out_re, float *out_im) {
    const lfft_buffers buffers = {{(const char *)in_re, (const char *)in_im},
                                  {(char *)out_re, (char *)out_im}};
    return execute_split(plan, count, buffers, LFFT_F32);
}

lfft_status lfft_execute_split_f64(const lfft_plan *plan, size_t count, const double *in_re,
                                   const double *in_im, double *out_re, double *out_im) {
    const lfft_buffers buffers = {{(const char *)in_re, (const char *)in_im},
                                  {(char *)out_re, (char *)out_im}};
    return execute_split(plan, count, buffers, LFFT_F64);
}
