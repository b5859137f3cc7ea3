/* One channel of a recording, in a form that the spectrum library takes. */
#ifndef CLI_CHANNEL_H
#define CLI_CHANNEL_H

#include "readers/recording.h"

#include <lfft/spectrum.h>

/* An axis that the user has not named. */
#define NO_AXIS INT64_MIN

typedef struct channel {
    recording *rec;
    size_t index;
    size_t count;     /* how many there are to choose from */
    size_t step;      /* values from one sample to the next */
    uint64_t first;   /* the value that is sample 0 */
    uint64_t samples; /* MAX_SAMPLES if unknown */
    lfft_sample_type type;
    float *converted; /* NULL if the library reads the file's bytes as they are */
} channel;

/* `time_axis` matters only for an array of two axes. */
bool channel_open(channel *ch, recording *rec, const reading *request, int64_t time_axis);
void channel_close(channel *ch);

/* As recording_fetch, in samples of ch->type. */
bool channel_fetch(channel *ch, uint64_t first, uint64_t count, const void **samples, size_t *got);

/* Turns an axis as NumPy counts them, -1 being the last, into an index. */
bool resolve_axis(const recording *rec, const char *option, int64_t axis, size_t *index);

#endif
