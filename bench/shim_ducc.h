/* ducc is C++ templates. This module, built from the user's copy of them, has a C interface. */
#ifndef BENCH_SHIM_DUCC_H
#define BENCH_SHIM_DUCC_H

#include <lfft/grid.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ducc_api {
    const char *version, *instructions;
    /* For a real-to-real grid with its strides spelt out. The plan keeps the arrays, as ducc's
     * views do, and `execute` takes no others. */
    void *(*plan)(const lfft_grid_spec *spec, void *in, void *out);
    void (*execute)(void *plan, void *in, void *out);
    void (*destroy)(void *plan);
} ducc_api;

extern const ducc_api lfft_bench_ducc;

#ifdef __cplusplus
}
#endif

#endif
