#include "check.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The expected values of split columns come from FFTW's interleaved ones. */
static void interleave(const problem *p, const char *planes, char *pairs, size_t bytes) {
    const size_t size = scalar_bytes(p->precision);
    for (size_t i = 0; i < bytes / size; i++) {
        memcpy(pairs + i * size, planes + i % 2 * (bytes / 2) + i / 2 * size, size);
    }
}

static void split(const problem *p, const char *pairs, char *planes, size_t bytes) {
    const size_t size = scalar_bytes(p->precision);
    for (size_t i = 0; i < bytes / size; i++) {
        memcpy(planes + i % 2 * (bytes / 2) + i / 2 * size, pairs + i * size, size);
    }
}

/* Always out of place and unscaled, from the input buffer to that of expected values. */
static bool compute_expected(problem p) {
    side in = problem_input(&p);
    side out = problem_output(&p);
    in.data = buffer(BUFFER_INPUT) + p.offset;
    out.data = buffer(BUFFER_EXPECTED);
    const peer *fftw = peer_at(0);
    const peer_plan plan = fftw->plan(fftw, &p, p.count, in, out, (planning){.measure = false});
    if (!plan.handle) {
        return false;
    }
    fill_scalars(in.data, in.bytes, p.precision);
    if (p.layout == LAYOUT_SPLIT) {
        char *pairs = buffer(BUFFER_OUTPUT);
        interleave(&p, in.data, out.data, in.bytes);
        peer_execute(&plan, out.data, pairs);
        split(&p, pairs, out.data, out.bytes);
    } else {
        if (p.layout == LAYOUT_STRIDED) {
            memcpy(out.data, in.data, in.bytes); /* the gaps, which must stay as they are */
        }
        peer_execute(&plan, in.data, out.data);
    }
    peer_plan_destroy(plan);
    return true;
}

/* From an orthonormal DCT-II or III to FFTW's. They weigh the first bin differently. */
static void unnormalise(const contender *c) {
    const problem *p = &c->problem;
    for (size_t signal = 0; signal < p->count; signal++) {
        const double first = scalar_at(c->in.data, signal * c->in.dist, p->precision);
        for (size_t k = 0; k < p->n; k++) {
            const size_t at = signal * c->out.dist + k * c->out.stride;
            double value = scalar_at(c->out.data, at, p->precision) * sqrt(2 * (double)p->n);
            value = p->kind == LFFT_DCT3 ? value - (sqrt(2) - 1) * first
                    : k == 0             ? value * sqrt(2)
                                         : value;
            if (p->precision == LFFT_F32) {
                ((float *)c->out.data)[at] = (float)value;
            } else {
                ((double *)c->out.data)[at] = value;
            }
        }
    }
}

static void check_transform(race *r, contender *c) {
    const problem *p = &c->problem;
    if (p->in_place || p->layout == LAYOUT_STRIDED) {
        memcpy(c->out.data, buffer(BUFFER_INPUT) + p->offset, c->in.bytes);
    } else {
        memset(c->out.data, 0xff, c->out.bytes); /* NaNs, wherever nothing gets written */
    }
    if (is_grid(p)) {
        fill_scalars(c->in.data, c->in.bytes, p->precision); /* FFTW's c2r overwrites them */
    }
    c->run(c);
    if (c->peer_plan.is_orthonormal) {
        unnormalise(c);
    }
    /* The outputs are of the order of sqrt(n). FFTW's own error reaches 39 such units in the real
     * inverse of a cube of 96, and IPP's 190 in that of 2^20 floats. */
    const double points = (double)problem_points(p);
    const double epsilon = p->precision == LFFT_F32 ? FLT_EPSILON : DBL_EPSILON;
    const double tolerance = (points <= 1 << 19     ? 32
                              : c->peer_plan.handle ? 512
                                                    : 64) *
                             epsilon * sqrt(points);
    const double factor = p->scaled ? (double)p->n : 1;
    const double difference = largest_difference(c->out.data, factor, buffer(BUFFER_EXPECTED),
                                                 c->out.bytes, p->precision);
    if (race_expect_ok(r, c, c->status) && !(difference <= tolerance)) {
        race_fail(r, "%s disagrees with FFTW by %.3g, and %.3g is allowed", c->name, difference,
                  tolerance);
    }
}

void check_transforms(race *r) {
    const problem *expected = NULL;
    for (int i = 0; i < r->count && !r->error[0]; i++) {
        contender *c = &r->contenders[i];
        if (!c->run) {
            continue;
        }
        if ((!expected || !problem_equal(expected, &c->problem)) && !compute_expected(c->problem)) {
            race_fail(r, "FFTW has no plan to check %s against", c->name);
            return;
        }
        expected = &c->problem;
        check_transform(r, c);
    }
}
