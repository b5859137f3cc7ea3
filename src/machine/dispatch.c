#include "machine/dispatch.h"

#include "machine/cpu.h"
#include "machine/topology.h"

#include <stdlib.h>
#include <strings.h>

/* LFFT_BUILT_BACKENDS(X) is X(AVX2, avx2) and so on, for each back end in this build. */
#include "built_backends.h"

#define DECLARE(ISA, name)                                                                         \
    extern const lfft_backend lfft_backend_##name##_f32, lfft_backend_##name##_f64;
LFFT_BUILT_BACKENDS(DECLARE)

/* A later back end is preferred to an earlier one. */
static const char *const isa_names[] = {[LFFT_ISA_AUTO] = "auto",
                                        [LFFT_ISA_SCALAR] = "scalar",
                                        [LFFT_ISA_AVX2] = "avx2",
                                        [LFFT_ISA_AVX512] = "avx512",
                                        [LFFT_ISA_NEON] = "neon"};

enum { ISA_COUNT = sizeof isa_names / sizeof *isa_names };

#define ENTRY(ISA, name)                                                                           \
    [LFFT_ISA_##ISA] = {&lfft_backend_##name##_f32, &lfft_backend_##name##_f64},
static const lfft_backend *const backends[ISA_COUNT][2] = {LFFT_BUILT_BACKENDS(ENTRY)};

const char *lfft_isa_name(lfft_isa isa) {
    return (unsigned)isa < ISA_COUNT ? isa_names[isa] : "unknown";
}

bool lfft_isa_available(lfft_isa isa) {
    return isa == LFFT_ISA_AUTO ||
           ((unsigned)isa < ISA_COUNT && backends[isa][0] != NULL && lfft_cpu_supports(isa));
}

/* ISA_COUNT if the variable names no back end. */
static lfft_isa isa_from_environment(void) {
    const char *name = getenv("LFFT_ISA");
    int isa = LFFT_ISA_AUTO;
    while (name != NULL && *name != '\0' && isa < ISA_COUNT &&
           strcasecmp(name, isa_names[isa]) != 0) {
        isa++;
    }
    return (lfft_isa)isa;
}

lfft_status lfft_isa_resolve(lfft_isa *isa) {
    if (*isa == LFFT_ISA_AUTO) {
        *isa = isa_from_environment();
    }
    if ((unsigned)*isa >= ISA_COUNT) {
        return LFFT_ERROR_ISA_UNKNOWN;
    }
    for (int best = ISA_COUNT - 1; *isa == LFFT_ISA_AUTO; best--) {
        *isa = lfft_isa_available((lfft_isa)best) ? (lfft_isa)best : LFFT_ISA_AUTO;
    }
    return lfft_isa_available(*isa) ? LFFT_OK : LFFT_ERROR_ISA_UNAVAILABLE;
}

const lfft_backend *lfft_backend_of(lfft_isa isa, lfft_precision precision) {
    return backends[isa][precision];
}

/* The first whose length is n or more. */
static const lfft_kernel *first_from(const lfft_kernel_table *table, int n) {
    size_t low = 0, high = table->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (table->kernels[middle].n < n) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return table->kernels + low;
}

const lfft_kernel *lfft_kernel_find(const lfft_backend *backend, const lfft_kernel *wanted) {
    const lfft_family family =
        lfft_family_of(wanted->kind, wanted->layout, wanted->role, wanted->fusion,
                       backend->real_bytes == sizeof(double));
    const lfft_kernel_table *table = backend->families[family];
    const lfft_kernel *end = table->kernels + table->count;
    for (const lfft_kernel *k = first_from(table, wanted->n); k < end && k->n == wanted->n; k++) {
        if (k->kind == wanted->kind && k->layout == wanted->layout && k->role == wanted->role &&
            k->fusion == wanted->fusion && k->scales == wanted->scales &&
            k->is_pipelined == wanted->is_pipelined &&
            (wanted->is_direct ? k->is_direct : k->is_default)) {
            return k;
        }
    }
    return NULL;
}

lfft_status lfft_get_machine_info(lfft_machine_info *info) {
    if (info == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    lfft_isa isa = LFFT_ISA_AUTO;
    const lfft_status status = lfft_isa_resolve(&isa);
    if (status == LFFT_OK) {
        lfft_machine_describe(info);
        info->isa = isa;
    }
    return status;
}
