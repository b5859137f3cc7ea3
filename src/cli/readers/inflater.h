/* Deflated bytes, by zlib. libarchive has gzip too, but does not check its checksums. */
#ifndef CLI_INFLATER_H
#define CLI_INFLATER_H

#include "readers/recording.h"

#include <zlib.h>

typedef struct inflater {
    z_stream stream;
    input *source;
    extent unread; /* of the source */
    bool is_gzip;
    bool ended;        /* the stream, or a member of gzip's */
    const char *fault; /* what is wrong with the bytes, once that is known */
    uint8_t block[1 << 16];
} inflater;

/* Of one zlib stream, or of any number of gzip members. It does not own the source. */
inflater *inflater_open(input *source, extent packed, bool is_gzip);
void inflater_close(inflater *self);

/* *got is 0 only at the end. A failure is the caller's to report if it sets self->fault. */
bool inflater_read(inflater *self, void *bytes, size_t size, size_t *got);

#endif
