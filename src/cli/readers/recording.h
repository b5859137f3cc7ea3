/* A recording in any container, seen as one run of values. A *sample* is one value of each
 * channel. */
#ifndef CLI_RECORDING_H
#define CLI_RECORDING_H

#include "readers/input.h"
#include "readers/samples.h"

#include <math.h>

enum { MAX_CHANNELS = 1024, MAX_AXES = 64, FETCH_BYTES = 2 << 20, READINGS_BYTES = 240 };

/* Past the end of any recording, and small enough that its byte offset cannot overflow. */
#define MAX_SAMPLES ((uint64_t)1 << 47)

/* Rates outside these are mistakes, and would make the axes overflow. */
#define MIN_RATE 1e-12
#define MAX_RATE 1e18

typedef struct shape {
    size_t rank;
    uint64_t size[MAX_AXES];
    bool fortran_order;
} shape;

/* Whether a SigMF capture's core:sample_start includes core:offset. */
typedef enum sigmf_starts { STARTS_UNSTATED, STARTS_ABSOLUTE, STARTS_RELATIVE } sigmf_starts;

typedef enum precision { PRECISION_OF_SAMPLES, PRECISION_SINGLE, PRECISION_DOUBLE } precision;

/* What the user says about a file. */
typedef struct reading {
    const char *path;
    const char *format;          /* or NULL */
    const char *member;          /* a recording in an archive, or NULL */
    const char *variable;        /* an array of an NPZ or MATLAB file, or NULL */
    const char *variable_option; /* that names it, or NULL for --variable */
    double rate;
    double center;     /* the tuned frequency, or NaN */
    double zero_level; /* or NaN */
    int64_t channel;   /* or -1 */
    uint64_t bits;     /* of an integer that are in use, or 0 */
    sigmf_starts starts;
    precision precision;
    bool is_signed; /* whatever the file says */
    bool is_unsigned;
    bool is_iq;              /* two audio channels are I and Q */
    bool closes_gaps;        /* times count only the samples that are there */
    bool ignores_extensions; /* that a SigMF recording requires */
    bool swap_iq;
    bool ignore_length;   /* of a WAV file */
    bool trust_length;    /* of any audio file */
    bool skips_start;     /* and so, perhaps, a header that we cannot read */
    bool random_access;   /* values will be fetched in any order */
    bool follows_pipe;    /* but raw and NPY samples from a live pipe, only as they arrive */
    uint64_t frame_bytes; /* that such a pipe is to be judged by; or 0 */
    bool needs_array;     /* and the user has no --format to give */
    bool allows_list;     /* of numbers as text, in an array's place */
    bool shares_variable; /* `variable` may be meant for another file */
    /* Of raw samples whose file name gives none, or NULL. */
    const char *usual_format;
} reading;

static inline const char *variable_option(const reading *request) {
    return request->variable_option ? request->variable_option : "--variable";
}

/* Bytes of the file that hold values. */
typedef struct extent {
    uint64_t offset;
    uint64_t size;
} extent;

/* Samples from `first` to the next segment, with no gap or retune among them. */
typedef struct segment {
    uint64_t first;
    double frequency; /* or NaN */
    uint64_t lost;    /* samples missing from all the gaps before it */
} segment;

static inline bool same_frequency(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

typedef struct recording recording;

/* For a file whose extents are too many to list, or come to light only as a pipe is read. */
typedef struct extent_finder {
    bool (*find_next)(recording *rec, extent *last, bool *found); /* turns `last` into the next */
    void (*cut_short)(recording *rec); /* or NULL: the input has ended inside an extent */
} extent_finder;

/* For values that the file does not store plainly. It is the first member of a reader's struct. */
typedef struct decoder decoder;
struct decoder {
    bool (*read)(recording *rec, uint64_t offset, uint8_t *bytes, size_t size, size_t *got);
    void (*close)(decoder *self); /* NULL if the struct is the recording's state */
};

struct recording {
    input data;
    input metadata;   /* where that is a file of its own */
    input settings;   /* likewise, a note of the tuning */
    char *inner_path; /* of the archive's member that `data` is, or NULL */
    const char *container;
    unsigned options_taken; /* see reader.h */
    char *description;      /* or NULL */
    sample_format format;
    size_t channels;
    double rate;             /* or 0 */
    uint64_t values;         /* UNKNOWN_SIZE for a pipe whose header gives no sure length */
    size_t stated_bits;      /* that a header says are in use, if fewer than are stored; or 0 */
    bool is_audio;           /* so two channels may be I and Q */
    bool is_marked_iq;       /* by a receiver's own chunks */
    double header_frequency; /* which counts only for I and Q, and may have wrapped; or 0 */
    bool is_array;
    shape shape;       /* of an array */
    segment *segments; /* none means one, of unknown frequency */
    size_t segment_count;
    uint64_t first_index; /* the receiver's count at sample 0 */
    bool has_unknown_gap;
    const char *frequency_source; /* these complete "from", or are NULL where it is plain to see */
    const char *rate_source;
    char readings[READINGS_BYTES]; /* that were taken where the file left room for another */

    /* The values lie in the listed extents, then in those that the finder finds. */
    extent *extents;
    size_t extent_count;
    const extent_finder *finder; /* or NULL */
    decoder *decoder;            /* if set, extents address what it decodes */
    void *state;                 /* the reader's own, which recording_close frees */
    /* Set while a followed pipe goes on, and `values` counts only those that have arrived. It
     * counts and checks them all, once the input's size is known. */
    bool (*at_end)(recording *rec);
    struct {
        size_t index;
        extent extent;
        uint64_t bytes_before;
    } cursor;
    bool length_repaired; /* and the user told */
    uint8_t *fetched;
};

void recording_close(recording *rec);

static inline bool is_arriving(const recording *rec) {
    return rec->at_end != NULL;
}

/* Waits until so many values have arrived, or the pipe has ended. Any other input has them all. */
bool recording_await(recording *rec, uint64_t values);

/* Waits for the end, and keeps all in a scratch file. */
bool recording_await_all(recording *rec);

/* Records for the summary a reading that was taken; the text completes "reading". With `other`,
 * which names the option for another reading, it is a note too, for outputs without a summary. */
void tell_reading(recording *rec, const char *other, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Points *bytes at up to `count` values from `first` on, good until the next call. *got is 0 only
 * at the end of a pipe. With `first` at the start of a sample, it covers whole samples. */
bool recording_fetch(recording *rec, uint64_t first, uint64_t count, const uint8_t **bytes,
                     size_t *got);

/* The same into the caller's `bytes`, for whole samples and whole groups of lanes. */
bool recording_read(recording *rec, uint64_t first, size_t count, uint8_t *bytes, size_t *got);

/* Reads the bytes of the values from `offset` on, and leaves a pipe able to give them again. */
bool recording_peek(recording *rec, uint64_t offset, uint8_t *bytes, size_t size, size_t *got);

/* Finds the bytes of the file that hold these values and nothing else, or sets run->size to 0. */
bool recording_locate(recording *rec, uint64_t first, uint64_t count, extent *run);

/* For the readers: give a recording its only extent, and count the values in its extents. */
void recording_set_extent(recording *rec, extent only);
bool recording_measure(recording *rec);

/* Calls `at_end` now, or when a followed pipe has ended. */
bool recording_defer(recording *rec, bool (*at_end)(recording *rec));

#endif
