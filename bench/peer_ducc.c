#include "peer_ducc.h"

#include "library.h"
#include "shim_ducc.h"

static peer_plan plan_ducc(const peer *self, const problem *p, size_t count, side in, side out,
                           planning effort) {
    (void)effort;
    lfft_axis axes[GRID_RANK] = {
        {.n = p->n, .in_stride = (ptrdiff_t)in.stride, .out_stride = (ptrdiff_t)out.stride},
        {.n = count,
         .in_stride = (ptrdiff_t)in.dist,
         .out_stride = (ptrdiff_t)out.dist,
         .batch = true}};
    if (is_grid(p)) {
        problem_axes(p, axes);
    }
    /* ducc has a fast path for an array of one axis. */
    const lfft_grid_spec spec = {.rank = is_grid(p)  ? GRID_RANK
                                         : count > 1 ? 2
                                                     : 1,
                                 .axes = axes,
                                 .kind = p->kind,
                                 .precision = p->precision};
    const ducc_api *api = self->api;
    return (peer_plan){.handle = api->plan(&spec, in.data, out.data),
                       .execute = api->execute,
                       .destroy = api->destroy};
}

bool bind_ducc(peer *library, void *handle) {
    const ducc_api *api = dlsym(handle, "lfft_bench_ducc");
    if (api == NULL) {
        return false;
    }
    library->kinds = ~(unsigned)DFT_KINDS;
    library->family = "ducc";
    library->plan = plan_ducc;
    library->api = api;
    (void)snprintf(library->version, sizeof library->version, "ducc %s", api->version);
    (void)snprintf(library->instructions, sizeof library->instructions, "%s", api->instructions);
    return true;
}
