#include "readers/sound.h"

#include "support/memory.h"
#include "support/message.h"

#include <sndfile.h>
#include <stdio.h>

typedef struct sound {
    decoder base;
    SNDFILE *file;
    size_t channels;
    uint64_t next_frame;
    bool seekable;
    bool failed; /* some decoders fill in for what they could not read */
    input *source;
    sf_count_t position;
    sf_count_t end;
} sound;

static sf_count_t view_length(void *context) {
    return ((sound *)context)->end;
}

static sf_count_t view_tell(void *context) {
    return ((sound *)context)->position;
}

static sf_count_t view_seek(sf_count_t offset, int whence, void *context) {
    sound *codec = context;
    sf_count_t origin = whence == SEEK_CUR ? codec->position : whence == SEEK_END ? codec->end : 0;
    sf_count_t position;
    if (__builtin_add_overflow(origin, offset, &position) || position < 0) {
        return -1;
    }
    codec->position = position;
    return position;
}

static sf_count_t view_read(void *bytes, sf_count_t size, void *context) {
    sound *codec = context;
    size_t got = 0;
    if (codec->position < codec->end) {
        codec->failed |= !input_read(codec->source, codec->position, bytes,
                                     smaller(size, codec->end - codec->position), &got);
    }
    codec->position += (sf_count_t)got;
    return (sf_count_t)got;
}

static bool read_sound(recording *rec, uint64_t offset, uint8_t *bytes, size_t size, size_t *got) {
    sound *codec = (sound *)rec->decoder;
    size_t frame_bytes = codec->channels * sizeof(float);
    uint64_t first = offset / frame_bytes;
    if (first != codec->next_frame && codec->seekable &&
        sf_seek(codec->file, (sf_count_t)first, SEEK_SET) >= 0) {
        codec->next_frame = first;
    }
    /* Some encodings can only be decoded from the start: drop what comes before `first`. */
    while (codec->next_frame <= first) {
        uint64_t early = first - codec->next_frame;
        size_t wanted = early > 0 ? smaller(early, size / frame_bytes) : size / frame_bytes;
        sf_count_t frames = sf_readf_float(codec->file, (float *)(void *)bytes, (sf_count_t)wanted);
        codec->next_frame += frames;
        if (early == 0 || frames == 0) {
            *got = frames * frame_bytes;
            return !codec->failed;
        }
    }
    return fail("cannot go back in %s: convert it to PCM first", rec->data.name);
}

static void close_sound(decoder *self) {
    sf_close(((sound *)self)->file);
    free(self);
}

bool sound_decode(recording *rec, unsigned encoding, uint64_t end) {
    SF_VIRTUAL_IO view = {view_length, view_seek, view_read, NULL, view_tell};
    SF_INFO info = {0};
    sound *codec = allocate(1, sizeof *codec);
    *codec =
        (sound){.base = {read_sound, close_sound}, .source = &rec->data, .end = (sf_count_t)end};
    codec->file = sf_open_virtual(&view, SFM_READ, &info, codec);
    if (!codec->file) {
        free(codec);
        return fail("%s: cannot decode WAV encoding 0x%04X: %s", rec->data.name, encoding,
                    sf_strerror(NULL));
    }
    codec->channels = info.channels;
    codec->seekable = info.seekable;
    rec->decoder = &codec->base;
    if ((size_t)info.channels != rec->channels || (uint64_t)info.frames > MAX_SAMPLES) {
        return fail("%s: the WAV header contradicts itself", rec->data.name);
    }
    rec->format = full_scale_format(KIND_FLOAT, sizeof(float), false, false);
    recording_set_extent(rec, (extent){0, info.frames * rec->channels * sizeof(float)});
    return true;
}
