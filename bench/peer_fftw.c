#include "peer_fftw.h"

#include "library.h"

#include <fftw3.h>
#include <limits.h>

/* FFTW's functions, with void pointers where the two precisions differ. */
typedef struct fftw_api {
    void *(*plan_guru_dft)(int, const fftw_iodim *, int, const fftw_iodim *, void *, void *, int,
                           unsigned);
    void *(*plan_guru_dft_r2c)(int, const fftw_iodim *, int, const fftw_iodim *, void *, void *,
                               unsigned);
    void *(*plan_guru_dft_c2r)(int, const fftw_iodim *, int, const fftw_iodim *, void *, void *,
                               unsigned);
    void *(*plan_guru_r2r)(int, const fftw_iodim *, int, const fftw_iodim *, void *, void *,
                           const fftw_r2r_kind *, unsigned);
    void (*execute_r2r)(void *, void *, void *);
    void (*execute_dft)(void *, void *, void *);
    void (*execute_dft_r2c)(void *, void *, void *);
    void (*execute_dft_c2r)(void *, void *, void *);
    void (*destroy_plan)(void *);
    void (*set_timelimit)(double);
    int (*import_wisdom_from_filename)(const char *);
    int (*export_wisdom_to_filename)(const char *);
    const char *version;
} fftw_api;

/* FFTW has no 3-D c2r that spares its input. */
static void *plan_with_flags(const fftw_api *api, const problem *p, size_t count, side in, side out,
                             unsigned flags) {
    const int rank = is_grid(p) ? GRID_RANK : 1;
    lfft_axis axes[GRID_RANK] = {
        {.n = p->n, .in_stride = (ptrdiff_t)in.stride, .out_stride = (ptrdiff_t)out.stride}};
    if (is_grid(p)) {
        problem_axes(p, axes);
    }
    fftw_iodim dims[GRID_RANK];
    for (int i = 0; i < rank; i++) {
        dims[i] = (fftw_iodim){(int)axes[i].n, (int)axes[i].in_stride, (int)axes[i].out_stride};
    }
    const fftw_iodim batch = {(int)count, (int)in.dist, (int)out.dist};
    if (p->kind >= LFFT_DCT1) {
        static const fftw_r2r_kind kinds[] = {
            FFTW_REDFT00, FFTW_REDFT10, FFTW_REDFT01, FFTW_REDFT11, FFTW_RODFT00, FFTW_RODFT10,
            FFTW_RODFT01, FFTW_RODFT11, FFTW_R2HC,    FFTW_HC2R,    FFTW_DHT};
        const fftw_r2r_kind kind = kinds[p->kind - LFFT_DCT1], both[] = {kind, kind};
        const bool blocks = p->layout == LAYOUT_BLOCKS;
        return api->plan_guru_r2r(rank - blocks, dims + blocks, 1, blocks ? dims : &batch, in.data,
                                  out.data, both, flags | FFTW_PRESERVE_INPUT);
    }
    if (p->kind == LFFT_R2C) {
        return api->plan_guru_dft_r2c(rank, dims, 1, &batch, in.data, out.data, flags);
    }
    if (p->kind == LFFT_C2R) {
        return api->plan_guru_dft_c2r(rank, dims, 1, &batch, in.data, out.data,
                                      is_grid(p) ? flags : flags | FFTW_PRESERVE_INPUT);
    }
    return api->plan_guru_dft(rank, dims, 1, &batch, in.data, out.data,
                              p->kind == LFFT_C2C_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD, flags);
}

/* A search that runs out of time keeps its last finished level of patience, which could be a mere
 * estimate. So FFTW_MEASURE finishes first, and the patient search finds its plan as wisdom. */
static peer_plan plan_fftw(const peer *self, const problem *p, size_t count, side in, side out,
                           planning effort) {
    const fftw_api *api = (const fftw_api *)self->api + p->precision;
    peer_plan plan = {.destroy = api->destroy_plan,
                      .execute = p->kind >= LFFT_DCT1  ? api->execute_r2r
                                 : p->kind == LFFT_R2C ? api->execute_dft_r2c
                                 : p->kind == LFFT_C2R ? api->execute_dft_c2r
                                                       : api->execute_dft};
    api->set_timelimit(FFTW_NO_TIMELIMIT);
    plan.handle =
        plan_with_flags(api, p, count, in, out, effort.measure ? FFTW_MEASURE : FFTW_ESTIMATE);
    if (effort.measure && effort.patient_seconds > 0) {
        peer_plan_destroy(plan);
        api->set_timelimit(effort.patient_seconds);
        plan.handle = plan_with_flags(api, p, count, in, out, FFTW_PATIENT);
    }
    return plan;
}

static bool transfer_wisdom(const peer *self, const char *stem, bool exporting) {
    bool done = true;
    for (lfft_precision precision = LFFT_F32; precision <= LFFT_F64; precision++) {
        const fftw_api *api = (const fftw_api *)self->api + precision;
        char path[PATH_MAX];
        (void)snprintf(path, sizeof path, "%s.%s", stem, precision_name(precision));
        done &= (exporting ? api->export_wisdom_to_filename(path)
                           : api->import_wisdom_from_filename(path)) != 0;
    }
    return done;
}

static bool bind_api(fftw_api *api, void *handle, const char *prefix) {
    return BIND(api, handle, prefix, plan_guru_dft) && BIND(api, handle, prefix, plan_guru_r2r) &&
           BIND(api, handle, prefix, execute_r2r) && BIND(api, handle, prefix, plan_guru_dft_r2c) &&
           BIND(api, handle, prefix, plan_guru_dft_c2r) && BIND(api, handle, prefix, execute_dft) &&
           BIND(api, handle, prefix, execute_dft_r2c) &&
           BIND(api, handle, prefix, execute_dft_c2r) && BIND(api, handle, prefix, destroy_plan) &&
           BIND(api, handle, prefix, set_timelimit) &&
           BIND(api, handle, prefix, import_wisdom_from_filename) &&
           BIND(api, handle, prefix, export_wisdom_to_filename) &&
           BIND(api, handle, prefix, version);
}

bool bind_fftw(peer *library, void *f32_handle, void *f64_handle) {
    static fftw_api apis[MAX_PEERS][2];
    static int bound;
    fftw_api *api = apis[bound++];
    if (!bind_api(&api[LFFT_F32], f32_handle, "fftwf_") ||
        !bind_api(&api[LFFT_F64], f64_handle, "fftw_")) {
        return false;
    }
    library->kinds = ~0U;
    library->family = "fftw";
    library->plan = plan_fftw;
    library->transfer_wisdom = transfer_wisdom;
    library->api = api;
    /* The version lists the instruction sets of the build, as in fftw-3.3.10-sse2-avx. */
    (void)snprintf(library->version, sizeof library->version, "%s", api->version);
    (void)snprintf(library->instructions, sizeof library->instructions, "%s", api->version);
    return true;
}
