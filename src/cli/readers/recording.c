#include "readers/recording.h"

#include "support/memory.h"
#include "support/message.h"
#include "support/signals.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdarg.h>

static void rewind_cursor(recording *rec) {
    rec->cursor.index = 0;
    rec->cursor.extent = rec->extents[0];
    rec->cursor.bytes_before = 0;
}

/* Moves to the extent that holds byte `offset` of the values, or else to the last one. */
static bool seek_cursor(recording *rec, uint64_t offset, bool *found) {
    if (offset < rec->cursor.bytes_before || rec->cursor.index == 0) {
        rewind_cursor(rec);
    }
    *found = true;
    while (*found && offset - rec->cursor.bytes_before >= rec->cursor.extent.size) {
        extent next = rec->cursor.extent;
        *found = rec->cursor.index + 1 < rec->extent_count;
        if (*found) {
            next = rec->extents[rec->cursor.index + 1];
        } else if (rec->finder && !rec->finder->find_next(rec, &next, found)) {
            return false;
        }
        if (*found) {
            rec->cursor.index++;
            rec->cursor.bytes_before += rec->cursor.extent.size;
            rec->cursor.extent = next;
        }
    }
    return true;
}

/* The values that can only be read together. Lanes are either channels or one channel's. */
static size_t group_values(const recording *rec) {
    return larger(rec->channels, rec->format.lanes);
}

static void warn_of_partial_sample(const recording *rec, uint64_t spare_bytes) {
    if (spare_bytes > 0 && !input_interrupted()) {
        warning("%s ends inside a sample: ignoring its last %" PRIu64 " byte%s", rec->data.name,
                spare_bytes, spare_bytes == 1 ? "" : "s");
    }
}

void recording_set_extent(recording *rec, extent only) {
    free(rec->extents);
    rec->extents = allocate(1, sizeof only);
    rec->extents[0] = only;
    rec->extent_count = 1;
}

bool recording_measure(recording *rec) {
    rec->values = UNKNOWN_SIZE;
    if (!rec->data.seekable && (rec->finder || rec->data.size == UNKNOWN_SIZE)) {
        return true;
    }
    bool found;
    if (!seek_cursor(rec, UINT64_MAX, &found)) {
        return false;
    }
    uint64_t bytes = rec->cursor.bytes_before + rec->cursor.extent.size;
    size_t group_bytes = group_values(rec) * value_bytes(&rec->format);
    rec->values = bytes / group_bytes * group_values(rec);
    warn_of_partial_sample(rec, bytes % group_bytes);
    return true;
}

static bool read_some(recording *rec, uint64_t offset, uint8_t *bytes, size_t size, size_t *got) {
    bool found;
    *got = 0;
    if (!seek_cursor(rec, offset, &found)) {
        return false;
    }
    if (!found) {
        return true;
    }
    uint64_t within = offset - rec->cursor.bytes_before;
    uint64_t position = rec->cursor.extent.offset + within;
    size = smaller(size, rec->cursor.extent.size - within);
    if (rec->decoder) {
        return rec->decoder->read(rec, position, bytes, size, got);
    }
    if (!input_read_some(&rec->data, position, bytes, size, got)) {
        return false;
    }
    if (*got == 0 && rec->finder && rec->finder->cut_short && !input_interrupted()) {
        rec->finder->cut_short(rec);
    }
    return true;
}

/* Stops early at the end, or when a live pipe has given whole groups. */
static bool read_groups(recording *rec, uint64_t offset, uint8_t *bytes, size_t size,
                        size_t group_bytes, size_t *got) {
    size_t step;
    *got = 0;
    do {
        if (!read_some(rec, offset + *got, bytes + *got, size - *got, &step)) {
            return false;
        }
        *got += step;
    } while (step > 0 && *got < size && (rec->data.seekable || *got % group_bytes != 0));
    if (step == 0 && rec->values != UNKNOWN_SIZE) {
        return fail("%s ended before its %" PRIu64 " values were read", rec->data.name,
                    rec->values);
    }
    warn_of_partial_sample(rec, *got % group_bytes);
    return true;
}

