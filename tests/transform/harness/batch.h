/* One call's buffers: between guard pages, with canaries in every gap and a read-only input. */
#ifndef LFFT_TESTS_TRANSFORM_BATCH_H
#define LFFT_TESTS_TRANSFORM_BATCH_H

#include "support/guarded.h"
#include "transform/harness/signals.h"

typedef struct {
    bool in_place;
    bool sparse; /* a page that holds no element is a guard too; there are no canaries */
    guard_edge edge;
    size_t margin[2]; /* for each side, scalars between its buffers and that guard */
} placement;

typedef struct {
    lfft_spec spec;
    size_t count;
    placement place;
    guarded buffers[2][2]; /* by side, then by part if split; in place uses only the input's */
    char *origins[2][2];   /* sample 0 of signal 0, or NULL for an array that the side lacks */
} batch;

/* Where input signals overlap, the later one's values win: batch_read() tells what is there. */
batch batch_create(const lfft_spec *spec, placement place, signals input);

/* Calls only the library, so it suits any thread. */
lfft_status batch_execute(const batch *call, const lfft_plan *plan);

signals batch_read(const batch *call, side which);

/* Fails the test if anything but an output element was written. */
void batch_destroy(batch *call);

/* All of the above, with a plan of its own. */
signals transform_at(const lfft_spec *spec, placement place, signals input);

/* What every layout must match: the spec's transform of packed rows, on one thread. */
signals transform_rows(const lfft_spec *spec, signals input);

/* Fails the test unless the batch's output has these bits. */
void assert_output(const batch *call, signals expected);

/* Fails the test unless transforming `input` there gives these bits. */
void assert_transform(const lfft_spec *spec, placement place, signals input, signals expected);

#endif
