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

/* What a routine for all kinds of signal is inlined for. */
typedef enum { PAIRED, SPLIT, FROM_REALS, TO_REALS } signal_kind;

/* One complex number, wherever a real may lie. Its parts may be known to be `adjacent`. */
typedef real vec_pair
    __attribute__((vector_size(2 * sizeof(real)), aligned(sizeof(real)), may_alias));

LFFT_INLINE vec_pair pair_load(const real *re, const real *im, bool adjacent) {
    if (adjacent) {
        return *(const vec_pair *)re;
    }
    return (vec_pair){*re, *im};
}

LFFT_INLINE void pair_store(real *re, real *im, vec_pair value, bool adjacent) {
    if (adjacent) {
        *(vec_pair *)re = value;
    } else {
        *re = value[0];
        *im = value[1];
    }
}

/* (x, -x) in each pair. */
LFFT_INLINE vec conjugating(real x) {
    real pairs[VEC_LANES];
#pragma GCC unroll 16
    for (int lane = 0; lane < VEC_LANES; lane++) {
        pairs[lane] = lane % 2 == 0 ? x : -x;
    }
    return vec_load(pairs);
}

lfft_pass_fn INSTANCE(into_tiles), INSTANCE(out_of_tiles);
lfft_pass_fn INSTANCE(rows_into_tiles), INSTANCE(rows_out_of_tiles);
lfft_pass_fn INSTANCE(after_r2c), INSTANCE(before_c2r);
lfft_pass_fn INSTANCE(gather_pairs), INSTANCE(scatter_pairs);
lfft_pass_fn INSTANCE(untangle), INSTANCE(tangle), INSTANCE(tangle_places);
lfft_pass_fn INSTANCE(copy_in), INSTANCE(copy_out), INSTANCE(stream_out);
lfft_pass_fn INSTANCE(transpose), INSTANCE(fold), INSTANCE(unfold);
lfft_pass_fn INSTANCE(transpose_tile), INSTANCE(conjugate_tile);
lfft_pass_fn INSTANCE(gather_powers), INSTANCE(filter), INSTANCE(scatter_powers);
lfft_pass_fn INSTANCE(reorder_columns), INSTANCE(reorder_rows), INSTANCE(reorder_singly);
lfft_pass_fn INSTANCE(wake);

#define IN_DOUBLE(name) INSTANCE_EXPAND(name, LFFT_BACKEND, 64)
lfft_cos_sin_fn IN_DOUBLE(cos_sin_pi);

/* What out_of_tiles does with one array, for the fused chains. */
void INSTANCE(store_tiles)(const lfft_transfer *transfer, char *tiles, char *to, size_t count);

#endif
