/* Chooses a back end, and finds its kernels. */
#ifndef LFFT_MACHINE_DISPATCH_H
#define LFFT_MACHINE_DISPATCH_H

#include "kernels/backend.h"

#include <lfft/lfft.h>

/* Replaces LFFT_ISA_AUTO with a back end, and checks that it can run here. */
lfft_status lfft_isa_resolve(lfft_isa *isa);

/* For a resolved `isa`. */
const lfft_backend *lfft_backend_of(lfft_isa isa, lfft_precision precision);

/* The kernel with that length, kind, layout, role and scaling: the direct one if
 * wanted->is_direct, and the default otherwise. NULL if the back end has none. */
const lfft_kernel *lfft_kernel_find(const lfft_backend *backend, const lfft_kernel *wanted);

#endif
