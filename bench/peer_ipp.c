#include "peer_ipp.h"

#include "library.h"

#include <limits.h>
#include <stdlib.h>

/* The part of IPP's binary interface that is used here, so that building needs no IPP. */
enum { IPP_FFT_NODIV_BY_ANY = 8, IPP_HINT_NONE = 0, IPP_ALIGNMENT = 64 };

typedef struct ipp_version {
    int major, minor, patch, build;
    char target[4];
} ipp_version;

/* For one kind and precision. The FFT functions take an order, and the DFT ones a length. Each
 * returns 0 on success. */
typedef struct ipp_functions {
    int (*get_size)(int n, int flag, int hint, int *spec, int *setup, int *work);
    int (*init_fft)(void **spec, int order, int flag, int hint, void *memory, void *setup);
    int (*init_dft)(int n, int flag, int hint, void *spec, void *setup);
    row_fn *transform;
} ipp_functions;

static bool bind_functions(ipp_functions *f, void *handle, const problem *p, bool is_fft) {
    static const char *const transforms[] = {[LFFT_C2C_FORWARD] = "Fwd_CToC",
                                             [LFFT_C2C_BACKWARD] = "Inv_CToC",
                                             [LFFT_R2C] = "Fwd_RToCCS",
                                             [LFFT_C2R] = "Inv_CCSToR"};
    const bool real = p->kind == LFFT_R2C || p->kind == LFFT_C2R;
    const char *prefix = is_fft ? "ippsFFT" : "ippsDFT";
    char type[8], get_size[32], init[32], transform[32];
    (void)snprintf(type, sizeof type, "%sf%s", p->precision == LFFT_F32 ? "32" : "64",
                   real ? "" : "c");
    (void)snprintf(get_size, sizeof get_size, "GetSize_%s_%s", real ? "R" : "C", type);
    (void)snprintf(init, sizeof init, "Init_%s_%s", real ? "R" : "C", type);
    (void)snprintf(transform, sizeof transform, "%s_%s", transforms[p->kind], type);
    return bind_symbol((void *)&f->get_size, handle, prefix, get_size) &&
           bind_symbol(is_fft ? (void *)&f->init_fft : (void *)&f->init_dft, handle, prefix,
                       init) &&
           bind_symbol((void *)&f->transform, handle, prefix, transform);
}

/* Distances are in bytes. */
typedef struct ipp_side {
    size_t length, element, stride, dist;
    char *rows; /* for a block of signals, or NULL if the side has rows itself */
} ipp_side;

enum { BLOCK_SIGNALS = 8 };

typedef struct ipp_batch {
    row_plan row;
    size_t count;
    ipp_side in, out;
    void *spec_memory;
} ipp_batch;

static void *allocate(size_t bytes) {
    return aligned_alloc(IPP_ALIGNMENT, (bytes / IPP_ALIGNMENT + 1) * IPP_ALIGNMENT);
}

static void destroy_batch(void *handle) {
    ipp_batch *b = handle;
    free(b->spec_memory);
    free(b->row.work);
    free(b->in.rows);
    free(b->out.rows);
    free(b);
}

static inline void move_elements(const ipp_side *s, char *signals, size_t count, size_t element,
                                 bool scatters) {
    for (size_t i = 0; i < s->length; i++) {
        for (size_t k = 0; k < count; k++) {
            char *there = signals + i * s->stride + k * s->dist;
            char *here = s->rows + (k * s->length + i) * element;
            memcpy(scatters ? there : here, scatters ? here : there, element);
        }
    }
}

/* A constant size makes each copy one move. */
static inline void move_block(const ipp_side *s, char *signals, size_t count, bool scatters) {
    if (s->rows != NULL && s->element == sizeof(float)) {
        move_elements(s, signals, count, sizeof(float), scatters);
    } else if (s->rows != NULL && s->element == sizeof(double)) {
        move_elements(s, signals, count, sizeof(double), scatters);
    } else if (s->rows != NULL) {
        move_elements(s, signals, count, 2 * sizeof(double), scatters);
    }
}

static char *row_of(const ipp_side *s, char *signals, size_t k) {
    return s->rows != NULL ? s->rows + k * s->length * s->element : signals + k * s->dist;
}

static void run_batch(void *handle, void *in, void *out) {
    const ipp_batch *b = handle;
    for (size_t first = 0; first < b->count; first += BLOCK_SIGNALS) {
        const size_t count = b->count - first < BLOCK_SIGNALS ? b->count - first : BLOCK_SIGNALS;
        char *from = (char *)in + first * b->in.dist, *to = (char *)out + first * b->out.dist;
        move_block(&b->in, from, count, false);
        for (size_t k = 0; k < count; k++) {
            b->row.transform(row_of(&b->in, from, k), row_of(&b->out, to, k), b->row.spec,
                             b->row.work);
        }
        move_block(&b->out, to, count, true);
    }
}

/* The side is real in the kind `real_kind`. CCS, the format of the other, is FFTW's. */
static bool set_side(ipp_side *to, const problem *p, side s, lfft_kind real_kind) {
    const bool real = p->kind == real_kind || p->kind >= LFFT_DCT1,
               half = !real && p->kind >= LFFT_R2C;
    const size_t element = (real ? 1 : 2) * scalar_bytes(p->precision);
    *to =
        (ipp_side){half ? p->n / 2 + 1 : p->n, element, s.stride * element, s.dist * element, NULL};
    return s.stride == 1 || (to->rows = allocate(BLOCK_SIGNALS * to->length * element)) != NULL;
}

