/* Chooses a back end, and finds its kernels. */
#ifndef LFFT_RUNTIME_DISPATCH_H
#define LFFT_RUNTIME_DISPATCH_H

#include "kernels/backend.h"

#include <lfft/lfft.h>

/* Replaces LFFT_ISA_AUTO with a back end, and checks that it can run here. */
lfft_status lfft_isa_resolve(lfft_isa *isa);

/* For a resolved `isa`. */
const lfft_backend *lfft_backend_of(lfft_isa isa, lfft_precision precision);

/* The default form's kernel, or the direct form's. NULL if the back end has none. */
const lfft_kernel *lfft_kernel_find(const lfft_backend *backend, int n, lfft_kernel_kind kind,
                                    lfft_kernel_layout layout, bool direct);

#endif
