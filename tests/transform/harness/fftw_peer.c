#include "transform/harness/fftw_peer.h"

#include "support/test.h"

#include <fftw3.h>

/* The arguments of FFTW's plan_many functions, for packed rows. */
typedef struct {
    lfft_kind kind;
    int n, count, in_dist, out_dist, sign;
} problem;

static void solve_f64(problem p, void *in, void *out) {
    fftw_plan plan;
    if (p.kind == LFFT_R2C) {
        plan = fftw_plan_many_dft_r2c(1, &p.n, p.count, in, NULL, 1, p.in_dist, out, NULL, 1,
                                      p.out_dist, FFTW_ESTIMATE);
    } else if (p.kind == LFFT_C2R) {
        plan = fftw_plan_many_dft_c2r(1, &p.n, p.count, in, NULL, 1, p.in_dist, out, NULL, 1,
                                      p.out_dist, FFTW_ESTIMATE | FFTW_PRESERVE_INPUT);
    } else {
        plan = fftw_plan_many_dft(1, &p.n, p.count, in, NULL, 1, p.in_dist, out, NULL, 1,
                                  p.out_dist, p.sign, FFTW_ESTIMATE);
    }
    assert_non_null(plan);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
}

static void solve_f32(problem p, void *in, void *out) {
    fftwf_plan plan;
    if (p.kind == LFFT_R2C) {
        plan = fftwf_plan_many_dft_r2c(1, &p.n, p.count, in, NULL, 1, p.in_dist, out, NULL, 1,
                                       p.out_dist, FFTW_ESTIMATE);
    } else if (p.kind == LFFT_C2R) {
        plan = fftwf_plan_many_dft_c2r(1, &p.n, p.count, in, NULL, 1, p.in_dist, out, NULL, 1,
                                       p.out_dist, FFTW_ESTIMATE);
    } else {
        plan = fftwf_plan_many_dft(1, &p.n, p.count, in, NULL, 1, p.in_dist, out, NULL, 1,
                                   p.out_dist, p.sign, FFTW_ESTIMATE);
    }
    assert_non_null(plan);
    fftwf_execute(plan);
    fftwf_destroy_plan(plan);
}

static void solve_in_floats(problem p, signals input, signals output) {
    float *in = must_allocate(input.count * input.width, sizeof *in);
    float *out = must_allocate(output.count * output.width, sizeof *out);
    for (size_t i = 0; i < input.count * input.width; i++) {
        in[i] = (float)input.values[i];
    }
    solve_f32(p, in, out);
    for (size_t i = 0; i < output.count * output.width; i++) {
        output.values[i] = out[i];
    }
    free(in);
    free(out);
}

signals peer_transform(const lfft_spec *spec, lfft_precision precision, signals input) {
    problem p = {
        .kind = spec->kind,
        .n = (int)spec->n,
        .count = (int)input.count,
        .in_dist = (int)side_length(spec, INPUT),
        .out_dist = (int)side_length(spec, OUTPUT),
        .sign = spec->kind == LFFT_C2C_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD,
    };
    signals output = zero_signals(spec, OUTPUT, input.count);
    if (precision == LFFT_F64) {
        solve_f64(p, input.values, output.values);
    } else {
        solve_in_floats(p, input, output);
    }
    return output;
}
