/* The bytes of a file or a pipe, addressed by offset. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "support/files.h"

/* The size of a pipe. */
#define UNKNOWN_SIZE ((uint64_t)1 << 62)

/* A pipe goes back only this far, which is enough to look at a header before choosing how to read
 * it, unless input_look_ahead has had it keep more. */
enum { PIPE_HISTORY = 512, LOOK_AHEAD_BYTES = 16 << 20, FOLLOWED_BYTES = 512 << 20 };

/* Bytes that are made as they are read. It is the first member of its maker's struct. */
typedef struct byte_stream byte_stream;
struct byte_stream {
    bool (*read)(byte_stream *self, void *bytes, size_t size, size_t *got);
    void (*close)(byte_stream *self);
    uint64_t stored; /* how many bytes of the user's file they have come from */
};

typedef struct input {
    char *name; /* for messages; NULL while closed */
    int descriptor;
    byte_stream *stream; /* if set, it is read as a pipe in the descriptor's place */
    uint64_t stored;     /* the stream's count, or UNKNOWN_SIZE if there has been none */
    file_id id;
    bool seekable;
    bool is_live;     /* a read may wait for another program */
    bool keeps;       /* a pipe is to keep what is read, as input_look_ahead does */
    bool is_followed; /* and that until input_forget, up to FOLLOWED_BYTES */
    uint64_t size;
    uint64_t position; /* of a pipe */
    uint8_t *history;  /* the `kept` bytes before that */
    size_t kept;
    size_t room;
    uint8_t *head; /* its first bytes, which input_forget has spared */
    size_t head_size;
} input;

/* "-" is standard input. */
bool input_open(input *in, const char *path);
void input_close(input *in);

/* A second input on a seekable one's bytes. */
bool input_duplicate(input *copy, const input *in);

/* An input with the name of `origin`, which owns `stream`. */
void input_from_stream(input *in, const input *origin, byte_stream *stream);

/* Copies a pipe that has not been read past its history to a scratch file, and reads that. */
bool input_make_seekable(input *in);

/* From now on, reads that file of `size` bytes in the input's place, and closes it in the end. */
void input_substitute(input *in, int descriptor, uint64_t size);

/* Both set *got to 0 at the end. The first returns as soon as a pipe has given anything. */
bool input_read_some(input *in, uint64_t offset, void *bytes, size_t size, size_t *got);
bool input_read(input *in, uint64_t offset, void *bytes, size_t size, size_t *got);

/* Reads a pipe up to `end`, keeping every byte until something later is read, and sets its size if
 * it ends first. *visible is false, and nothing is read, if that is too much to keep. */
bool input_look_ahead(input *in, uint64_t end, bool *visible);

/* Lets a followed pipe drop its bytes before `offset`, but for the first `spared`. */
void input_forget(input *in, uint64_t offset, size_t spared);

/* Whether there is nothing but zeros from `offset` on. Fails for a pipe with too many to keep. */
bool input_ends_in_zeros(input *in, uint64_t offset, bool *zeros);

/* Reads a stream to its end, where its checksum is. Any other input is left alone. */
bool input_drain(input *in);

/* Fails with "ends inside `part`" if the input is too short. */
bool input_read_part(input *in, uint64_t offset, void *bytes, size_t size, const char *part);

/* Reads all of a text file, which is UTF-8, without its byte-order mark. Any other byte becomes
 * '?'. The caller frees *text, whatever the result. */
bool input_read_text(input *in, size_t most_mib, char **text);

/* An unsigned integer of 1 to 8 bytes. */
static inline uint64_t load_unsigned(const uint8_t *bytes, size_t size, bool big_endian) {
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value |= (uint64_t)bytes[i] << 8 * (big_endian ? size - 1 - i : i);
    }
    return value;
}

#endif
