#include "routes/planner.h"

#include "algorithm/lengths.h"
#include "machine/dispatch.h"

const lfft_kernel *lfft_any_kernel(const lfft_backend *backend, const lfft_kernel *wanted) {
    if (wanted->kind >= LFFT_KERNEL_DCT1 ||
        !lfft_length_has_loop(wanted->n, wanted->kind != LFFT_KERNEL_C2C)) {
        return lfft_kernel_find(backend, wanted);
    }
    for (const lfft_kernel *loop = backend->loops; loop->run != NULL; loop++) {
        if (loop->kind == wanted->kind && loop->layout == wanted->layout) {
            return loop;
        }
    }
    return NULL;
}

const lfft_kernel *lfft_whole_kernel(const lfft_planner *planner, const lfft_backend *backend,
                                     lfft_kernel_layout layout, bool scales) {
    return lfft_any_kernel(
        backend,
        &(lfft_kernel){.n = planner->dft.radices.n,
                       .kind = lfft_is_staged(planner) ? LFFT_KERNEL_C2C : planner->dft.kind,
                       .layout = layout,
                       .scales = scales,
                       .is_direct = planner->dft.direct});
}
