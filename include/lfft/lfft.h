/* lfft: many small discrete Fourier transforms at once.
 *
 * Signs, order and scaling are FFTW's: the forward transform is sum(x[i] * exp(-2*pi*j*k*i/n)),
 * unnormalised. Every function is safe to call from any thread, and none prints or aborts. Only the
 * OpenMP runtime can, if the system refuses it a thread; .threads = 1 never asks for one. */
#ifndef LFFT_LFFT_H
#define LFFT_LFFT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define LFFT_API __attribute__((visibility("default")))
#else
#define LFFT_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The longest supported transform. */
#define LFFT_MAX_LENGTH 16777216

/* What a call came to. After any status but LFFT_OK the output is untouched. */
typedef enum lfft_status {
    LFFT_OK = 0,
    LFFT_ERROR_NULL_POINTER = 1,
    LFFT_ERROR_LENGTH_RANGE = 2,  /* n is 0, or above LFFT_MAX_LENGTH */
    LFFT_ERROR_LENGTH_DIRECT = 4, /* LFFT_ALGORITHM_DIRECT needs n = 4, 8, ... 64 */
    LFFT_ERROR_KIND = 5,
    LFFT_ERROR_PRECISION = 6,
    LFFT_ERROR_ALGORITHM = 7,
    LFFT_ERROR_SCALE = 8,        /* .scale is not finite, or rounds to 0, in the plan's precision */
    LFFT_ERROR_THREADS = 9,      /* .threads is negative */
    LFFT_ERROR_RESERVED = 10,    /* the spec uses a field that this version lacks */
    LFFT_ERROR_ISA_UNKNOWN = 11, /* .isa or LFFT_ISA names no back end */
    LFFT_ERROR_ISA_UNAVAILABLE = 12, /* the CPU, or this build, lacks that back end */
    LFFT_ERROR_WRONG_PRECISION = 13, /* an _f32 call on an LFFT_F64 plan, or the reverse */
    LFFT_ERROR_WRONG_SPLIT = 14,     /* a split call on an interleaved plan, or the reverse */
    LFFT_ERROR_REAL_SIDE = 15,       /* a real side's `im` is not NULL */
    LFFT_ERROR_ALIGNMENT = 16,       /* a pointer lacks the alignment of its scalar type */
    LFFT_ERROR_OVERFLOW = 17,        /* the layout and count reach past the address space */
    LFFT_ERROR_COLLISION = 18,       /* two output elements share an address */
    LFFT_ERROR_OVERLAP = 19,         /* input and output overlap without being in place */
    LFFT_ERROR_MEMORY = 20,
    /* From <lfft/spectrum.h>. */
    LFFT_ERROR_SAMPLE_TYPE = 21,
    LFFT_ERROR_FRAME_LENGTH = 22,
    LFFT_ERROR_WINDOW = 23,
    LFFT_ERROR_OUTPUT = 24,
    LFFT_ERROR_SCALING = 25,
    LFFT_ERROR_REDUCTION = 26,
    LFFT_ERROR_STREAM_LAYOUT = 27,
    LFFT_ERROR_CAPACITY = 28,
    /* From <lfft/grid.h>. */
    LFFT_ERROR_RANK = 29, /* .rank is negative or above LFFT_MAX_RANK */
    /* From <lfft/channelizer.h> and <lfft/radar.h>. */
    LFFT_ERROR_HOP = 30,
    LFFT_ERROR_TAPS = 31,
    LFFT_ERROR_CHANNEL = 32,
    LFFT_ERROR_SAMPLE_ORDER = 33,
    LFFT_ERROR_LENGTH_DCT1 = 34, /* LFFT_DCT1 needs n >= 2 */
    /* From <lfft/radar.h>, <lfft/cfar.h>, <lfft/azimuth.h> and <lfft/detector.h>. */
    LFFT_ERROR_PULSE = 35,
    LFFT_ERROR_CFAR_TEST = 36,
    LFFT_ERROR_CFAR_CELLS = 37,
    LFFT_ERROR_ARRAY = 38,
    LFFT_ERROR_UNITS = 39,
    LFFT_ERROR_NEGATIVE_POWER = 40,
    /* From <lfft/cross.h>. */
    LFFT_ERROR_CHANNEL_COUNT = 41,
    LFFT_ERROR_CROSS_SIZE = 42,
    LFFT_ERROR_KURTOSIS_FRAMES = 43
} lfft_status;

