#include "readers/open.h"

#include "readers/npy.h"
#include "readers/sigmf.h"
#include "readers/wav.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/text.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { SIGNATURE_BYTES = 12 };

/* The containers that are one file. */
typedef struct container {
    const char *name;
    bool (*has_signature)(const uint8_t *start);
    bool (*read)(recording *rec, const reading *request);
} container;

static const container containers[] = {
    {"wav", wav_has_signature, wav_read},
    {"npy", npy_has_signature, npy_read},
    {"sigmf", NULL, sigmf_read_archive},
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

static bool sniff(input *in, const container **found) {
    uint8_t start[SIGNATURE_BYTES] = {0};
    size_t got;
    *found = NULL;
    if (!input_read(in, 0, start, sizeof start, &got)) {
        return false;
    }
    for (size_t i = 0; i < LENGTH_OF(containers); i++) {
        if (containers[i].has_signature && containers[i].has_signature(start)) {
            *found = &containers[i];
        }
    }
    return true;
}

static bool read_raw(recording *rec) {
    rec->container = "raw";
    if (rec->format.lanes == 4) {
        rec->channels = 4; /* those devices give each receiver a lane */
    }
    recording_set_extent(rec, (extent){0, rec->data.size});
    return recording_measure(rec);
}

static bool read_single_file(recording *rec, const reading *request) {
    const char *name = request->format ? request->format : extension_of(request->path);
    const container *named = container_named(name);
    const container *sniffed;
    if (!input_open(&rec->data, request->path) ||
        (request->random_access && !input_make_seekable(&rec->data)) ||
        !sniff(&rec->data, &sniffed)) {
        return false;
    }
    if (named) {
        return named->read(rec, request);
    }
    if (!parse_raw_format(name, &rec->format)) {
        return sniffed ? sniffed->read(rec, request)
                       : fail("cannot tell how %s stores its samples: give --format, such as cu8, "
                              "ci16 or cf32, or for a TI DCA1000 capture dca1000-2lane or "
                              "dca1000-4lane (with --swap-iq if the range comes out mirrored)",
                              rec->data.name);
    }
    if (sniffed) {
        warning("%s starts with a %s header, which is being read as %s samples; "
                "--format %s would use it",
                rec->data.name, sniffed->name, name, sniffed->name);
    }
    return read_raw(rec);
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
    if (request->member && strcmp(rec->container, SIGMF_ARCHIVE) != 0) {
        return fail("--recording needs a SigMF archive, which %s is not", rec->data.name);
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
