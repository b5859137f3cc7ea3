/* Constant false-alarm rate: which cells of a map of power stand out from the cells around them.
 *
 * A map is [Doppler bin][range bin]. A cell's training cells fill a rectangle around it, less a
 * smaller one of guard cells. Doppler wraps around, and range does not. Each method keeps its rate
 * on independent cells of noise, at the edges too. */
#ifndef LFFT_CFAR_H
#define LFFT_CFAR_H

#include <lfft/lfft.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What is taken for the noise. The training cells' halves are the nearer and the farther ones. */
typedef enum lfft_cfar_method {
    LFFT_CFAR_CA = 0, /* cell averaging: their mean */
    LFFT_CFAR_GO = 1, /* the greater of the halves' means, for edges of clutter */
    LFFT_CFAR_SO = 2, /* the smaller, for a target beside another */
    LFFT_CFAR_OS = 3  /* ordered statistic: their upper quartile, for many targets */
} lfft_cfar_method;

/* Cells to each side. */
typedef struct lfft_cfar_reach {
    size_t range, doppler;
} lfft_cfar_reach;

/* The defaults, which clear the main lobe of a Hann window. */
#define LFFT_CFAR_GUARD_RANGE 2
#define LFFT_CFAR_GUARD_DOPPLER 2
#define LFFT_CFAR_TRAIN_RANGE 8
#define LFFT_CFAR_TRAIN_DOPPLER 4

#define LFFT_CFAR_MAX_REACH 256 /* of guard and training cells together */
#define LFFT_CFAR_MAX_LOOKS 65536

typedef struct lfft_cfar_test {
    double pfa; /* the false-alarm rate of a cell, from 1e-30 to 0.5; 0 means 1e-6 */
    /* NULL means the default. Training cells lie beyond the guard cells. A map too small for both
     * loses training cells first. */
    const lfft_cfar_reach *guard, *train;
    lfft_cfar_method method;
} lfft_cfar_test;

/* Start from all zeros, as a designated initialiser does. */
typedef struct lfft_cfar_spec {
    size_t doppler_bins, range_bins;
    size_t looks; /* the antennas or frames whose power a cell sums; 0 means 1 */
    lfft_cfar_test test;
    int threads; /* an upper limit; 0 is automatic. They share out whole maps */
    lfft_isa isa;
    uint64_t reserved[8]; /* zeros: room for later fields */
} lfft_cfar_spec;

/* Read-only, like lfft_plan. */
typedef struct lfft_cfar_plan lfft_cfar_plan;

/* On an error *plan becomes NULL. */
LFFT_API lfft_status lfft_cfar_plan_create(lfft_cfar_plan **plan, const lfft_cfar_spec *spec);

/* Accepts NULL. */
LFFT_API void lfft_cfar_plan_destroy(lfft_cfar_plan *plan);

/* Write 1 for each cell above its threshold, and 0 for the rest. `power` is not in dB: a
 * negative value is refused. */
LFFT_API lfft_status lfft_cfar_execute(const lfft_cfar_plan *plan, size_t maps, const float *power,
                                       uint8_t *masks);

#ifdef __cplusplus
}
#endif

#endif