typedef enum lfft_kind {
    LFFT_C2C_FORWARD = 0,
    LFFT_C2C_BACKWARD = 1,
    LFFT_R2C = 2, /* n reals to n/2+1 bins; DC and Nyquist get zero imaginary parts */
    LFFT_C2R = 3, /* n/2+1 bins to n reals; those two imaginary parts are ignored */
    /* The real-to-real kinds take n reals to n reals. They are unnormalised, as FFTW's are. */
    LFFT_DCT1 = 4,  /* REDFT00 */
    LFFT_DCT2 = 5,  /* REDFT10, "the" DCT */
    LFFT_DCT3 = 6,  /* REDFT01, its inverse but for a factor of 2n */
    LFFT_DCT4 = 7,  /* REDFT11 */
    LFFT_DST1 = 8,  /* RODFT00 */
    LFFT_DST2 = 9,  /* RODFT10 */
    LFFT_DST3 = 10, /* RODFT01 */
    LFFT_DST4 = 11, /* RODFT11 */
    LFFT_R2HC = 12, /* as LFFT_R2C, with Re of bin k at k and Im at n - k */
    LFFT_HC2R = 13, /* as LFFT_C2R, from that order */
    LFFT_DHT = 14   /* Hartley's: Re minus Im of each bin */
} lfft_kind;

typedef enum lfft_precision { LFFT_F32 = 0, LFFT_F64 = 1 } lfft_precision;

typedef enum lfft_algorithm {
    LFFT_ALGORITHM_AUTO = 0,  /* the fastest form for this length */
    LFFT_ALGORITHM_DIRECT = 1 /* the paper's single-level DFT: n = 4, 8, ... 64 only */
} lfft_algorithm;

/* A back end. LFFT_ISA_AUTO takes the one that the environment variable LFFT_ISA names ("scalar",
 * "avx2", "avx512" or "neon") and otherwise the best that the CPU has. */
typedef enum lfft_isa {
    LFFT_ISA_AUTO = 0,
    LFFT_ISA_SCALAR = 1,
    LFFT_ISA_AVX2 = 2,
    LFFT_ISA_AVX512 = 3,
    LFFT_ISA_NEON = 4
} lfft_isa;

/* How a plan computes its transform. */
typedef enum lfft_form {
    LFFT_FORM_DIRECT = 0, /* the paper's single-level network */
    LFFT_FORM_NESTED = 1, /* smaller Laurent networks, joined in one kernel */
    LFFT_FORM_STAGED = 2  /* not a length of the paper's: one or more passes of small transforms */
} lfft_form;

/* Where one side's signals lie, counted in that side's elements: reals on a real or split side,
 * (re, im) pairs otherwise. Sample i of signal j is at
 *
 *     (j / group) * group_dist + (j % group) * dist + i * stride
 *
 * Rows are all zeros; columns have dist 1. Steps may be negative, and input signals may overlap. */
typedef struct lfft_layout {
    ptrdiff_t stride;     /* 0 means 1 */
    ptrdiff_t dist;       /* 0 means length * stride */
    size_t group;         /* 0 means one group */
    ptrdiff_t group_dist; /* 0 means packed: the longer of length * stride and group * dist */
} lfft_layout;

/* What to compute. Start from all zeros, as a designated initialiser does. */
typedef struct lfft_spec {
    size_t n; /* 1 to LFFT_MAX_LENGTH */
    lfft_kind kind;
    lfft_precision precision;
    lfft_layout in;
    lfft_layout out;
    double scale; /* multiplies the output; 0 means 1 */
    int threads;  /* an upper limit; 0 is automatic */
    lfft_algorithm algorithm;
    lfft_isa isa;
    bool split;           /* real and imaginary parts lie in separate arrays */
    uint64_t reserved[8]; /* zeros: room for later fields */
} lfft_spec;

