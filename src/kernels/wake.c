/* A pass that only keeps the widest multipliers from powering down. */
#include "kernels/operations.h"

/* Zeros raise no floating-point flag. */
void INSTANCE(wake)(const lfft_pass *pass, const lfft_block *block) {
    (void)pass;
    (void)block;
    volatile vec zero = vec_zero();
    zero = vec_mul(zero, zero);
}
