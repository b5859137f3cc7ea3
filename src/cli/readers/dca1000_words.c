#include "readers/dca1000_words.h"

#include "readers/dca1000.h"
#include "support/memory.h"

#include <string.h>

enum { WORD_BITS = 16, SIGN_BIT = 0x8000, FILLER = 0xFFFF, GROUP_BYTES = 2 * CAPTURE_SLOTS };
enum { SURVEY_BYTES = 256 << 10, LEAST_WORDS = 64, ENOUGH_WORDS = 512, BLOCK_GROUPS = 4096 };

/* Mean sizes, as shares of full scale. No sinusoid has more than 0.71, whereas offset binary puts a
 * weak signal near 1. */
static const double OFFSET_SIZE = 0.72;
static const double UNSURE_SIZE = 0.25;

static int16_t decode(const capture *c, uint16_t word) {
    unsigned unused = WORD_BITS - c->bits;
    return (int16_t)((int16_t)((word ^ c->flip) << unused) >> unused);
}

/* Zeros may stand for lost packets, and the extremes for an ADC that clips. */
static double mean_size(const capture *c, const uint16_t *words, size_t count) {
    int full_scale = 1 << (c->bits - 1);
    double sum = 0;
    double counted = 0;
    for (size_t i = 0; i < count; i++) {
        int size = abs(decode(c, words[i]));
        if (words[i] != 0 && words[i] != FILLER && size < full_scale - 1) {
            sum += size;
            counted++;
        }
    }
    return counted > 0 ? sum / counted / full_scale : 0;
}

static void find_sign(capture *c, const uint16_t *words, size_t count) {
    double size = mean_size(c, words, count);
    c->sign_unsure = size > UNSURE_SIZE && size < 1 - UNSURE_SIZE / 2;
    c->flip ^= (uint16_t)(size > OFFSET_SIZE ? 1U << (c->bits - 1) : 0);
}

/* The board leaves the top of a narrow sample zero, and some recorders then extend its sign. An IF
 * signal swings both ways, so words that are never negative show their width unaided. */
static void find_width(capture *c, const uint16_t *words, size_t count, unsigned stated) {
    int low = INT16_MAX;
    int high = INT16_MIN;
    for (size_t i = 0; i < count; i++) {
        int number = decode(c, words[i]);
        bool counts = words[i] != 0 && words[i] != FILLER;
        low = counts && number < low ? number : low;
        high = counts && number > high ? number : high;
    }
    unsigned bits = stated < WORD_BITS ? stated : high < 1 << 12 ? 12 : 14;
    int half = 1 << (bits - 1);
    bool unextended = low >= -1 && high < 2 * half;
    bool extended = low >= -half && high < half;
    if (stated < WORD_BITS ? unextended || extended : unextended && low < half && high >= half) {
        c->bits = bits;
        c->sign_unsure = false;
    }
    if (c->bits < WORD_BITS && !extended) {
        find_sign(c, words, count);
    }
}

/* Set for four lanes, the board fills those that a radar of two lacks with -1, or with zeros. */
static void find_slots(capture *c, const uint16_t *words, size_t count, bool idle_receivers) {
    enum { ALL = 0xFF, LAST_TWO_LANES = 0xCC, THE_SAME_PAIRED = 0xF0 };
    unsigned empty = ALL;
    unsigned filled = 0;
    for (size_t i = 0; i < count; i++) {
        bool is_filler = words[i] == FILLER || decode(c, words[i]) == -1;
        bool is_zero = words[i] == 0 || decode(c, words[i]) == 0;
        filled |= (unsigned)is_filler << i % CAPTURE_SLOTS;
        empty &= ~((unsigned)!(is_filler || is_zero) << i % CAPTURE_SLOTS);
    }
    c->has_empty_slots = empty != 0;
    if (__builtin_popcount(empty) == CAPTURE_SLOTS / 2 &&
        ((empty & filled) == empty ||
         (!idle_receivers && (empty == LAST_TWO_LANES || empty == THE_SAME_PAIRED)))) {
        c->has_empty_slots = false;
        c->slots = 0;
        for (unsigned slot = 0; slot < CAPTURE_SLOTS; slot++) {
            c->slot[c->slots] = (uint8_t)slot;
            c->slots += !(empty >> slot & 1);
        }
    }
}

static void judge_words(recording *rec, const reading *request, unsigned bits,
                        const uint16_t *words, size_t count) {
    capture *c = rec->state;
    bool sign_given = request->is_signed || request->is_unsigned;
    bool is_unsigned = rec->format.kind == KIND_UNSIGNED;
    if (request->is_unsigned && !(is_unsigned && isnan(request->zero_level))) {
        return; /* the options are yet to be applied, or give a zero of their own */
    }
    if (!sign_given) {
        find_sign(c, words, count);
    }
    find_width(c, words, count, request->bits > 0 ? (unsigned)request->bits : bits);
    if (sign_given) {
        c->flip = (uint16_t)((unsigned)is_unsigned << (c->bits - 1));
        c->sign_unsure = false;
        set_signedness(&rec->format, true);
    }
    if (c->bits < WORD_BITS) {
        use_low_bits(&rec->format, c->bits);
    }
}

