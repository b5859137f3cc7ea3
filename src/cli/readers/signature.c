#include "readers/signature.h"

#include "support/memory.h"
#include "support/message.h"

#include <ctype.h>
#include <string.h>

enum { LEAST_BYTES = 16, MOST_BYTES = PIPE_HISTORY, LEAST_TEXT_BYTES = 64 };

/* In `bytes`, '?' stands for any. Each has four fixed bytes or more, which samples will not hit. */
typedef struct pattern {
    size_t offset;
    const char *bytes;
    size_t size;
    signature meaning;
} pattern;

#define AT(offset, bytes) offset, bytes, sizeof(bytes) - 1

#define COMPRESSED(kind, command)                                                                  \
    { "compressed with " kind, "unpack it first, with " command, WRAPPED_BY_ENCODING, NULL }
#define ARCHIVE(what, wrapping)                                                                    \
    { what, "unpack it first", wrapping, NULL }
#define AUDIO(what, wrapping)                                                                      \
    { what, "convert it to WAV first, with sox or ffmpeg", wrapping, NULL }
#define OTHER(what, wrapping)                                                                      \
    { what, "save its samples as NPY or raw first", wrapping, NULL }
#define WAV                                                                                        \
    { "a WAV file", "--format wav reads it", WRAPPED_BY_HEADER, "wav" }
#define GNU_RADIO OTHER("a GNU Radio file with inline headers", WRAPPED_IN_STRUCTURE)
#define PACKETS OTHER("a pcap capture of network packets", WRAPPED_IN_STRUCTURE)

static const pattern patterns[] = {
    {AT(0, "RIFF????WAVE"), WAV},
    {AT(0, "RIFX????WAVE"), WAV},
    {AT(0, "RF64????WAVE"), WAV},
    {AT(0, "BW64????WAVE"), WAV},
    {AT(0, "\x93NUMPY"), {"an NPY array", "--format npy reads it", WRAPPED_BY_HEADER, "npy"}},
    {AT(257, "ustar"),
     {"a tar archive", "--format sigmf reads one that holds SigMF", WRAPPED_BY_HEADER, "sigmf"}},
    {AT(0, "\xFD\x37zXZ\0"), COMPRESSED("xz", "unxz")},
    {AT(0, "\x5D\0\0??\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0"), COMPRESSED("LZMA", "unlzma")},
    {AT(0, "BZh?1AY&SY"), COMPRESSED("bzip2", "bunzip2")},
    {AT(0, "\x28\xB5\x2F\xFD"), COMPRESSED("Zstandard", "unzstd")},
    {AT(0, "\x50\x2A\x4D\x18"), COMPRESSED("Zstandard", "unzstd")},
    {AT(0, "\x04\x22\x4D\x18"), COMPRESSED("LZ4", "unlz4")},
    {AT(0, "LZIP\x01"), COMPRESSED("lzip", "lzip -d")},
    {AT(0, "\x89LZO\0"), COMPRESSED("lzop", "lzop -d")},
    {AT(0, "PK\x03\x04"),
     ARCHIVE("a zip or NPZ archive, which may be compressed", WRAPPED_IN_STRUCTURE)},
    {AT(0, "7z\xBC\xAF\x27\x1C"), ARCHIVE("a compressed 7-Zip archive", WRAPPED_BY_ENCODING)},
    {AT(0, "Rar!\x1A\x07"), ARCHIVE("a compressed RAR archive", WRAPPED_BY_ENCODING)},
    {AT(0, "fLaC"), AUDIO("compressed FLAC audio", WRAPPED_BY_ENCODING)},
    {AT(0, "OggS\0"), AUDIO("compressed Ogg audio", WRAPPED_BY_ENCODING)},
    {AT(0, "wvpk"), AUDIO("compressed WavPack audio", WRAPPED_BY_ENCODING)},
    {AT(0, "ID3?\0?\0"), AUDIO("compressed audio with an ID3 tag", WRAPPED_BY_ENCODING)},
    {AT(4, "ftyp"), AUDIO("compressed MP4 media", WRAPPED_BY_ENCODING)},
    {AT(0, "riff\x2E\x91\xCF\x11"), AUDIO("a Wave64 file", WRAPPED_BY_HEADER)},
    {AT(0, "FORM????AIF"), AUDIO("an AIFF file", WRAPPED_BY_HEADER)},
    {AT(0, "caff\0\x01"), AUDIO("a CAF file", WRAPPED_BY_HEADER)},
    {AT(0, ".snd\0"), AUDIO("a Sun AU file", WRAPPED_BY_HEADER)},
    {AT(0, "MATLAB ?.? MAT-file"), OTHER("a MATLAB file", WRAPPED_IN_STRUCTURE)},
    {AT(0, "\x89HDF\r\n\x1A\n"), OTHER("an HDF5 file", WRAPPED_IN_STRUCTURE)},
    {AT(0, "TDSm"), OTHER("a TDMS file", WRAPPED_IN_STRUCTURE)},
    {AT(0, "BLUE?EE"), OTHER("a MIDAS BLUE file", WRAPPED_BY_HEADER)},
    {AT(1, "\x07\x02\0\x04strt"), GNU_RADIO},
    {AT(1, "\x07\x02\0\005bytes"), GNU_RADIO},
    {AT(0, "\xD4\xC3\xB2\xA1"), PACKETS},
    {AT(0, "\xA1\xB2\xC3\xD4"), PACKETS},
    {AT(0, "\x4D\x3C\xB2\xA1"), PACKETS},
    {AT(0, "\n\r\r\n????\x4D\x3C\x2B\x1A"), PACKETS},
    {AT(0, "\x89PNG\r\n"), {"a PNG image", "name a recording", WRAPPED_BY_ENCODING, NULL}},
};

