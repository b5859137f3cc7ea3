#include "readers/wav.h"

#include "support/memory.h"
#include "support/message.h"

#include <sndfile.h>
#include <stdio.h>

struct wav_codec {
    SNDFILE *file;
    size_t channels;
    uint64_t next_frame;
    bool seekable;
};

bool wav_codec_open(recording *rec, unsigned encoding) {
    SF_INFO info = {0};
    SNDFILE *file = sf_open_fd(rec->data.descriptor, SFM_READ, &info, SF_FALSE);
    if (!file) {
        return fail("%s: cannot decode WAV encoding 0x%04X: %s", rec->data.name, encoding,
                    sf_strerror(NULL));
    }
    rec->codec = allocate(1, sizeof *rec->codec);
    *rec->codec = (struct wav_codec){file, info.channels, 0, info.seekable};
    if ((size_t)info.channels != rec->channels || (uint64_t)info.frames > MAX_SAMPLES) {
        return fail("%s: the WAV header contradicts itself", rec->data.name);
    }
    rec->format = full_scale_format(KIND_FLOAT, sizeof(float), false, false);
    recording_set_extent(rec, (extent){0, info.frames * rec->channels * sizeof(float)});
    return true;
}

bool wav_codec_read(recording *rec, uint64_t offset, uint8_t *bytes, size_t size, size_t *got) {
    struct wav_codec *codec = rec->codec;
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
            return true;
        }
    }
    return fail("cannot go back in %s: convert it to PCM first", rec->data.name);
}

void wav_codec_close(struct wav_codec *codec) {
    if (codec) {
        sf_close(codec->file);
        free(codec);
    }
}
