/* An output file, which appears whole or not at all: see draft.h. A device, a FIFO or standard
 * output is written directly. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "outputs/draft.h"
#include "readers/recording.h"
#include "support/text.h"

typedef struct output output;
struct output {
    const char *name; /* as the user gave it; NULL while closed */
    draft draft;      /* closed if the file is written directly */
    int descriptor;
    bool seekable;
    uint64_t position; /* of the next write; may be set freely, but a pipe refuses a jump */
    uint64_t written;  /* by this process */
    /* Set while the ranks of an MPI job share the file. */
    bool (*write_shared)(output *out, const void *bytes, size_t size);
};

static inline bool is_drafted(const output *out) {
    return out->draft.target != NULL;
}

/* Refuses to replace a file of `source`, which may be NULL. Call output_close whatever the result.
 */
bool output_open(output *out, const char *path, const recording *source);
bool output_write(output *out, const void *bytes, size_t size);

/* Fails if `path` leads to `other`, an input beside the recording, which may be closed. */
bool output_spares(const char *path, const input *other);

/* Closes the buffer, writes it and frees it. */
bool output_write_buffer(output *out, buffer *gathered);

/* Makes sure that the bytes are on the disk. output_commit does too. */
bool output_sync(output *out);
bool output_commit(output *out);

/* Removes the file unless it was committed. */
void output_close(output *out);

#endif
