/* A polyphase channelizer: it splits a band into M channels, each mixed down, filtered and
 * decimated.
 *
 * With hop D, taps h, and zeros before the first sample, step m of channel k is
 *
 *     y[m][k] = sum over l of h[l] * x[t - l] * exp(-2*pi*j * k * (t - l) / M),   t = m*D + D - 1
 *
 * Channels are in the FFT's order: channel k is centred on k/M of the sample rate, and those above
 * M/2 are the negative frequencies. */
#ifndef LFFT_CHANNELIZER_H
#define LFFT_CHANNELIZER_H

#include <lfft/spectrum.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Start from all zeros, as a designated initialiser does. The channelizer copies both arrays. */
typedef struct lfft_channelizer_spec {
    size_t channels; /* M: 1 to LFFT_MAX_LENGTH */
    size_t hop;      /* D: 1 to M; 0 means M */
    /* Finite taps of any number, or NULL for a Kaiser design with a gain of 1. */
    const double *taps;
    size_t tap_count; /* of either; for the design, 0 means 12 * M */
    /* The channels to write, in this order, or NULL for all. */
    const size_t *keep;
    size_t keep_count;
    double zero_level; /* of LFFT_SAMPLE_CU8; 0 means 127.5 */
    lfft_sample_type sample_type;
    lfft_precision precision; /* of the arithmetic and the output */
    int threads;              /* an upper limit; 0 is automatic */
    lfft_isa isa;
    bool swap_iq;         /* complex samples come as Q, I */
    bool by_channel;      /* write out[channel][capacity], and not out[step][channel] */
    uint64_t reserved[8]; /* zeros: room for later fields */
} lfft_channelizer_spec;

/* It remembers the samples that later steps need, so one thread at a time may use it. */
typedef struct lfft_channelizer lfft_channelizer;

/* On an error *channelizer becomes NULL. */
LFFT_API lfft_status lfft_channelizer_create(lfft_channelizer **channelizer,
                                             const lfft_channelizer_spec *spec);

/* Accepts NULL. */
LFFT_API void lfft_channelizer_destroy(lfft_channelizer *channelizer);

/* Returns the number of taps, and copies the first `capacity` of them. 0 for a NULL channelizer. */
LFFT_API size_t lfft_channelizer_taps(const lfft_channelizer *channelizer, double *taps,
                                      size_t capacity);

/* The steps that a push of `samples` samples would now complete. */
LFFT_API size_t lfft_channelizer_steps(const lfft_channelizer *channelizer, size_t samples);

/* Consume a block of any size, write the steps that it completes as (re, im) pairs, and set *steps
 * to their number. The bits depend on neither the blocks nor the threads. If `capacity` steps are
 * too few, nothing is consumed. `out` may be NULL if no step is due, and may not overlap `in`. A
 * channelizer with LFFT_F64 takes the _f64 call. */
LFFT_API lfft_status lfft_channelizer_push(lfft_channelizer *channelizer, size_t samples,
                                           const void *in, float *out, size_t capacity,
                                           size_t *steps);
LFFT_API lfft_status lfft_channelizer_push_f64(lfft_channelizer *channelizer, size_t samples,
                                               const void *in, double *out, size_t capacity,
                                               size_t *steps);

/* Forget all samples, as after a retune: the next is sample 0 again. */
LFFT_API lfft_status lfft_channelizer_reset(lfft_channelizer *channelizer);

#ifdef __cplusplus
}
#endif

#endif