static bool plan_row(ipp_batch *b, void *handle, const problem *p) {
    const bool is_fft = (p->n & (p->n - 1)) == 0;
    const int n = is_fft ? __builtin_ctzll(p->n) : (int)p->n;
    ipp_functions f;
    int spec_bytes, setup_bytes, work_bytes;
    if (!bind_functions(&f, handle, p, is_fft) ||
        f.get_size(n, IPP_FFT_NODIV_BY_ANY, IPP_HINT_NONE, &spec_bytes, &setup_bytes,
                   &work_bytes)) {
        return false;
    }
    void *setup = allocate((size_t)setup_bytes);
    b->spec_memory = allocate((size_t)spec_bytes);
    b->row = (row_plan){f.transform, b->spec_memory, allocate((size_t)work_bytes)};
    const bool made =
        setup != NULL && b->spec_memory != NULL && b->row.work != NULL &&
        (is_fft ? f.init_fft(&b->row.spec, n, IPP_FFT_NODIV_BY_ANY, IPP_HINT_NONE, b->spec_memory,
                             setup)
                : f.init_dft(n, IPP_FFT_NODIV_BY_ANY, IPP_HINT_NONE, b->spec_memory, setup)) == 0;
    free(setup);
    return made;
}

static bool plan_cosines(ipp_batch *b, void *handle, const problem *p) {
    const char *prefix = p->kind == LFFT_DCT2 ? "ippsDCTFwd" : "ippsDCTInv";
    const bool single = p->precision == LFFT_F32;
    int (*get_size)(int n, int hint, int *spec, int *setup, int *work);
    int (*init)(void **spec, int n, int hint, void *memory, void *setup);
    int spec_bytes, setup_bytes, work_bytes;
    if (!bind_symbol((void *)&get_size, handle, prefix, single ? "GetSize_32f" : "GetSize_64f") ||
        !bind_symbol((void *)&init, handle, prefix, single ? "Init_32f" : "Init_64f") ||
        !bind_symbol((void *)&b->row.transform, handle, prefix, single ? "_32f" : "_64f") ||
        get_size((int)p->n, IPP_HINT_NONE, &spec_bytes, &setup_bytes, &work_bytes)) {
        return false;
    }
    void *setup = allocate((size_t)setup_bytes);
    b->spec_memory = allocate((size_t)spec_bytes);
    b->row.work = allocate((size_t)work_bytes);
    const bool made = setup != NULL && b->spec_memory != NULL && b->row.work != NULL &&
                      init(&b->row.spec, (int)p->n, IPP_HINT_NONE, b->spec_memory, setup) == 0;
    free(setup);
    return made;
}

static peer_plan plan_ipp(const peer *self, const problem *p, size_t count, side in, side out,
                          planning effort) {
    (void)effort;
    ipp_batch *b = calloc(1, sizeof *b);
    if (b == NULL) {
        return (peer_plan){0};
    }
    b->count = count;
    if (!set_side(&b->in, p, in, LFFT_R2C) || !set_side(&b->out, p, out, LFFT_C2R) ||
        !(p->kind >= LFFT_DCT1 ? plan_cosines : plan_row)(b, (void *)self->api, p)) {
        destroy_batch(b);
        return (peer_plan){0};
    }
    const bool is_one_row = count == 1 && in.stride == 1 && out.stride == 1;
    return (peer_plan){.handle = b,
                       .execute = is_one_row ? NULL : run_batch,
                       .row = b->row,
                       .is_orthonormal = p->kind >= LFFT_DCT1,
                       .destroy = destroy_batch};
}

void open_ipp_core(const char *path) {
    const char *name = strstr(path, "libipps.so");
    char core[PATH_MAX];
    if (name != NULL) {
        (void)snprintf(core, sizeof core, "%.*slibippcore%s", (int)(name - path), path,
                       name + strlen("libipps"));
        (void)dlopen(core, RTLD_NOW | RTLD_LOCAL);
    }
}

bool is_ipp(void *handle) {
    return dlsym(handle, "ippsGetLibVersion") != NULL;
}

bool bind_ipp(peer *library, void *handle) {
    const ipp_version *(*get_version)(void);
    if (!bind_symbol((void *)&get_version, handle, "ipps", "GetLibVersion")) {
        return false;
    }
    const ipp_version *version = get_version();
    library->kinds = DFT_KINDS | 1 << LFFT_DCT2 | 1 << LFFT_DCT3;
    library->family = "ipp";
    library->plan = plan_ipp;
    library->lacks_grids = true;
    library->api = handle;
    (void)snprintf(library->version, sizeof library->version, "IPP %d.%d", version->major,
                   version->minor);
    /* Its code for a CPU is named by a letter and a digit. */
    const char letter = version->target[0];
    (void)snprintf(library->instructions, sizeof library->instructions, "%s",
                   letter == 'k' || letter == 'd' ? "AVX-512"
                   : letter == 'l'                ? "AVX2"
                                                  : "SSE");
    return true;
}
