#include "frames/fused.h"

#include "kernels/joined.h"
#include "machine/dispatch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static lfft_fusion fusion_of(lfft_sample_type type) {
    static const lfft_fusion fusions[] = {[LFFT_SAMPLE_CF32] = LFFT_FUSES_CF32,
                                          [LFFT_SAMPLE_CI16] = LFFT_FUSES_CI16,
                                          [LFFT_SAMPLE_CI8] = LFFT_FUSES_CI8,
                                          [LFFT_SAMPLE_CU8] = LFFT_FUSES_CU8};
    return fusions[type];
}

static lfft_status order_window(lfft_fused *fused, const float *window, size_t radix, size_t places,
                                size_t lanes) {
    float *to = fused->window =
        aligned_alloc(LFFT_LINE_BYTES, lfft_round_up(radix * places * sizeof *to, LFFT_LINE_BYTES));
    if (to == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    for (size_t first = 0; first < places; first += lanes) {
        for (size_t port = 0; port < radix; port += 2) {
            const float *even = window + 2 * (port * places + first), *odd = even + 2 * places;
            for (size_t lane = 0; lane < lanes; lane++) {
                *to++ = even[2 * lane];
                *to++ = odd[2 * lane];
            }
        }
    }
    return LFFT_OK;
}

/* Two bins share each vector of sums, so those lie half as far apart. */
static bool make_summing(lfft_pass *pass, const lfft_backend *backend, lfft_kernel wanted) {
    wanted.fusion = LFFT_FUSES_POWER;
    const lfft_kernel *kernel = lfft_kernel_find(backend, &wanted);
    if (kernel != NULL) {
        pass->run = kernel->run;
        pass->out.stride /= 2;
    }
    return kernel != NULL;
}

static lfft_status prepare_levels(lfft_fused *fused, const lfft_depth_first *d, lfft_kernel wanted,
                                  const float *window) {
    const lfft_level *opening = d->levels, *closing = lfft_closing_of(d);
    wanted.n = (int)opening->radix;
    wanted.role = d->coarse != NULL ? LFFT_KERNEL_LONG_OPENING : LFFT_KERNEL_OPENING;
    const lfft_kernel *kernel = lfft_kernel_find(d->backend, &wanted);
    if (kernel == NULL || opening->columns % d->lanes != 0) {
        return LFFT_OK;
    }
    fused->transforms = true;
    fused->passes = d;
    fused->first.run = kernel->run;
    fused->first.in.stride = (ptrdiff_t)opening->groups * lfft_sample_bytes(fused->type);
    fused->summing = closing->kernel;
    wanted = (lfft_kernel){
        .n = (int)closing->radix, .layout = LFFT_KERNEL_COLUMNS, .role = LFFT_KERNEL_CLOSING};
    if (closing->columns % (2 * d->lanes) == 0 &&
        make_summing(&fused->summing, d->backend, wanted)) {
        fused->pairing = closing->columns;
    }
    return order_window(fused, window, opening->radix, opening->groups, d->lanes);
}

/* The plan's own kernel for the whole row has the twiddles. */
static lfft_status prepare_whole(lfft_fused *fused, const lfft_plan *plan, lfft_kernel wanted,
                                 const float *window) {
    const lfft_step *plain = plan->routes->steps;
    wanted.n = (int)plan->in.length;
    const lfft_kernel *kernel =
        lfft_kernel_find(lfft_backend_of(plan->info.isa, LFFT_F32), &wanted);
    const size_t radix = (size_t)lfft_joined_radix(wanted.n, false);
    if (kernel == NULL || radix == 0) {
        return LFFT_OK;
    }
    fused->first = (lfft_pass){.run = kernel->run,
                               .in = plain->pass.in,
                               .out = plain->pass.out,
                               .twiddles = plain->pass.twiddles,
                               .prefetch_bytes = 0};
    fused->transforms = wanted.scales;
    fused->pairing = wanted.scales ? 0 : radix;
    return order_window(fused, window, radix, plan->in.length / radix, kernel->lanes);
}

lfft_status lfft_fused_prepare(lfft_fused *fused, const lfft_plan *plan,
                               const lfft_conversion *conversion, const float *window,
                               bool weighs) {
    const lfft_kernel wanted = {
        .layout = LFFT_KERNEL_ALONG, .fusion = fusion_of(conversion->type), .scales = weighs};
    *fused = (lfft_fused){.type = conversion->type, .zero_level = (float)conversion->zero_level};
    return plan->depth_first != NULL ? prepare_levels(fused, plan->depth_first, wanted, window)
           : plan->in.length > LFFT_KERNEL_MAX_LENGTH ? prepare_whole(fused, plan, wanted, window)
                                                      : LFFT_OK;
}

static void run_whole(const lfft_fused *fused, lfft_frame_run frames, float *out, size_t pitch) {
    enum { FRAMES_AHEAD = 2 };
    lfft_pass pass = fused->first;
    pass.in.dist = frames.dist;
    pass.in.ahead = FRAMES_AHEAD * frames.dist;
    pass.out.dist = (ptrdiff_t)(pitch * sizeof *out);
    pass.out.ahead = pass.out.dist;
    const lfft_stretch s = {
        .block = {.arrays = {[LFFT_IN] = (char *)frames.samples, [LFFT_OUT] = (char *)out},
                  .count = frames.count},
        .window = fused->window,
        .weights = frames.weights,
        .zero_level = fused->zero_level};
    pass.run(&pass, &s.block);
}

/* All but the closing. */
static void open_frame(const lfft_fused *fused, const lfft_frame_run *frames, size_t frame,
                       float *row) {
    const lfft_depth_first *d = fused->passes;
    const size_t places = d->levels->columns, radix = d->levels->radix;
    const size_t bytes = places * (size_t)lfft_sample_bytes(fused->type);
    const char *samples = frames->samples + (ptrdiff_t)frame * frames->dist;
    lfft_stretch s;
    s.block.count = places;
    s.weights = frames->weights != NULL ? frames->weights + frame : NULL;
    s.zero_level = fused->zero_level;
    s.places = d->places;
    s.in_ahead = (ptrdiff_t)bytes;
    for (size_t round = 0; round < d->round_count; round++) {
        lfft_aim_round(&s, d, (char *)row, round, round + (round + 1 < d->round_count));
        s.block.arrays[LFFT_IN] = (char *)samples + round * bytes;
        s.window = fused->window + round * places * radix;
        s.later_samples = samples + frames->dist + round * bytes * radix;
        fused->first.run(&fused->first, &s.block);
    }
    lfft_run_inner_levels(d, (char *)row);
}

static void close_columns(const lfft_pass *closing, size_t columns, const float *row, float *out) {
    lfft_block block;
    block.arrays[LFFT_IN] = (char *)row;
    block.arrays[LFFT_OUT] = (char *)out;
    block.count = columns;
    closing->run(closing, &block);
}

void lfft_fused_transform(const lfft_fused *fused, lfft_frame_run frames, float *rows,
                          size_t pitch) {
    if (fused->passes == NULL) {
        run_whole(fused, frames, rows, pitch);
        return;
    }
    const lfft_level *closing = lfft_closing_of(fused->passes);
    for (size_t frame = 0; frame < frames.count; frame++, rows += pitch) {
        open_frame(fused, &frames, frame, rows);
        close_columns(&closing->kernel, closing->columns, rows, rows);
    }
}

/* For both floats of a pair. With the margin, an exponent near the limit carries into the sign. */
static const uint64_t SIGNS = 0x8000000080000000, EXPONENTS = 0x7f8000007f800000,
                      MARGINS = 0x0400000004000000;

/* DC is the sum of the runs' first columns, which only such values can overflow. */
static bool is_finite(const lfft_fused *fused, const float *row) {
    const lfft_level *closing = lfft_closing_of(fused->passes);
    uint64_t large = 0;
    for (size_t run = 0; run < closing->radix; run++) {
        uint64_t pair;
        memcpy(&pair, row + 2 * run * closing->columns, sizeof pair);
        large |= (pair & EXPONENTS) + MARGINS;
    }
    if ((large & SIGNS) == 0) {
        return true;
    }
    float bins[LFFT_KERNEL_MAX_TWIDDLED][LFFT_LINE_BYTES / sizeof(float)];
    lfft_pass kernel = closing->kernel;
    kernel.out.stride = sizeof *bins;
    close_columns(&kernel, fused->passes->lanes, row, *bins);
    return isfinite(bins[0][0]) && isfinite(bins[0][1]);
}

size_t lfft_fused_sum(const lfft_fused *fused, lfft_frame_run frames, float *row, float *sums) {
    if (fused->passes == NULL) {
        run_whole(fused, frames, sums, 0);
        return 0;
    }
    size_t skipped = 0;
    for (size_t frame = 0; frame < frames.count; frame++) {
        open_frame(fused, &frames, frame, row);
        if (lfft_sample_is_integer(fused->type) || is_finite(fused, row)) {
            close_columns(&fused->summing, fused->pairing, row, sums);
        } else {
            skipped++;
        }
    }
    return skipped;
}

size_t lfft_fuse_power(lfft_plan *plan, size_t columns) {
    lfft_route *route = (lfft_route *)lfft_route_for(plan->routes, columns);
    lfft_step *last = &route->steps[route->step_count - 1];
    const lfft_backend *backend = lfft_backend_of(plan->info.isa, plan->precision);
    const bool suits = last->kernel != NULL && last->kernel->lanes == backend->lanes / 2 &&
                       columns % route->width == 0;
    return suits && make_summing(&last->pass, backend, *last->kernel)
               ? plan->in.length / (size_t)last->kernel->n
               : 0;
}
