#include "peer_mkl.h"

#include "library.h"

/* The part of oneMKL's binary interface that is used here, so that building needs no oneMKL. */
enum {
    DFTI_NUMBER_OF_TRANSFORMS = 7,
    DFTI_CONJUGATE_EVEN_STORAGE = 10,
    DFTI_PLACEMENT = 11,
    DFTI_INPUT_STRIDES = 12,
    DFTI_OUTPUT_STRIDES = 13,
    DFTI_INPUT_DISTANCE = 14,
    DFTI_OUTPUT_DISTANCE = 15,
    DFTI_COMPLEX = 32,
    DFTI_REAL = 33,
    DFTI_COMPLEX_COMPLEX = 39,
    DFTI_INPLACE = 43,
    DFTI_NOT_INPLACE = 44,
    MKL_THREADING_SEQUENTIAL = 1
};

typedef struct mkl_version {
    int major, minor, update, patch;
    const char *status, *build, *processor, *platform;
} mkl_version;

/* A process holds one oneMKL. Each DFTI function returns 0 on success. */
static struct {
    /* By precision: what mkl_dfti.h makes of DftiCreateDescriptor. The function of that name gives
     * descriptors that miss the batched kernels, and are up to ten times slower. */
    long (*create_1d[2])(void **, int, ...);
    long (*create_md[2])(void **, int, long, ...);
    long (*SetValue)(void *, int, ...);
    long (*CommitDescriptor)(void *);
    long (*ComputeForward)(void *, void *, ...);
    long (*ComputeBackward)(void *, void *, ...);
    long (*FreeDescriptor)(void **);
    int (*Set_Threading_Layer)(int);
    void (*Get_Version)(mkl_version *);
} mkl;

static void free_descriptor(void *descriptor) {
    mkl.FreeDescriptor(&descriptor);
}

static bool is_real(const problem *p) {
    return p->kind == LFFT_R2C || p->kind == LFFT_C2R;
}

/* Each list of strides starts with an offset. */
static bool set_strides(void *descriptor, const problem *p, const long *in, const long *out) {
    return !((is_real(p) &&
              mkl.SetValue(descriptor, DFTI_CONJUGATE_EVEN_STORAGE, DFTI_COMPLEX_COMPLEX)) ||
             mkl.SetValue(descriptor, DFTI_INPUT_STRIDES, in) ||
             mkl.SetValue(descriptor, DFTI_OUTPUT_STRIDES, out));
}

static bool describe_grid(void **descriptor, const problem *p) {
    lfft_axis axes[GRID_RANK];
    problem_axes(p, axes);
    long edges[GRID_RANK], in_strides[1 + GRID_RANK] = {0}, out_strides[1 + GRID_RANK] = {0};
    for (int i = 0; i < GRID_RANK; i++) {
        edges[i] = (long)axes[i].n;
        in_strides[1 + i] = axes[i].in_stride;
        out_strides[1 + i] = axes[i].out_stride;
    }
    return !mkl.create_md[p->precision](descriptor, is_real(p) ? DFTI_REAL : DFTI_COMPLEX,
                                        GRID_RANK, edges) &&
           set_strides(*descriptor, p, in_strides, out_strides);
}

static bool describe_batch(void **descriptor, const problem *p, size_t count, side in, side out) {
    const long in_strides[2] = {0, (long)in.stride};
    const long out_strides[2] = {0, (long)out.stride};
    if (mkl.create_1d[p->precision](descriptor, is_real(p) ? DFTI_REAL : DFTI_COMPLEX,
                                    (long)p->n) ||
        !set_strides(*descriptor, p, in_strides, out_strides)) {
        return false;
    }
    return count == 1 || !(mkl.SetValue(*descriptor, DFTI_NUMBER_OF_TRANSFORMS, (long)count) ||
                           mkl.SetValue(*descriptor, DFTI_INPUT_DISTANCE, (long)in.dist) ||
                           mkl.SetValue(*descriptor, DFTI_OUTPUT_DISTANCE, (long)out.dist));
}

static peer_plan plan_mkl(const peer *self, const problem *p, size_t count, side in, side out,
                          planning effort) {
    (void)self;
    (void)effort;
    const bool forward = p->kind == LFFT_C2C_FORWARD || p->kind == LFFT_R2C;
    peer_plan plan = {.compute = forward ? mkl.ComputeForward : mkl.ComputeBackward,
                      .destroy = free_descriptor};
    const bool described = is_grid(p) ? describe_grid(&plan.handle, p)
                                      : describe_batch(&plan.handle, p, count, in, out);
    if (!described ||
        mkl.SetValue(plan.handle, DFTI_PLACEMENT, p->in_place ? DFTI_INPLACE : DFTI_NOT_INPLACE) ||
        mkl.CommitDescriptor(plan.handle)) {
        peer_plan_destroy(plan);
        plan.handle = NULL;
    }
    return plan;
}

bool is_mkl(void *handle) {
    return dlsym(handle, "DftiCommitDescriptor") != NULL;
}

static bool bind_creators(void *handle, lfft_precision precision, const char *prefix) {
    return bind_symbol((void *)&mkl.create_1d[precision], handle, prefix, "1d") &&
           bind_symbol((void *)&mkl.create_md[precision], handle, prefix, "md");
}

bool bind_mkl(peer *library, void *handle) {
    library->kinds = DFT_KINDS;
    library->family = "mkl";
    library->plan = plan_mkl;
    return bind_creators(handle, LFFT_F32, "DftiCreateDescriptor_s_") &&
           bind_creators(handle, LFFT_F64, "DftiCreateDescriptor_d_") &&
           BIND(&mkl, handle, "Dfti", SetValue) && BIND(&mkl, handle, "Dfti", CommitDescriptor) &&
           BIND(&mkl, handle, "Dfti", ComputeForward) &&
           BIND(&mkl, handle, "Dfti", ComputeBackward) &&
           BIND(&mkl, handle, "Dfti", FreeDescriptor) &&
           BIND(&mkl, handle, "MKL_", Set_Threading_Layer) &&
           BIND(&mkl, handle, "MKL_", Get_Version);
}

void start_mkl(peer *library) {
    /* The sequential layer is the fastest on one thread, and brings no second OpenMP runtime. */
    mkl.Set_Threading_Layer(MKL_THREADING_SEQUENTIAL);
    mkl_version version;
    mkl.Get_Version(&version);
    (void)snprintf(library->version, sizeof library->version, "oneMKL %d.%d", version.major,
                   version.update);
    (void)snprintf(library->instructions, sizeof library->instructions, "%s", version.processor);
    /* libmkl_rt forwards each call to a layer. A program linked with the layers skips that step,
     * and so does this one wherever the layer's own functions can be found. */
    BIND(&mkl, RTLD_DEFAULT, "Dfti", ComputeForward);
    BIND(&mkl, RTLD_DEFAULT, "Dfti", ComputeBackward);
}
