#include "kernels/operations.h"

const lfft_backend INSTANCE(backend) = {
    .lanes = VEC_LANES,
    .real_bytes = sizeof(real),
    .kernels = INSTANCE(kernels),
    .load_tiles = INSTANCE(load_tiles),
    .store_tiles = INSTANCE(store_tiles),
    .read_spans = INSTANCE(read_spans),
    .write_spans = INSTANCE(write_spans),
    .fence = INSTANCE(fence),
    .before_r2c = INSTANCE(before_r2c),
    .after_r2c = INSTANCE(after_r2c),
    .before_c2r = INSTANCE(before_c2r),
};
