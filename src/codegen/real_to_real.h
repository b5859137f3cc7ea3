/* A real-to-real transform, with its reorderings and twiddles around real networks. */
#ifndef LFFT_CODEGEN_REAL_TO_REAL_H
#define LFFT_CODEGEN_REAL_TO_REAL_H

#include "codegen/nesting.h"
#include "kernels/kernel.h"

/* A DFT of another length than the form's is direct. Release the network with free(). */
network *real_to_real_network(lfft_kernel_kind kind, nesting form);

#endif
