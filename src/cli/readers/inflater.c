#include "readers/inflater.h"

#include "support/memory.h"

enum { GZIP_WRAPPER = 16 }; /* added to the window's bits */

inflater *inflater_open(input *source, extent packed, bool is_gzip) {
    inflater *self = allocate(1, sizeof *self);
    self->source = source;
    self->unread = packed;
    self->is_gzip = is_gzip;
    if (inflateInit2(&self->stream, MAX_WBITS + (is_gzip ? GZIP_WRAPPER : 0)) != Z_OK) {
        out_of_memory();
    }
    return self;
}

void inflater_close(inflater *self) {
    if (self) {
        inflateEnd(&self->stream);
    }
    free(self);
}

static bool refill(inflater *self) {
    size_t got = 0;
    bool ok = self->unread.size == 0 ||
              input_read_some(self->source, self->unread.offset, self->block,
                              smaller(sizeof self->block, self->unread.size), &got);
    self->unread = (extent){self->unread.offset + got, self->unread.size - got};
    self->stream.next_in = self->block;
    self->stream.avail_in = (uInt)got;
    return ok;
}

/* Zeros after a member are padding. Anything else must be another member. */
static void begin_next_member(inflater *self) {
    z_stream *stream = &self->stream;
    while (stream->avail_in > 0 && *stream->next_in == 0) {
        stream->next_in++;
        stream->avail_in--;
    }
    self->ended = stream->avail_in == 0;
    inflateReset(stream);
}

bool inflater_read(inflater *self, void *bytes, size_t size, size_t *got) {
    z_stream *stream = &self->stream;
    stream->next_out = bytes;
    stream->avail_out = (uInt)size;
    for (*got = 0; *got == 0; *got = size - stream->avail_out) {
        if (stream->avail_in == 0 && !refill(self)) {
            return false;
        }
        if (self->ended && (!self->is_gzip || stream->avail_in == 0)) {
            return true;
        }
        if (self->ended) {
            begin_next_member(self);
            continue;
        }
        int status = inflate(stream, Z_NO_FLUSH);
        self->ended = status == Z_STREAM_END;
        if (status != Z_OK && !self->ended) {
            self->fault = stream->msg ? stream->msg : "it ends too soon";
            return false;
        }
    }
    return true;
}