static size_t count_telling(const uint16_t *words, size_t count) {
    size_t telling = 0;
    for (size_t i = 0; i < count; i++) {
        telling += words[i] != 0 && words[i] != FILLER;
    }
    return telling;
}

/* A followed pipe is not held back past its first frame, unless that is nearly empty. */
static bool read_first_words(input *in, uint64_t frame_bytes, uint16_t *words, size_t *count) {
    size_t most = smaller(SURVEY_BYTES, in->size);
    size_t step = in->is_followed && frame_bytes > 0 ? frame_bytes : most;
    for (size_t size = smaller(step, most);; size = smaller(2 * size, most)) {
        bool visible;
        size_t got;
        if (!input_look_ahead(in, size, &visible) || !input_read(in, 0, words, size, &got)) {
            return false;
        }
        *count = got / sizeof *words;
        if (size == most || count_telling(words, *count) >= ENOUGH_WORDS) {
            return true;
        }
    }
}

bool capture_survey(recording *rec, const reading *request, unsigned bits, bool idle_receivers) {
    uint16_t *words = allocate(SURVEY_BYTES, 1);
    size_t count = 0;
    bool ok = read_first_words(&rec->data, request->frame_bytes, words, &count);
    if (ok && count >= LEAST_WORDS && request->bits < WORD_BITS) {
        judge_words(rec, request, bits, words, count);
        if (rec->format.lanes < CAPTURE_SLOTS / 2) {
            find_slots(rec->state, words, count, idle_receivers);
        }
    }
    free(words);
    return ok;
}

static uint64_t kept_bytes(const capture *c, uint64_t stored) {
    return c->slots == CAPTURE_SLOTS ? stored : stored / GROUP_BYTES * 2 * c->slots;
}

static bool read_words(recording *rec, uint64_t offset, uint8_t *bytes, size_t size, size_t *got) {
    const capture c = *(const capture *)rec->state;
    uint16_t words[BLOCK_GROUPS][CAPTURE_SLOTS];
    size_t lead = offset % (2 * c.slots);
    size_t groups = smaller(divide_up(lead + size, 2 * c.slots), BLOCK_GROUPS);
    size_t stored;
    memset(words, 0, groups * GROUP_BYTES); /* the last group may be short */
    if (!input_read(&rec->data, offset / (2 * c.slots) * GROUP_BYTES, words, groups * GROUP_BYTES,
                    &stored)) {
        return false;
    }
    int16_t numbers[BLOCK_GROUPS * CAPTURE_SLOTS];
    for (size_t k = 0; k < c.slots; k++) {
        size_t place = k % (2 * c.shuffled);
        size_t slot = c.slot[k - place + place % c.shuffled * 2 + place / c.shuffled];
        for (size_t group = 0; group < groups; group++) {
            numbers[group * c.slots + k] = decode(&c, words[group][slot]);
        }
    }
    *got = smaller(size, larger(kept_bytes(&c, stored), lead) - lead);
    memcpy(bytes, (uint8_t *)numbers + lead, *got);
    return true;
}

uint64_t capture_apply(recording *rec) {
    capture *c = rec->state;
    bool is_plain =
        c->bits == WORD_BITS && c->flip == 0 && c->slots == CAPTURE_SLOTS && c->shuffled == 1;
    rec->decoder = is_plain ? NULL : &c->base;
    uint64_t bytes = kept_bytes(c, rec->data.size);
    recording_set_extent(rec, (extent){0, bytes});
    return (is_arriving(rec) ? kept_bytes(c, rec->data.position) : bytes) / sizeof(int16_t);
}

uint64_t stored_offset(const recording *rec, uint64_t value) {
    const capture *c = capture_of(rec);
    uint64_t bytes = value * value_bytes(&rec->format);
    return c ? bytes / (2 * c->slots) * GROUP_BYTES : rec->extents->offset + bytes;
}

static bool measure_capture(recording *rec) {
    capture_apply(rec);
    return recording_measure(rec);
}

void capture_tell(recording *rec) {
    const capture *c = rec->state;
    if (c->bits < WORD_BITS) {
        tell_reading(rec, NULL, "%u bits", c->bits);
    }
    if (c->flip != 0) {
        tell_reading(rec, NULL, "offset binary");
    }
    if (c->slots < CAPTURE_SLOTS) {
        tell_reading(rec, NULL, "two lanes of four");
    }
}

capture *capture_of(const recording *rec) {
    return strcmp(rec->container, "raw") == 0 ? rec->state : NULL;
}

bool capture_read(recording *rec, const reading *request) {
    capture *c = rec->state = allocate(1, sizeof *c);
    *c = (capture){.base = {.read = read_words},
                   .bits = WORD_BITS,
                   .slots = CAPTURE_SLOTS,
                   .slot = {0, 1, 2, 3, 4, 5, 6, 7},
                   .shuffled = 1};
    rec->container = "raw";
    /* A caller with a .cfg file knows more, and surveys the words itself. */
    bool surveys = rec->format.lanes > 1 && !request->usual_format;
    if (!dca1000_unpack(&rec->data, &c->origin) ||
        (surveys && !capture_survey(rec, request, WORD_BITS, false))) {
        return false;
    }
    capture_apply(rec);
    capture_tell(rec);
    return recording_defer(rec, measure_capture);
}
