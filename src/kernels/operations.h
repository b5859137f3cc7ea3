/* One instance of the templates. Each is described at its place in lfft_backend. */
#ifndef LFFT_KERNELS_OPERATIONS_H
#define LFFT_KERNELS_OPERATIONS_H

#include "kernels/backend.h"
#include "kernels/instance.h"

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

extern const lfft_backend INSTANCE(backend);
extern const lfft_kernel INSTANCE(kernels)[];

void INSTANCE(load_tiles)(const lfft_transfer *transfer, char *tiles, const char *from,
                          size_t count);
void INSTANCE(store_tiles)(const lfft_transfer *transfer, char *tiles, char *to, size_t count);
void INSTANCE(read_spans)(const lfft_spans *from, char *to, ptrdiff_t pitch);
void INSTANCE(write_spans)(const lfft_write *write);
void INSTANCE(fence)(void);
void INSTANCE(before_r2c)(const lfft_real_step *step, char *tile);
void INSTANCE(after_r2c)(const lfft_real_step *step, char *tile);
void INSTANCE(before_c2r)(const lfft_real_step *step, char *tile);

#endif
