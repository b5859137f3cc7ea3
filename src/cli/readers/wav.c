#include "readers/wav.h"

#include "support/memory.h"
#include "support/message.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { RIFF_HEADER = 12, CHUNK_HEADER = 8, PLAIN_FORMAT = 16, EXTENSIBLE_FORMAT = 40 };
enum { ENCODING_PCM = 1, ENCODING_FLOAT = 3, ENCODING_EXTENSIBLE = 0xFFFE };

/* In a pipe, where nothing else can confirm a chunk, a larger size is taken to be samples. */
enum { LIKELY_CHUNK_LIMIT = 1 << 24 };

typedef struct chunk {
    uint8_t id[4];
    extent body;
    bool present; /* its whole header is there */
} chunk;

typedef struct wav_format {
    unsigned encoding;
    unsigned channels;
    unsigned block_bytes;
    unsigned bits;
    double rate;
} wav_format;

static bool is_named(const uint8_t *id, const char *name) {
    return memcmp(id, name, strlen(name)) == 0;
}

bool wav_has_signature(const uint8_t *start) {
    return (is_named(start, "RIFF") || is_named(start, "RIFX") || is_named(start, "RF64") ||
            is_named(start, "BW64")) &&
           is_named(start + 8, "WAVE");
}

void wav_warn_of_length(recording *rec, const char *fault) {
    if (!rec->length_repaired) {
        warning("%s: the data length in the header %s; reading the samples that are there",
                rec->data.name, fault);
    }
    rec->length_repaired = true;
}

static uint64_t end_of(extent range) {
    return range.offset + range.size;
}

static bool read_chunk(recording *rec, uint64_t offset, chunk *out) {
    uint8_t header[CHUNK_HEADER] = {0};
    size_t got;
    if (!input_read(&rec->data, offset, header, sizeof header, &got)) {
        return false;
    }
    memcpy(out->id, header, sizeof out->id);
    out->body = (extent){offset + CHUNK_HEADER, load_unsigned(header + 4, 4, rec->rifx)};
    out->present = got == sizeof header;
    return true;
}

static bool has_name(const chunk *candidate) {
    bool ok = candidate->present && candidate->id[0] != ' ';
    for (size_t i = 0; i < sizeof candidate->id; i++) {
        uint8_t letter = candidate->id[i];
        ok = ok && (isalnum(letter) || letter == ' ' || letter == '_');
    }
    return ok;
}

static bool is_well_known(const chunk *candidate) {
    const uint8_t *id = candidate->id;
    return is_named(id, "data") || is_named(id, "fmt ") || is_named(id, "kiwi") ||
           is_named(id, "LIST");
}

/* Taggers append these outside any chunk. */
static bool is_id3_tag(const chunk *candidate) {
    return is_named(candidate->id, "ID3") || is_named(candidate->id, "TAG");
}

/* A body of odd size should be followed by a pad byte, but some writers leave it out. */
static bool read_chunk_after(recording *rec, extent body, chunk *out) {
    if (!read_chunk(rec, end_of(body), out)) {
        return false;
    }
    if (body.size % 2 == 0) {
        return true;
    }
    chunk padded;
    if (!read_chunk(rec, end_of(body) + 1, &padded)) {
        return false;
    }
    if (!has_name(out) || is_well_known(&padded)) {
        *out = padded;
    }
    return true;
}

/* Tells a chunk from samples that run on past a wrong data length. */
static bool is_real_chunk(recording *rec, const chunk *candidate, bool *real) {
    *real = is_well_known(candidate);
    if (*real || !has_name(candidate) || end_of(candidate->body) > rec->data.size) {
        return true;
    }
    if (!rec->data.seekable) {
        *real = candidate->body.size < LIKELY_CHUNK_LIMIT;
        return true;
    }
    chunk next;
    if (!read_chunk_after(rec, candidate->body, &next)) {
        return false;
    }
    *real = !next.present || has_name(&next) || is_id3_tag(&next);
    return true;
}

static extent clip_to_file(recording *rec, extent data) {
    uint64_t available = rec->data.size - data.offset;
    if (data.size > available) {
        wav_warn_of_length(rec, "is longer than the data");
        data.size = available;
    }
    return data;
}

static bool find_more_data(recording *rec, extent *last, bool *found) {
    chunk next;
    bool real;
    *found = false;
    if (!read_chunk_after(rec, *last, &next) || !is_real_chunk(rec, &next, &real)) {
        return false;
    }
    if (!real && next.present && !is_id3_tag(&next)) {
        wav_warn_of_length(rec, last->size == 0 ? "is zero" : "has wrapped or is too short");
        /* If the length wrapped, the true end is a multiple of 4 GiB further on. */
        *last = (extent){end_of(*last), smaller((uint64_t)1 << 32, rec->data.size - end_of(*last))};
        *found = true;
        return true;
    }
    while (real && has_name(&next) && !is_named(next.id, "data")) {
        if (!read_chunk_after(rec, next.body, &next)) {
            return false;
        }
    }
    *found = next.present && is_named(next.id, "data");
    if (*found) {
        *last = clip_to_file(rec, next.body);
    } else if (next.present && !is_id3_tag(&next)) {
        warning("%s: ignoring what follows byte %" PRIu64 ", which is not a chunk", rec->data.name,
                next.body.offset - CHUNK_HEADER);
    }
    return true;
}

