#include "peers.h"

#include <dlfcn.h>
#include <fftw3.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* FFTW's functions, with void pointers where the two precisions differ. */
struct fftw_api {
    void *(*plan_guru_dft)(int, const fftw_iodim *, int, const fftw_iodim *, void *, void *, int,
                           unsigned);
    void *(*plan_guru_dft_r2c)(int, const fftw_iodim *, int, const fftw_iodim *, void *, void *,
                               unsigned);
    void *(*plan_guru_dft_c2r)(int, const fftw_iodim *, int, const fftw_iodim *, void *, void *,
                               unsigned);
    void *(*plan_guru_split_dft)(int, const fftw_iodim *, int, const fftw_iodim *, void *, void *,
                                 void *, void *, unsigned);
    void (*execute)(void *);
    void (*execute_dft)(void *, void *, void *);
    void (*destroy_plan)(void *);
    void (*set_timelimit)(double);
    int (*import_wisdom_from_filename)(const char *);
    int (*export_wisdom_to_filename)(const char *);
    void (*plan_with_nthreads)(int); /* the system's only */
    void *library;
    const char *version;
};

#define SYMBOL(name)                                                                               \
    { #name, offsetof(fftw_api, name) }
static const struct {
    const char *name;
    size_t offset;
} symbols[] = {
    SYMBOL(plan_guru_dft),
    SYMBOL(plan_guru_dft_r2c),
    SYMBOL(plan_guru_dft_c2r),
    SYMBOL(plan_guru_split_dft),
    SYMBOL(execute),
    SYMBOL(execute_dft),
    SYMBOL(destroy_plan),
    SYMBOL(set_timelimit),
    SYMBOL(import_wisdom_from_filename),
    SYMBOL(export_wisdom_to_filename),
    SYMBOL(version),
};

static const char *const prefixes[] = {[LFFT_F32] = "fftwf", [LFFT_F64] = "fftw"};
static const char *const file_names[] = {[LFFT_F32] = "libfftw3f.so", [LFFT_F64] = "libfftw3.so"};

static fftw_api apis[MAX_PEERS][2];
static peer peers[MAX_PEERS];
static int loaded;

/* ISO C has no cast from dlsym's result to a function pointer, hence the copy. */
static bool bind_symbol(void *slot, void *library, const char *prefix, const char *name) {
    char full_name[64];
    (void)snprintf(full_name, sizeof full_name, "%s_%s", prefix, name);
    void *address = dlsym(library, full_name);
    memcpy(slot, (const void *)&address, sizeof address);
    return address != NULL;
}

/* Peers export the same names. The program links none of them, and each is bound at once and kept
 * out of the global scope, so no call of one can land in another. */
static bool load_api(fftw_api *api, const char *path, int precision) {
    api->library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    bool bound = api->library != NULL;
    for (size_t i = 0; bound && i < sizeof symbols / sizeof *symbols; i++) {
        bound = bind_symbol((char *)api + symbols[i].offset, api->library, prefixes[precision],
                            symbols[i].name);
    }
    if (!bound) {
        (void)fprintf(stderr, "lfft-bench: cannot load a peer: %s\n", dlerror());
    }
    return bound;
}

static bool load_peer(const char *name, const char *f32_path, const char *f64_path) {
    fftw_api *api = apis[loaded];
    if (!load_api(&api[LFFT_F32], f32_path, LFFT_F32) ||
        !load_api(&api[LFFT_F64], f64_path, LFFT_F64)) {
        return false;
    }
    peer *library = &peers[loaded++];
    *library = (peer){.api = {&api[LFFT_F32], &api[LFFT_F64]}};
    (void)snprintf(library->name, sizeof library->name, "%s", name);
    (void)snprintf(library->version, sizeof library->version, "%s", api->version);
    return true;
}

static bool name_is_taken(const char *name) {
    for (int i = 0; i < loaded; i++) {
        if (strcmp(peers[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

static bool load_named_peer(const char *spec) {
    char name[PEER_NAME_BYTES];
    int path_start = 0;
    if (sscanf(spec, "%15[a-zA-Z0-9_]=%n", name, &path_start) != 1 || path_start == 0 ||
        spec[path_start] == '\0' || name_is_taken(name)) {
        (void)fprintf(stderr,
                      "lfft-bench: '%s' is not NAME=PATH, with a new name of up to 15 letters "
                      "and digits\n",
                      spec);
        return false;
    }
    const char *path = spec + path_start;
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode)) {
        return load_peer(name, path, path);
    }
    char paths[2][PATH_MAX];
    for (int precision = 0; precision < 2; precision++) {
        (void)snprintf(paths[precision], PATH_MAX, "%s/%s", path, file_names[precision]);
    }
    return load_peer(name, paths[LFFT_F32], paths[LFFT_F64]);
}

static void enable_threads(fftw_api *api, const char *prefix) {
    int (*init_threads)(void);
    if (bind_symbol((void *)&init_threads, api->library, prefix, "init_threads") &&
        init_threads()) {
        bind_symbol((void *)&api->plan_with_nthreads, api->library, prefix, "plan_with_nthreads");
    }
}

/* The sequential layer is oneMKL's fastest on one thread, and brings no second OpenMP runtime. */
static void configure_if_mkl(peer *library) {
    enum { MKL_THREADING_SEQUENTIAL = 1 };
    void *handle = library->api[0]->library;
    int (*set_threading_layer)(int);
    void (*get_version_string)(char *, int);
    library->is_mkl =
        bind_symbol((void *)&set_threading_layer, handle, "MKL", "Set_Threading_Layer") &&
        bind_symbol((void *)&get_version_string, handle, "MKL", "Get_Version_String");
    if (library->is_mkl) {
        set_threading_layer(MKL_THREADING_SEQUENTIAL);
        get_version_string(library->version, sizeof library->version - 1);
    }
}

bool peers_load(const char *const *specs, int count) {
    if (!load_peer("system", SYSTEM_FFTW_F32, SYSTEM_FFTW_F64)) {
        return false;
    }
    for (int precision = 0; precision < 2; precision++) {
        enable_threads(&apis[0][precision], prefixes[precision]);
    }
    for (int i = 0; i < count; i++) {
        if (!load_named_peer(specs[i])) {
            return false;
        }
    }
    /* oneMKL's first call loads its layers, perhaps globally: every FFTW must be bound by then. */
    for (int i = 0; i < loaded; i++) {
        configure_if_mkl(&peers[i]);
    }
    return true;
}

int peer_count(void) {
    return loaded;
}

const peer *peer_at(int index) {
    return &peers[index];
}

const char *peer_family(const peer *library) {
    return library->is_mkl ? "mkl" : "fftw";
}

static bool transfer_wisdom(const char *directory, bool exporting) {
    bool done = true;
    for (int i = 0; i < loaded; i++) {
        for (int precision = 0; precision < 2 && !peers[i].is_mkl; precision++) {
            const fftw_api *api = peers[i].api[precision];
            char path[PATH_MAX];
            (void)snprintf(path, sizeof path, "%s/%.15s.%s", directory, peers[i].name,
                           prefixes[precision]);
            done &= (exporting ? api->export_wisdom_to_filename(path)
                               : api->import_wisdom_from_filename(path)) != 0;
        }
    }
    return done;
}

void peers_import_wisdom(const char *directory) {
    transfer_wisdom(directory, false);
}

bool peers_export_wisdom(const char *directory) {
    (void)mkdir(directory, 0777);
    return transfer_wisdom(directory, true);
}

static void *plan_grid(const fftw_api *api, side in, side out, unsigned flags) {
    fftw_iodim axes[3];
    int stride = 1;
    for (int axis = 0; axis < 3; axis++) {
        axes[2 - axis] = (fftw_iodim){(int)grid_edges[axis], stride, stride};
        stride *= (int)grid_edges[axis];
    }
    return api->plan_guru_dft(3, axes, 0, NULL, in.data, out.data, FFTW_FORWARD, flags);
}

static void *plan_batch(const fftw_api *api, const problem *p, size_t count, side in, side out,
                        unsigned flags) {
    const fftw_iodim signal = {(int)p->n, (int)in.stride, (int)out.stride};
    const fftw_iodim batch = {(int)count, (int)in.dist, (int)out.dist};
    if (p->kind == LFFT_R2C) {
        return api->plan_guru_dft_r2c(1, &signal, 1, &batch, in.data, out.data, flags);
    }
    if (p->kind == LFFT_C2R) {
        return api->plan_guru_dft_c2r(1, &signal, 1, &batch, in.data, out.data,
                                      flags | FFTW_PRESERVE_INPUT);
    }
    const bool forward = p->kind == LFFT_C2C_FORWARD;
    if (p->layout != LAYOUT_SPLIT) {
        return api->plan_guru_dft(1, &signal, 1, &batch, in.data, out.data,
                                  forward ? FFTW_FORWARD : FFTW_BACKWARD, flags);
    }
    /* FFTW's split transform has no sign: backward is forward with the planes swapped. */
    return forward ? api->plan_guru_split_dft(1, &signal, 1, &batch, in.data, in.imaginary,
                                              out.data, out.imaginary, flags)
                   : api->plan_guru_split_dft(1, &signal, 1, &batch, in.imaginary, in.data,
                                              out.imaginary, out.data, flags);
}

peer_plan peer_plan_create(const peer *library, const problem *p, size_t count, side in, side out,
                           double seconds) {
    const fftw_api *api = library->api[p->precision];
    const unsigned flags = seconds > 0 ? FFTW_PATIENT : FFTW_ESTIMATE;
    api->set_timelimit(seconds > 0 ? seconds : FFTW_NO_TIMELIMIT);
    if (api->plan_with_nthreads) {
        api->plan_with_nthreads(p->threads);
    }
    return (peer_plan){api, p->layout == LAYOUT_GRID ? plan_grid(api, in, out, flags)
                                                     : plan_batch(api, p, count, in, out, flags)};
}

void peer_plan_destroy(peer_plan plan) {
    if (plan.handle) {
        plan.api->destroy_plan(plan.handle);
    }
}

void peer_execute(peer_plan plan) {
    plan.api->execute(plan.handle);
}

void peer_execute_at(peer_plan plan, void *in, void *out) {
    plan.api->execute_dft(plan.handle, in, out);
}