bool recording_read(recording *rec, uint64_t first, size_t count, uint8_t *bytes, size_t *got) {
    size_t size = value_bytes(&rec->format);
    size_t group_bytes = group_values(rec) * size;
    size_t got_bytes;
    if (!read_groups(rec, first * size, bytes, count * size, group_bytes, &got_bytes)) {
        return false;
    }
    if (got_bytes % group_bytes != 0) {
        rec->data.size = 0; /* the pipe has ended, and the user has been told how */
        rec->length_repaired = true;
    }
    *got = got_bytes / group_bytes * group_values(rec);
    pair_lanes(&rec->format, bytes, *got);
    return true;
}

bool recording_fetch(recording *rec, uint64_t first, uint64_t count, const uint8_t **bytes,
                     size_t *got) {
    size_t size = value_bytes(&rec->format);
    size_t group = group_values(rec);
    size_t lead = first % group;
    size_t groups = smaller(divide_up(lead + count, group), FETCH_BYTES / (group * size));
    if (!rec->fetched) {
        rec->fetched = allocate(FETCH_BYTES, 1);
    }
    size_t values;
    if (!recording_read(rec, first - lead, groups * group, rec->fetched, &values)) {
        return false;
    }
    *bytes = rec->fetched + lead * size;
    *got = values > lead ? smaller(values - lead, count) : 0;
    return true;
}

bool recording_peek(recording *rec, uint64_t offset, uint8_t *bytes, size_t size, size_t *got) {
    bool ok = true;
    rec->data.keeps = true;
    *got = 0;
    for (size_t step = 1; ok && step > 0 && *got < size; *got += step) {
        ok = read_some(rec, offset + *got, bytes + *got, size - *got, &step);
    }
    rec->data.keeps = false;
    return ok;
}

bool recording_defer(recording *rec, bool (*at_end)(recording *rec)) {
    if (!rec->data.is_followed || rec->data.size != UNKNOWN_SIZE) {
        return at_end(rec);
    }
    rec->at_end = at_end;
    rec->values = 0;
    return true;
}

static bool stop_arriving(recording *rec) {
    bool (*at_end)(recording *) = rec->at_end;
    rec->at_end = NULL;
    return at_end(rec);
}

bool recording_await(recording *rec, uint64_t values) {
    if (!is_arriving(rec)) {
        return true;
    }
    values = divide_up(values, group_values(rec)) * group_values(rec);
    uint8_t last;
    size_t got;
    if (!recording_peek(rec, values * value_bytes(&rec->format) - 1, &last, 1, &got)) {
        return false;
    }
    rec->values = values;
    return got == 1 || stop_arriving(rec);
}

bool recording_await_all(recording *rec) {
    return !is_arriving(rec) || (input_make_seekable(&rec->data) && stop_arriving(rec));
}

bool recording_locate(recording *rec, uint64_t first, uint64_t count, extent *run) {
    uint64_t start = first * value_bytes(&rec->format);
    uint64_t size = count * value_bytes(&rec->format);
    *run = (extent){0};
    while (rec->data.seekable && !rec->decoder && run->size < size) {
        bool found;
        if (!seek_cursor(rec, start + run->size, &found)) {
            return false;
        }
        uint64_t within = start + run->size - rec->cursor.bytes_before;
        uint64_t position = rec->cursor.extent.offset + within;
        if (!found || (run->size > 0 && position != run->offset + run->size)) {
            run->size = 0;
            return true;
        }
        *run = (extent){position - run->size,
                        smaller(size, run->size + rec->cursor.extent.size - within)};
    }
    return true;
}

void tell_reading(recording *rec, const char *other, const char *format, ...) {
    char text[READINGS_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    append_text(rec->readings, sizeof rec->readings, "%s%s", *rec->readings ? "; " : "", text);
    if (other) {
        note("%s: reading %s; %s", rec->data.name, text, other);
    }
}

void recording_close(recording *rec) {
    if (rec->decoder && rec->decoder->close) {
        rec->decoder->close(rec->decoder);
    }
    free(rec->state);
    input_close(&rec->data);
    input_close(&rec->metadata);
    input_close(&rec->settings);
    free(rec->inner_path);
    free(rec->description);
    free(rec->segments);
    free(rec->extents);
    free(rec->fetched);
}