static bool read_format(recording *rec, extent body, wav_format *out) {
    uint8_t bytes[EXTENSIBLE_FORMAT] = {0};
    if (body.size < PLAIN_FORMAT) {
        return fail("%s: the fmt chunk has only %" PRIu64 " bytes", rec->data.name, body.size);
    }
    if (!input_read_part(&rec->data, body.offset, bytes, smaller(body.size, sizeof bytes),
                         "its fmt chunk")) {
        return false;
    }
    *out = (wav_format){.encoding = (unsigned)load_unsigned(bytes, 2, rec->rifx),
                        .channels = (unsigned)load_unsigned(bytes + 2, 2, rec->rifx),
                        .rate = (double)load_unsigned(bytes + 4, 4, rec->rifx),
                        .block_bytes = (unsigned)load_unsigned(bytes + 12, 2, rec->rifx),
                        .bits = (unsigned)load_unsigned(bytes + 14, 2, rec->rifx)};
    if (out->encoding == ENCODING_EXTENSIBLE && body.size >= EXTENSIBLE_FORMAT) {
        out->encoding = (unsigned)load_unsigned(bytes + 24, 4, rec->rifx);
    }
    return (out->channels >= 1 && out->channels <= MAX_CHANNELS) ||
           fail("%s has %u channels; the limit is 1 to %d", rec->data.name, out->channels,
                MAX_CHANNELS);
}

/* Reads up to the first data chunk. RF64 keeps that chunk's length in ds64. */
static bool read_header(recording *rec, wav_format *format, extent *data) {
    uint8_t long_sizes[16] = {0};
    bool has_long_sizes = false;
    chunk next = {.body = {0, RIFF_HEADER}};
    do {
        if (!read_chunk_after(rec, next.body, &next)) {
            return false;
        }
        if (!next.present || load_unsigned(next.id, 4, false) == 0) {
            return fail("%s has no data chunk: its header is cut short or damaged", rec->data.name);
        }
        if (is_named(next.id, "fmt ") && !read_format(rec, next.body, format)) {
            return false;
        }
        if (is_named(next.id, "ds64") && next.body.size >= sizeof long_sizes) {
            has_long_sizes = true;
            if (!input_read_part(&rec->data, next.body.offset, long_sizes, sizeof long_sizes,
                                 "its ds64 chunk")) {
                return false;
            }
        }
    } while (!is_named(next.id, "data"));
    if (has_long_sizes && next.body.size == UINT32_MAX) {
        next.body.size = load_unsigned(long_sizes + 8, 8, false);
    }
    *data = next.body;
    return format->channels > 0 || fail("%s has no fmt chunk before its data", rec->data.name);
}

static bool use_plain_numbers(recording *rec, const wav_format *format, extent data) {
    unsigned bytes = format->block_bytes / format->channels;
    bool is_float = format->encoding == ENCODING_FLOAT;
    bool fits = is_float ? (bytes == 4 || bytes == 8) && format->bits == 8 * bytes
                         : bytes <= 8 && format->bits >= 1 && format->bits <= 8 * bytes;
    if (!fits || format->block_bytes % format->channels != 0) {
        return fail("%s: cannot read %u channels of %u-bit %s in blocks of %u bytes",
                    rec->data.name, format->channels, format->bits, is_float ? "float" : "PCM",
                    format->block_bytes);
    }
    if (format->bits + 8 <= 8 * bytes) {
        warning("%s keeps %u bits in %u bytes: taking them to be the high bits", rec->data.name,
                format->bits, bytes);
    }
    number_kind integer = bytes == 1 ? KIND_UNSIGNED : KIND_SIGNED;
    rec->format = full_scale_format(is_float ? KIND_FLOAT : integer, bytes, false, rec->rifx);
    rec->find_extent = find_more_data;
    recording_set_extent(rec, clip_to_file(rec, data));
    return true;
}

/* libsndfile would stop, without a word, where the first data chunk claims to end. */
static bool use_codec(recording *rec, const wav_format *format, extent data) {
    if (!rec->data.seekable) {
        return fail("%s: WAV encoding 0x%04X cannot come from a pipe; only PCM and float can",
                    rec->data.name, format->encoding);
    }
    bool found;
    data = clip_to_file(rec, data);
    rec->length_repaired = true;
    if (!find_more_data(rec, &data, &found)) {
        return false;
    }
    if (found) {
        return fail("%s has samples past its first data chunk's length, which can be read only in "
                    "PCM and float",
                    rec->data.name);
    }
    return wav_codec_open(rec, format->encoding);
}

bool wav_read(recording *rec, const reading *request) {
    uint8_t start[RIFF_HEADER];
    if (!input_read_part(&rec->data, 0, start, sizeof start, "its WAV header")) {
        return false;
    }
    if (!wav_has_signature(start)) {
        return fail("%s is not a WAV file; if it holds raw samples, give --format", rec->data.name);
    }
    rec->container = "WAV";
    rec->rifx = is_named(start, "RIFX");
    wav_format format = {0};
    extent data;
    if (!read_header(rec, &format, &data)) {
        return false;
    }
    rec->rate = format.rate;
    rec->channels = format.channels;
    bool plain = format.encoding == ENCODING_PCM || format.encoding == ENCODING_FLOAT;
    if (!(plain ? use_plain_numbers : use_codec)(rec, &format, data)) {
        return false;
    }
    if (rec->channels == 2 && request->channel < 0) {
        note("%s: reading the two channels as I and Q; --channel picks one", rec->data.name);
        rec->channels = 1;
        rec->format.is_complex = true;
    } else if (rec->channels == 2 && request->channel < 2) {
        note("%s: reading channel %" PRId64 " alone, as a real signal", rec->data.name,
             request->channel);
    }
    return recording_measure(rec);
}
