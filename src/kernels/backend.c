#include "kernels/operations.h"

#define QUOTED(name) #name
#define NAME_OF(backend) QUOTED(backend)

#ifdef LFFT_NARROWER
#define NARROWEST(name) INSTANCE_EXPAND(name, LFFT_NARROWER, LFFT_PRECISION)
#else
#define NARROWEST(name) INSTANCE(name)
#endif

extern const lfft_backend NARROWEST(backend);
extern const lfft_kernel_table INSTANCE(complex_kernels), INSTANCE(real_kernels),
    INSTANCE(real_to_real_kernels), INSTANCE(stages_kernels), INSTANCE(depth_first_kernels),
    INSTANCE(fused_kernels), NARROWEST(few_kernels);
extern const lfft_kernel INSTANCE(loop_kernels)[];

const lfft_backend INSTANCE(backend) = {
    .name = NAME_OF(LFFT_BACKEND),
    .lanes = VEC_LANES,
    .real_bytes = sizeof(real),
#ifdef LFFT_NARROWER
    .narrower = &NARROWEST(backend),
#endif
    .families = {[LFFT_FAMILY_COMPLEX] = &INSTANCE(complex_kernels),
                 [LFFT_FAMILY_REAL] = &INSTANCE(real_kernels),
                 [LFFT_FAMILY_REAL_TO_REAL] = &INSTANCE(real_to_real_kernels),
                 [LFFT_FAMILY_STAGES] = &INSTANCE(stages_kernels),
                 [LFFT_FAMILY_DEPTH_FIRST] = &INSTANCE(depth_first_kernels),
                 [LFFT_FAMILY_FUSED] = &INSTANCE(fused_kernels),
                 [LFFT_FAMILY_FEW] = &NARROWEST(few_kernels)},
    .loops = INSTANCE(loop_kernels),
    .operations = {[LFFT_INTO_TILES] = INSTANCE(into_tiles),
                   [LFFT_OUT_OF_TILES] = INSTANCE(out_of_tiles),
                   [LFFT_ROWS_INTO_TILES] = INSTANCE(rows_into_tiles),
                   [LFFT_ROWS_OUT_OF_TILES] = INSTANCE(rows_out_of_tiles),
                   [LFFT_AFTER_R2C] = INSTANCE(after_r2c),
                   [LFFT_BEFORE_C2R] = INSTANCE(before_c2r),
                   [LFFT_GATHER_PAIRS] = INSTANCE(gather_pairs),
                   [LFFT_SCATTER_PAIRS] = INSTANCE(scatter_pairs),
                   [LFFT_UNTANGLE] = INSTANCE(untangle),
                   [LFFT_TANGLE] = INSTANCE(tangle),
                   [LFFT_TANGLE_PLACES] = INSTANCE(tangle_places),
                   [LFFT_COPY_IN] = INSTANCE(copy_in),
                   [LFFT_COPY_OUT] = INSTANCE(copy_out),
                   [LFFT_STREAM_OUT] = INSTANCE(stream_out),
                   [LFFT_TRANSPOSE] = INSTANCE(transpose),
                   [LFFT_TRANSPOSE_TILE] = INSTANCE(transpose_tile),
                   [LFFT_CONJUGATE_TILE] = INSTANCE(conjugate_tile),
                   [LFFT_FOLD] = INSTANCE(fold),
                   [LFFT_UNFOLD] = INSTANCE(unfold),
                   [LFFT_GATHER_POWERS] = INSTANCE(gather_powers),
                   [LFFT_FILTER] = INSTANCE(filter),
                   [LFFT_SCATTER_POWERS] = INSTANCE(scatter_powers),
                   [LFFT_REORDER_COLUMNS] = INSTANCE(reorder_columns),
                   [LFFT_REORDER_ROWS] = INSTANCE(reorder_rows),
                   [LFFT_REORDER_SINGLY] = INSTANCE(reorder_singly),
                   [LFFT_WAKE] = INSTANCE(wake)},
    .cos_sin_pi = IN_DOUBLE(cos_sin_pi),
};
