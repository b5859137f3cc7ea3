/* A run of a local file, seen through a window that moves along it. Nothing is copied, and the
 * kernel fetches the next window while this one is in use. */
#ifndef CLI_MAPPING_H
#define CLI_MAPPING_H

#include "readers/recording.h"

enum { WINDOW_BYTES = 8 << 20 };

typedef struct mapping {
    const input *in;
    extent rest;
    void *pages; /* NULL while closed */
    size_t size;
    bool handed_out;
} mapping;

/* False, with no error, if the file is better read than mapped. */
bool mapping_open(mapping *map, const input *in, extent run);
void mapping_close(mapping *map);

/* The next WINDOW_BYTES or fewer, good until the next call. *size is 0 at the end. */
bool mapping_next(mapping *map, const void **bytes, size_t *size);

#endif
