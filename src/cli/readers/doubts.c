#include "readers/doubts.h"

#include "support/memory.h"
#include "support/message.h"

#include <math.h>

enum { PROBES = 16, PROBE_BYTES = 16 << 10, LEAST_NUMBERS = 2048 };

/* Of the stored integers. A step is from one sample's number to the next one's. */
typedef struct survey {
    double count;
    double sum;
    double least;
    double most;
    double steps;
    double steps_if_signed; /* of bytes */
} survey;

static double as_signed_byte(double code) {
    return code < 128 ? code : code - 256;
}

static void add_numbers(survey *seen, const recording *rec, const uint8_t *bytes, size_t size) {
    sample_format stored = rec->format;
    stored.is_complex = false;
    stored.zero_level = 0;
    stored.scale = 1;
    size_t count = size / stored.bytes;
    size_t period = rec->channels * numbers_per_value(&rec->format);
    double *numbers = allocate(count + 1, sizeof *numbers);
    decode_doubles(&stored, bytes, 1, count, 1, numbers);
    for (size_t i = 0; i < count; i++) {
        double before = numbers[i < period ? i : i - period];
        seen->sum += numbers[i];
        seen->least = numbers[i] < seen->least ? numbers[i] : seen->least;
        seen->most = numbers[i] > seen->most ? numbers[i] : seen->most;
        seen->steps += fabs(numbers[i] - before);
        seen->steps_if_signed += fabs(as_signed_byte(numbers[i]) - as_signed_byte(before));
    }
    seen->count += (double)count;
    free(numbers);
}

static bool read_probe(recording *rec, uint64_t offset, uint8_t *bytes, size_t size, size_t *got) {
    return rec->decoder ? rec->decoder->read(rec, offset, bytes, size, got)
                        : input_read(&rec->data, offset, bytes, size, got);
}

/* Probes are spread over a file, to meet its bursts. Of a compressed one we see only the start. */
static bool take_survey(recording *rec, survey *seen) {
    extent run = rec->extents[0];
    for (size_t i = 1; i < rec->extent_count && (rec->data.seekable || run.size == 0); i++) {
        run = rec->extents[i].size > run.size ? rec->extents[i] : run;
    }
    uint64_t span = smaller(run.size, PROBES * PROBE_BYTES);
    bool visible;
    if (span < LEAST_NUMBERS) {
        return true;
    }
    if (!input_look_ahead(&rec->data, run.offset + span, &visible)) {
        return false;
    }
    bool spread = rec->decoder ? rec->decoder->seeks_freely : rec->data.seekable;
    uint64_t stride = larger((spread ? run.size : span) / PROBES, PROBE_BYTES);
    size_t unit = rec->decoder ? rec->channels * value_bytes(&rec->format) : rec->format.bytes;
    for (uint64_t i = 0, at = 0; visible && i < PROBES && at < run.size; i++) {
        uint8_t bytes[PROBE_BYTES];
        size_t got;
        if (!read_probe(rec, run.offset + at, bytes, smaller(sizeof bytes, run.size - at), &got)) {
            return false;
        }
        add_numbers(seen, rec, bytes, got);
        at += stride / unit * unit;
    }
    return true;
}

static void doubt_bytes(const recording *rec, const survey *seen) {
    /* Read as unsigned, a signed signal leaps between 0 and 255 whenever it crosses zero. */
    if (seen->steps_if_signed < 0.6 * seen->steps) {
        note("%s: reading the bytes as unsigned, but they look signed; --signed reads them so",
             rec->data.name);
    } else if (rec->format.zero_level == 128 && fabs(seen->sum / seen->count - 127.5) < 0.2) {
        note("%s: taking 128 as zero, but the bytes are centred on 127.5, which makes a false "
             "spike at DC; --zero-level 127.5 removes it",
             rec->data.name);
    }
}

/* A weak signal fits in few bits too, so the peak must also come near their limit. */
static void doubt_width(const recording *rec, const survey *seen) {
    static const struct {
        int bits;
        double least_peak;
    } widths[] = {{12, 1 << 9}, {24, 1 << 15}};
    bool is_signed = rec->format.kind == KIND_SIGNED;
    double peak = is_signed ? fmax(seen->most, -seen->least) : seen->most / 2;
    int stored_bits = 8 * (int)rec->format.bytes;
    for (size_t i = 0; i < LENGTH_OF(widths); i++) {
        int bits = widths[i].bits;
        if (bits < stored_bits && peak > widths[i].least_peak && peak <= ldexp(1, bits - 1)) {
            note("%s: taking %d bits as full scale, but the samples seem to use only %d; --bits %d "
                 "reads them so, %.0f dB higher",
                 rec->data.name, stored_bits, bits, bits, 20 * log10(2) * (stored_bits - bits));
        }
    }
}

bool voice_doubts(recording *rec, const reading *request) {
    const sample_format *format = &rec->format;
    bool settled = request->bits > 0 || request->is_signed || !isnan(request->zero_level);
    bool signed_bytes = format->bytes == 1 && format->kind == KIND_SIGNED;
    if (settled || signed_bytes || !is_full_scale_integer(format) || format->lanes > 1 ||
        rec->data.is_live) {
        return true;
    }
    survey seen = {.least = INFINITY, .most = -INFINITY};
    if (!take_survey(rec, &seen)) {
        return false;
    }
    if (seen.count >= LEAST_NUMBERS) {
        (format->bytes == 1 ? doubt_bytes : doubt_width)(rec, &seen);
    }
    return true;
}
