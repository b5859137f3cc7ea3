#include "kernels/operations.h"

#define QUOTED(name) #name
#define NAME_OF(backend) QUOTED(backend)

#ifdef LFFT_NARROWER
#define NARROWEST(name) INSTANCE_EXPAND(name, LFFT_NARROWER, LFFT_PRECISION)
#else
#define NARROWEST(name) INSTANCE(name)
#endif

extern const lfft_backend NARROWEST(backend);
extern const lfft_kernel INSTANCE(complex_kernels)[], INSTANCE(real_kernels)[],
    INSTANCE(stages_kernels)[], NARROWEST(few_kernels)[];

const lfft_backend INSTANCE(backend) = {
    .name = NAME_OF(LFFT_BACKEND),
    .lanes = VEC_LANES,
    .real_bytes = sizeof(real),
#ifdef LFFT_NARROWER
    .narrower = &NARROWEST(backend),
#endif
    .families = {[LFFT_FAMILY_COMPLEX] = INSTANCE(complex_kernels),
                 [LFFT_FAMILY_REAL] = INSTANCE(real_kernels),
                 [LFFT_FAMILY_STAGES] = INSTANCE(stages_kernels),
                 [LFFT_FAMILY_FEW] = NARROWEST(few_kernels)},
    .operations = {[LFFT_INTO_TILES] = INSTANCE(into_tiles),
                   [LFFT_OUT_OF_TILES] = INSTANCE(out_of_tiles),
                   [LFFT_BEFORE_R2C] = INSTANCE(before_r2c),
                   [LFFT_AFTER_R2C] = INSTANCE(after_r2c),
                   [LFFT_BEFORE_C2R] = INSTANCE(before_c2r),
                   [LFFT_GATHER_PAIRS] = INSTANCE(gather_pairs),
                   [LFFT_GATHER_REALS] = INSTANCE(gather_reals),
                   [LFFT_SCATTER_PAIRS] = INSTANCE(scatter_pairs),
                   [LFFT_SCATTER_REALS] = INSTANCE(scatter_reals),
                   [LFFT_UNTANGLE] = INSTANCE(untangle),
                   [LFFT_TANGLE] = INSTANCE(tangle),
                   [LFFT_MIRROR] = INSTANCE(mirror),
                   [LFFT_COPY_IN] = INSTANCE(copy_in),
                   [LFFT_COPY_OUT] = INSTANCE(copy_out),
                   [LFFT_STREAM_OUT] = INSTANCE(stream_out)},
};
