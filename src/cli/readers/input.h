/* The bytes of a file or a pipe, addressed by offset. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "support/files.h"

/* The size of a pipe. */
#define UNKNOWN_SIZE ((uint64_t)1 << 62)

/* A pipe goes back only this far: enough to look at a header before choosing how to read it. */
enum { PIPE_HISTORY = 32 };

typedef struct input {
    char *name; /* for messages; NULL while closed */
    int descriptor;
    file_id id;
    bool seekable;
    uint64_t size;
    uint64_t position; /* of a pipe */
    uint8_t history[PIPE_HISTORY];
} input;

/* "-" is standard input. */
bool input_open(input *in, const char *path);
void input_close(input *in);

/* Copies a pipe that has not been read past its history to a scratch file, and reads that. */
bool input_make_seekable(input *in);

/* Both set *got to 0 at the end. The first returns as soon as a pipe has given anything. */
bool input_read_some(input *in, uint64_t offset, void *bytes, size_t size, size_t *got);
bool input_read(input *in, uint64_t offset, void *bytes, size_t size, size_t *got);

/* Fails with "ends inside `part`" if the input is too short. */
bool input_read_part(input *in, uint64_t offset, void *bytes, size_t size, const char *part);

/* An unsigned integer of 1 to 8 bytes. */
static inline uint64_t load_unsigned(const uint8_t *bytes, size_t size, bool big_endian) {
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value |= (uint64_t)bytes[i] << 8 * (big_endian ? size - 1 - i : i);
    }
    return value;
}

#endif
