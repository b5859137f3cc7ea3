#include "readers/open.h"

#include "readers/dca1000.h"
#include "readers/reader.h"
#include "readers/sigmf.h"
#include "readers/signature.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/text.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* The options that only some formats take. */
enum { TAKES_MEMBER = 1, TAKES_LENGTH = 2 };

typedef struct container {
    const char *name; /* for --format, as an extension, and in a signature */
    reader *read;
    unsigned takes;
} container;

static const container containers[] = {
    {"wav", wav_read, TAKES_LENGTH},
    {"npy", npy_read, 0},
    {"sigmf", sigmf_read_archive, TAKES_MEMBER},
};

static const container *container_named(const char *name) {
    for (size_t i = 0; i < LENGTH_OF(containers); i++) {
        if (strcasecmp(name, containers[i].name) == 0) {
            return &containers[i];
        }
    }
    return NULL;
}

bool is_format_name(const char *name) {
    sample_format format;
    return container_named(name) || parse_raw_format(name, &format);
}

static bool read_raw(recording *rec) {
    rec->container = "raw";
    if (rec->format.lanes == 4) {
        rec->channels = 4; /* those devices give each receiver a lane */
    }
    bool is_int16 = rec->format.kind == KIND_SIGNED && rec->format.bytes == 2;
    if (is_int16 && !dca1000_remove_headers(&rec->data)) {
        return false;
    }
    recording_set_extent(rec, (extent){0, rec->data.size});
    return recording_measure(rec);
}

static bool read_container(recording *rec, const reading *request, const container *kind) {
    rec->options_taken |= kind->takes;
    return kind->read(rec, request);
}

static bool read_unnamed(recording *rec, const reading *request, const signature *found) {
    if (!found && request->usual_format && parse_raw_format(request->usual_format, &rec->format)) {
        return read_raw(rec);
    }
    if (!found) {
        return fail("cannot tell how %s stores its samples: give --format, such as cu8, ci16 or "
                    "cf32, or for a TI DCA1000 capture dca1000-2lane or dca1000-4lane (with "
                    "--swap-iq if the range comes out mirrored)",
                    rec->data.name);
    }
    return found->format ? read_container(rec, request, container_named(found->format))
                         : refuse_signature(&rec->data, found);
}

static bool read_single_file(recording *rec, const reading *request) {
    const char *name = request->format ? request->format : extension_of(request->path);
    const container *named = container_named(name);
    const signature *found;
    if (!input_open(&rec->data, request->path) ||
        (request->random_access && !input_make_seekable(&rec->data)) ||
        !find_signature(&rec->data, 0, &found)) {
        return false;
    }
    if (named) {
        bool agrees = !found || (found->format && strcmp(found->format, named->name) == 0);
        return agrees ? read_container(rec, request, named) : refuse_signature(&rec->data, found);
    }
    if (!parse_raw_format(name, &rec->format)) {
        return read_unnamed(rec, request, found);
    }
    return check_plain_samples(rec, request, found) && read_raw(rec);
}

static bool read_any(recording *rec, const reading *request) {
    const char *path = request->path;
    if (!request->format || strcasecmp(request->format, "sigmf") == 0) {
        return sigmf_names_pair(path) ? sigmf_read_pair(rec, request)
                                      : read_single_file(rec, request);
    }
    if (has_suffix(path, ".sigmf-meta") || has_suffix(path, ".sigmf")) {
        return fail("%s states its own format: drop --format, or name the .sigmf-data file to "
                    "read that as raw samples",
                    path);
    }
    return read_single_file(rec, request);
}

static bool apply_overrides(recording *rec, const reading *request) {
    format_name format = name_of_format(&rec->format);
    if (request->swap_iq && !rec->format.is_complex) {
        return fail("--swap-iq needs complex samples, but %s holds %s", rec->data.name,
                    format.text);
    }
    if (!isnan(request->zero_level)) {
        if (rec->format.kind != KIND_UNSIGNED) {
            return fail("--zero-level needs unsigned samples, but %s holds %s", rec->data.name,
                        format.text);
        }
        rec->format.zero_level = request->zero_level;
    }
    if (request->member && !(rec->options_taken & TAKES_MEMBER)) {
        return fail("--recording needs a SigMF archive, which %s is not", rec->data.name);
    }
    if (request->ignore_length && !(rec->options_taken & TAKES_LENGTH)) {
        return fail("--ignore-length needs a WAV file, which %s is not", rec->data.name);
    }
    if (request->rate > 0) {
        rec->rate = request->rate;
    }
    return true;
}

bool recording_open(recording *rec, const reading *request) {
    *rec = (recording){.channels = 1};
    return read_any(rec, request) && apply_overrides(rec, request);
}
