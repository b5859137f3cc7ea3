#include "readers/sound.h"

#include "readers/reader.h"
#include "support/memory.h"
#include "support/message.h"

#include <inttypes.h>
#include <sndfile.h>
#include <stdio.h>
#include <string.h>

enum { BLOCK_NUMBERS = 1 << 14, LOG_BYTES = 4096 };

typedef struct sound {
    decoder base;
    SNDFILE *file;
    size_t channels;
    number_kind kind;
    size_t bytes; /* of a number */
    uint64_t next_frame;
    bool seekable;
    bool failed; /* some decoders fill in for what they could not read */
    input *source;
    sf_count_t position;
    sf_count_t end;
    union {
        float floats[BLOCK_NUMBERS];
        int integers[BLOCK_NUMBERS];
    } block;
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

static size_t decode_block(sound *codec, uint64_t most_frames) {
    sf_count_t wanted = (sf_count_t)smaller(most_frames, BLOCK_NUMBERS / codec->channels);
    sf_count_t frames = codec->kind == KIND_FLOAT
                            ? sf_readf_float(codec->file, codec->block.floats, wanted)
                            : sf_readf_int(codec->file, codec->block.integers, wanted);
    codec->next_frame += frames;
    return frames;
}

/* libsndfile makes every integer signed, and puts it in the high bytes of an int. */
static void store_block(const sound *codec, size_t numbers, uint8_t *bytes) {
    const uint8_t *block = (const uint8_t *)&codec->block + sizeof(int) - codec->bytes;
    uint8_t flip = codec->kind == KIND_UNSIGNED ? 0x80 : 0;
    for (size_t byte = 0; byte < codec->bytes; byte++) {
        for (size_t i = 0; i < numbers; i++) {
            bytes[i * codec->bytes + byte] = block[i * sizeof(int) + byte] ^ flip;
        }
    }
}

static bool read_sound(recording *rec, uint64_t offset, uint8_t *bytes, size_t size, size_t *got) {
    sound *codec = (sound *)rec->decoder;
    size_t frame_bytes = codec->channels * codec->bytes;
    uint64_t first = offset / frame_bytes;
    if (first != codec->next_frame && codec->seekable &&
        sf_seek(codec->file, (sf_count_t)first, SEEK_SET) >= 0) {
        codec->next_frame = first;
    }
    /* Some encodings can only be decoded from the start: drop what comes before `first`. */
    while (codec->next_frame <= first) {
        uint64_t early = first - codec->next_frame;
        size_t frames = decode_block(codec, early > 0 ? early : size / frame_bytes);
        if (early == 0 || frames == 0) {
            store_block(codec, frames * codec->channels, bytes);
            *got = frames * frame_bytes;
            return !codec->failed && (sf_error(codec->file) == SF_ERR_NO_ERROR ||
                                      fail("%s is damaged or cut short: %s", rec->data.name,
                                           sf_strerror(codec->file)));
        }
    }
    return fail("cannot go back in %s: %s", rec->data.name,
                codec->seekable ? "it is damaged or cut short" : "convert it to PCM first");
}

static void close_sound(decoder *self) {
    sf_close(((sound *)self)->file);
    free(self);
}

/* Lossless integers stay integers, so that --bits and the doubts apply to them. */
static void choose_numbers(sound *codec, int format) {
    static const struct {
        int encoding;
        number_kind kind;
        size_t bytes;
    } integers[] = {{SF_FORMAT_PCM_U8, KIND_UNSIGNED, 1}, {SF_FORMAT_PCM_S8, KIND_SIGNED, 1},
                    {SF_FORMAT_PCM_16, KIND_SIGNED, 2},   {SF_FORMAT_PCM_24, KIND_SIGNED, 3},
                    {SF_FORMAT_PCM_32, KIND_SIGNED, 4},   {SF_FORMAT_ALAC_16, KIND_SIGNED, 2},
                    {SF_FORMAT_ALAC_24, KIND_SIGNED, 3},  {SF_FORMAT_ALAC_32, KIND_SIGNED, 4}};
    codec->kind = KIND_FLOAT;
    codec->bytes = sizeof(float);
    for (size_t i = 0; i < LENGTH_OF(integers); i++) {
        if (integers[i].encoding == (format & SF_FORMAT_SUBMASK)) {
            codec->kind = integers[i].kind;
            codec->bytes = integers[i].bytes;
        }
    }
}

static sound *open_sound(input *source, uint64_t end, SF_INFO *info) {
    SF_VIRTUAL_IO view = {view_length, view_seek, view_read, NULL, view_tell};
    sound *codec = allocate(1, sizeof *codec);
    *codec = (sound){.base = {.read = read_sound, .close = close_sound},
                     .source = source,
                     .end = (sf_count_t)end};
    codec->file = sf_open_virtual(&view, SFM_READ, info, codec);
    if (!codec->file) {
        free(codec);
        return NULL;
    }
    codec->channels = info->channels;
    codec->seekable = info->seekable;
    /* A seek into the lost part of a FLAC file leaves its decoder unable to go on. */
    codec->base.seeks_freely =
        info->seekable && (info->format & SF_FORMAT_TYPEMASK) != SF_FORMAT_FLAC;
    choose_numbers(codec, info->format);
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
    while (decode_block(codec, BLOCK_NUMBERS) > 0) {
    }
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
    rec->format = full_scale_format(codec->kind, codec->bytes, false, false);
    recording_set_extent(rec, (extent){0, info.frames * rec->channels * codec->bytes});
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

/* libsndfile cuts a length down to the file's, and says so only in its log, in a line such as
 * "SSND : 1208 (should be 808)". VOC has a remark of its own. */
static bool is_cut_short(const sound *codec) {
    static const char *const lengths[] = {"\nriff :", " SSND :", "\ndata :", " Data Size   :"};
    static const char remark[] = " (should be ";
    char log[LOG_BYTES] = "";
    sf_command(codec->file, SFC_GET_LOG_INFO, log, sizeof log);
    bool cut = strstr(log, "Seems to be a truncated");
    for (size_t i = 0; !cut && i < LENGTH_OF(lengths); i++) {
        char *at = strstr(log, lengths[i]);
        long long stated = at ? strtoll(at + strlen(lengths[i]), &at, 10) : 0;
        cut = at && strncmp(at, remark, strlen(remark)) == 0 &&
              stated > strtoll(at + strlen(remark), NULL, 10);
    }
    return cut;
}

bool sound_read(recording *rec, const reading *request) {
    if (!input_make_seekable(&rec->data) || !sound_decode(rec, "it as audio", rec->data.size)) {
        return false;
    }
    if (is_cut_short((sound *)rec->decoder)) {
        warning("%s: the length in the header is longer than the data; reading the samples that "
                "are there",
                rec->data.name);
    }
    pair_stereo(rec, request);
    return recording_measure(rec);
}
