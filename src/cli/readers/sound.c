#include "readers/sound.h"

#include "readers/reader.h"
#include "support/memory.h"
#include "support/message.h"

#include <inttypes.h>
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

static sound *open_sound(input *source, uint64_t end, SF_INFO *info) {
    SF_VIRTUAL_IO view = {view_length, view_seek, view_read, NULL, view_tell};
    sound *codec = allocate(1, sizeof *codec);
    *codec = (sound){.base = {read_sound, close_sound}, .source = source, .end = (sf_count_t)end};
    codec->file = sf_open_virtual(&view, SFM_READ, info, codec);
    if (!codec->file) {
        free(codec);
        return NULL;
    }
    codec->channels = info->channels;
    codec->seekable = info->seekable;
    return codec;
}

/* Raw samples often begin as MPEG does, with eleven set bits, and its decoder then prints. */
bool sound_recognises(input *in) {
    uint8_t first = 0;
    size_t got;
    SF_INFO info = {0};
    bool possible = in->seekable && input_read(in, 0, &first, 1, &got) && first != 0xFF;
    sound *codec = possible ? open_sound(in, in->size, &info) : NULL;
    if (codec) {
        close_sound(&codec->base);
    }
    int type = info.format & SF_FORMAT_TYPEMASK;
    return codec && type != SF_FORMAT_MAT4 && type != SF_FORMAT_MPC2K; /* their marks are weak */
}

/* An encoder that wrote to a pipe could not go back to state the length. */
static uint64_t count_frames(sound *codec) {
    enum { FRAMES = 256 };
    float *frames = allocate(FRAMES * codec->channels, sizeof *frames);
    for (sf_count_t got = 1; got > 0; codec->next_frame += got) {
        got = sf_readf_float(codec->file, frames, FRAMES);
    }
    free(frames);
    return codec->next_frame;
}

static const char *name_of_type(int format) {
    SF_FORMAT_INFO info = {.format = format & SF_FORMAT_TYPEMASK};
    return sf_command(NULL, SFC_GET_FORMAT_INFO, &info, sizeof info) == 0 ? info.name : "audio";
}

bool sound_decode(recording *rec, const char *what, uint64_t end) {
    SF_INFO info = {0};
    sound *codec = open_sound(&rec->data, end, &info);
    if (codec && info.frames == SF_COUNT_MAX) {
        uint64_t frames = count_frames(codec);
        close_sound(&codec->base);
        info = (SF_INFO){0};
        codec = open_sound(&rec->data, end, &info);
        info.frames = (sf_count_t)frames;
    }
    if (!codec) {
        return fail("%s: cannot decode %s: %s", rec->data.name, what, sf_strerror(NULL));
    }
    rec->decoder = &codec->base;
    if (info.channels > MAX_CHANNELS || (uint64_t)info.frames > MAX_SAMPLES) {
        return fail("%s: its header claims more channels or samples than can be", rec->data.name);
    }
    rec->container = rec->container ? rec->container : name_of_type(info.format);
    rec->channels = info.channels;
    rec->rate = info.samplerate;
    rec->format = full_scale_format(KIND_FLOAT, sizeof(float), false, false);
    recording_set_extent(rec, (extent){0, info.frames * rec->channels * sizeof(float)});
    return true;
}

void pair_stereo(recording *rec, const reading *request) {
    if (rec->channels == 2 && request->channel < 0) {
        note("%s: reading the two channels as I and Q; --channel picks one", rec->data.name);
        rec->channels = 1;
        rec->format.is_complex = true;
    } else if (rec->channels == 2 && request->channel < 2) {
        note("%s: reading channel %" PRId64 " alone, as a real signal", rec->data.name,
             request->channel);
    }
}

bool sound_read(recording *rec, const reading *request) {
    if (!input_make_seekable(&rec->data) || !sound_decode(rec, "it as audio", rec->data.size)) {
        return false;
    }
    pair_stereo(rec, request);
    return recording_measure(rec);
}
