/* The chunks of a WAV file, and where its samples lie when its lengths are wrong. */
#ifndef CLI_RIFF_H
#define CLI_RIFF_H

#include "readers/recording.h"

#include <string.h>

enum { CHUNK_HEADER = 8 };

typedef struct chunk {
    uint8_t id[4];
    extent body;
    bool present; /* its whole header is there */
} chunk;

static inline bool is_named(const uint8_t *id, const char *name) {
    return memcmp(id, name, strlen(name)) == 0;
}

bool riff_read_chunk_after(recording *rec, extent body, chunk *out);

/* The first data chunk's body, less whatever part of it cannot exist. */
extent riff_first_data(recording *rec, extent claimed);

/* A recording's find_extent: the samples that `last` failed to count, or the next data chunk. */
bool riff_find_more_data(recording *rec, extent *last, bool *found);

/* Says, once, that the header's data length has the given fault. */
void riff_warn_of_length(recording *rec, const char *fault);

#endif