static bool matches(const pattern *known, const uint8_t *start, size_t size) {
    bool ok = known->offset + known->size <= size;
    for (size_t i = 0; ok && i < known->size; i++) {
        ok = known->bytes[i] == '?' || (uint8_t)known->bytes[i] == start[known->offset + i];
    }
    return ok;
}

/* Three bytes are too few, so the flags and the level must also be ones that gzip defines. */
static bool is_gzip(const uint8_t *start) {
    return memcmp(start, "\x1F\x8B\x08", 3) == 0 && start[3] < 0x20 && (start[8] & ~6) == 0;
}

/* Lines of ASCII with digits, as in CSV, a Git LFS pointer or a server's error page. */
static bool is_text(const uint8_t *start, size_t size) {
    size_t mark = memcmp(start, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    bool has_digit = false;
    for (size_t i = mark; i < size; i++) {
        if (start[i] > '~' || !(isprint(start[i]) || isspace(start[i]))) {
            return false;
        }
        has_digit |= isdigit(start[i]) != 0;
    }
    return size >= LEAST_TEXT_BYTES && has_digit && memchr(start, '\n', size);
}

static const signature *recognise(const uint8_t *start, size_t size) {
    static const signature gzip = COMPRESSED("gzip", "gunzip");
    static const signature text = OTHER("text", WRAPPED_IN_STRUCTURE);
    for (size_t i = 0; i < LENGTH_OF(patterns); i++) {
        if (matches(&patterns[i], start, size)) {
            return &patterns[i].meaning;
        }
    }
    if (is_gzip(start)) {
        return &gzip;
    }
    return is_text(start, size) ? &text : NULL;
}

/* Past the first few bytes, a slow pipe is not waited for. */
bool find_signature(input *in, uint64_t offset, const signature **found) {
    uint8_t start[MOST_BYTES] = {0};
    size_t size = 0;
    *found = NULL;
    for (size_t got = 1; got > 0 && size < LEAST_BYTES; size += got) {
        if (!input_read_some(in, offset + size, start + size, sizeof start - size, &got)) {
            return false;
        }
    }
    *found = recognise(start, size);
    return true;
}

bool refuse_signature(const input *in, const signature *found) {
    return fail("%s is %s; %s", in->name, found->what, found->advice);
}

bool check_plain_samples(const recording *rec, const reading *request, const signature *found) {
    if (!found) {
        return true;
    }
    if (found->wrapping == WRAPPED_BY_ENCODING ||
        (found->wrapping == WRAPPED_IN_STRUCTURE && !request->skips_start)) {
        return refuse_signature(&rec->data, found);
    }
    warning("%s is %s, but is being read as raw %s samples; %s", rec->data.name, found->what,
            name_of_format(&rec->format).text, found->advice);
    return true;
}
