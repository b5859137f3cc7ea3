/* One instance of the templates. Each is described at its place in lfft_operation. */
#ifndef LFFT_KERNELS_OPERATIONS_H
#define LFFT_KERNELS_OPERATIONS_H

#include "kernels/addressing.h"
#include "kernels/backend.h"

/* Multiplying by 1 is not harmless: where denormals are read as zero, it would flush them. The
 * barrier keeps Clang from folding the branch into the product. */
LFFT_INLINE bool must_scale(real scale) {
    if (scale == 1) {
        return false;
    }
    __asm__ volatile("");
    return true;
}

LFFT_INLINE vec vec_scaled(vec v, real scale) {
    return must_scale(scale) ? vec_mul(v, vec_splat(scale)) : v;
}

lfft_pass_fn INSTANCE(into_tiles), INSTANCE(out_of_tiles);
lfft_pass_fn INSTANCE(before_r2c), INSTANCE(after_r2c), INSTANCE(before_c2r);
lfft_pass_fn INSTANCE(gather_pairs), INSTANCE(gather_reals);
lfft_pass_fn INSTANCE(scatter_pairs), INSTANCE(scatter_reals);
lfft_pass_fn INSTANCE(untangle), INSTANCE(tangle), INSTANCE(mirror);
lfft_pass_fn INSTANCE(copy_in), INSTANCE(copy_out), INSTANCE(stream_out);

/* What out_of_tiles does with one array, for the fused chains. */
void INSTANCE(store_tiles)(const lfft_transfer *transfer, char *tiles, char *to, size_t count);

#endif