/* A read-only recipe for any buffers, any batch size and any number of calling threads. */
typedef struct lfft_plan lfft_plan;

/* Touches no data and keeps no pointer to `spec`. On an error *plan becomes NULL. */
LFFT_API lfft_status lfft_plan_create(lfft_plan **plan, const lfft_spec *spec);

/* Accepts NULL. */
LFFT_API void lfft_plan_destroy(lfft_plan *plan);

/* Transform `count` signals. The pointers address sample 0 of signal 0 and need only their scalar
 * type's alignment. `in == out` is in place, for any layouts. That allocates scratch, at most a
 * copy of the input, unless each signal overwrites only itself, as with equal layouts, or real rows
 * padded to the bytes of their n/2+1 bins. Out of place, the input is never written. A count of 0
 * does nothing, and its buffers may be NULL. */
LFFT_API lfft_status lfft_execute_f32(const lfft_plan *plan, size_t count, const float *in,
                                      float *out);
LFFT_API lfft_status lfft_execute_f64(const lfft_plan *plan, size_t count, const double *in,
                                      double *out);

/* The same for a plan with .split. A real side passes NULL as its `im`. The call is in place if an
 * output pointer equals an input pointer. */
LFFT_API lfft_status lfft_execute_split_f32(const lfft_plan *plan, size_t count, const float *in_re,
                                            const float *in_im, float *out_re, float *out_im);
LFFT_API lfft_status lfft_execute_split_f64(const lfft_plan *plan, size_t count,
                                            const double *in_re, const double *in_im,
                                            double *out_re, double *out_im);

/* What a plan chose. */
typedef struct lfft_plan_info {
    lfft_isa isa;
    lfft_form form;
    char factors[32]; /* the networks' lengths, first to last, such as "12" or "12x5" */
    uint64_t reserved[8];
} lfft_plan_info;

LFFT_API lfft_status lfft_plan_get_info(const lfft_plan *plan, lfft_plan_info *info);

/* Lists the plan's passes for a person to read; the wording may change. Like snprintf, it writes at
 * most `size` bytes and returns the length of the whole text, which is 0 for a NULL plan. */
LFFT_API size_t lfft_plan_describe(const lfft_plan *plan, char *text, size_t size);

/* What the library sees of this machine. */
typedef struct lfft_machine_info {
    lfft_isa isa;    /* what LFFT_ISA_AUTO picks */
    int cores;       /* physical cores in the affinity mask */
    int threads;     /* the largest team that automatic threading would start from this thread */
    size_t l1_bytes; /* data caches, as reported; 0 where unknown */
    size_t l2_bytes;
    size_t l3_bytes;
    size_t threading_bytes; /* a batch that reads and writes less stays on one thread */
    size_t streaming_bytes; /* a batch that reads and writes more may bypass the cache */
    uint64_t reserved[8];
} lfft_machine_info;

/* Does the set-up of this thread's first large batch, which may bring in an OpenMP runtime. */
LFFT_API lfft_status lfft_get_machine_info(lfft_machine_info *info);

/* Whether both this build and this CPU have the back end. */
LFFT_API bool lfft_isa_available(lfft_isa isa);

/* "auto", "scalar", "avx2", "avx512", "neon", or "unknown". */
LFFT_API const char *lfft_isa_name(lfft_isa isa);

/* The smallest fast length that is at least n: one from 2 on, with no prime factor above 13. It is
 * 0 if that would exceed LFFT_MAX_LENGTH. */
LFFT_API size_t lfft_next_length(size_t n);

/* A static sentence that names the cause. Never NULL. */
LFFT_API const char *lfft_status_string(lfft_status status);

/* The library's version, as "major.minor.patch". */
LFFT_API const char *lfft_version(void);

#ifdef __cplusplus
}
#endif

#endif
