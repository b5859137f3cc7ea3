/* A staged plan's first and last passes, where they can work on the caller's rows or columns. */
#ifndef LFFT_PLAN_ENDS_H
#define LFFT_PLAN_ENDS_H

#include "plan/engine.h"
#include "plan/layout.h"

typedef struct {
    const lfft_kernel *kernel; /* NULL where the side must be moved through the tile */
    size_t rounds;
    int32_t *places;
    void *twiddles;
} lfft_end;

/* Destroy it even after an error. */
lfft_status lfft_end_create(lfft_end *end, const lfft_engine *engine, const lfft_side *side,
                            lfft_kernel_role role);
void lfft_end_destroy(lfft_end *end);

#endif
