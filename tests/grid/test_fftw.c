/* The same axes, given to FFTW's guru planner, mean the same transform. */
#include "grid/calls.h"
#include "support/effort.h"
#include "support/test.h"

#include <fftw3.h>
#include <math.h>

static fftw_plan plan_guru(const grid *g, void *in, void *out) {
    fftw_iodim64 dims[2][LFFT_MAX_RANK]; /* transformed, and looped over */
    int ranks[2] = {0};
    for (int i = 0; i < g->spec.rank; i++) {
        const bool batch = g->axes[i].batch;
        dims[batch][ranks[batch]++] = (fftw_iodim64){
            (ptrdiff_t)g->axes[i].n, grid_stride(g, i, INPUT), grid_stride(g, i, OUTPUT)};
    }
    if (g->spec.kind == LFFT_R2C) {
        return fftw_plan_guru64_dft_r2c(ranks[0], dims[0], ranks[1], dims[1], in, out,
                                        FFTW_ESTIMATE);
    }
    if (g->spec.kind == LFFT_C2R) {
        return fftw_plan_guru64_dft_c2r(ranks[0], dims[0], ranks[1], dims[1], in, out,
                                        FFTW_ESTIMATE);
    }
    const int sign = g->spec.kind == LFFT_C2C_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD;
    return fftw_plan_guru64_dft(ranks[0], dims[0], ranks[1], dims[1], in, out, sign, FFTW_ESTIMATE);
}

/* FFTW's c2r overwrites its input, so that comes from a call whose buffers can be written. */
static double *transform_by_fftw(const grid *g, const double *input, rng *random) {
    grid_call from = grid_call_create(g, IN_PLACE, input, random);
    grid_call to = grid_call_create(g, APART, input, random);
    fftw_plan plan = plan_guru(g, from.origins[INPUT][0], to.origins[OUTPUT][0]);
    assert_non_null(plan);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
    double *output = grid_call_read(&to, OUTPUT);
    grid_call_destroy(&from);
    grid_call_destroy(&to);
    return output;
}

/* FFTW 3.3.10's planner crashes on some negative strides. */
static grid random_grid(rng *random) {
    static const size_t longest[] = {0, 600, 100, 24, 10, 6};
    grid g = grid_of("", (lfft_kind)rng_below(random, 4), LFFT_F64);
    g.spec.rank = 1 + (int)rng_below(random, COUNT_OF(longest) - 1);
    for (int i = 0; i < g.spec.rank; i++) {
        g.axes[i].n = 1 + rng_below(random, longest[g.spec.rank]);
        g.axes[i].batch = i > 0 && rng_one_in(random, 4);
    }
    lay_out_grid(&g, INPUT, (grid_layout)rng_below(random, GRID_LAYOUTS), random);
    lay_out_grid(&g, OUTPUT, (grid_layout)rng_below(random, GRID_LAYOUTS), random);
    for (lfft_axis *axis = g.axes; axis < g.axes + g.spec.rank; axis++) {
        axis->in_stride = labs(axis->in_stride);
        axis->out_stride = labs(axis->out_stride);
    }
    return g;
}

static void random_grids_agree(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t trial = 0; trial < effort_scaled(300); trial++) {
        const grid g = random_grid(&random);
        double *input = random_values(&g, &random);
        double *theirs = transform_by_fftw(&g, input, &random);
        double *ours =
            transform_grid(&g, rng_one_in(&random, 2) ? APART : IN_PLACE, input, &random);
        const size_t scalars = grid_elements(&g, OUTPUT) * grid_parts(&g, OUTPUT);
        for (size_t i = 0; i < scalars; i++) {
            if (!(fabs(ours[i] - theirs[i]) <= 1e-14 * sqrt((double)scalars))) {
                print_grid(&g);
                fail_msg("scalar %zu is %g, and FFTW's %g", i, ours[i], theirs[i]);
            }
        }
        free(input);
        free(theirs);
        free(ours);
    }
    fftw_cleanup();
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_grids_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
