#include "readers/containers.h"

#include "readers/sigmf.h"
#include "readers/signature.h"
#include "readers/sound.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/text.h"

#include <string.h>
#include <strings.h>

/* Such as a compressed file in a zip archive, itself compressed. */
enum { MOST_LAYERS = 4 };

typedef struct container {
    const char *name;     /* for --format, and in a signature */
    const char *suffixes; /* of file names; --format takes them too, without the dot */
    reader *read;
    unsigned takes;
} container;

static const container containers[] = {
    {"wav", ".wav", wav_read, TAKES_LENGTH},
    {"npy", ".npy", npy_read, 0},
    {"mat", ".mat", mat_read, TAKES_VARIABLE},
    {"tar", ".tar .tgz .sigmf", archive_read, TAKES_MEMBER},
    {"zip", ".zip .npz", archive_read, TAKES_MEMBER},
    {"audio", ".flac .w64 .aiff .aif .aifc .caf .au .ogg .opus .mp3", sound_read, 0},
    {"gqrx", "_fc.raw", gqrx_read, 0},
    {"c16", ".c16", c16_read, 0},
    {"c8", ".c8", c8_read, 0},
    {"sdriq", ".sdriq", sdriq_read, 0},
};

static const container *container_of_file(const char *path) {
    size_t length = strlen(path);
    for (const container *kind = containers; kind < containers + LENGTH_OF(containers); kind++) {
        for (const char *suffix = kind->suffixes; *suffix;) {
            size_t size = strcspn(suffix, " ");
            if (size <= length && strncasecmp(path + length - size, suffix, size) == 0) {
                return kind;
            }
            suffix += size + (suffix[size] == ' ');
        }
    }
    return NULL;
}

static const container *container_named(const char *name) {
    for (size_t i = 0; i < LENGTH_OF(containers); i++) {
        if (strcasecmp(name, containers[i].name) == 0) {
            return &containers[i];
        }
    }
    char *suffix = format_text(".%s", name);
    const container *kind = strpbrk(name, "._") ? NULL : container_of_file(suffix);
    free(suffix);
    return kind;
}

bool is_format_name(const char *name) {
    sample_format format;
    return container_named(name) || parse_raw_format(name, &format);
}

static bool is_archive(const container *kind) {
    return kind && kind->read == archive_read;
}

static bool stop_following(recording *rec) {
    return !rec->data.is_followed || input_make_seekable(&rec->data);
}

static bool read_container(recording *rec, const reading *request, const container *kind) {
    rec->options_taken |= kind->takes;
    return (kind->read == npy_read || stop_following(rec)) && kind->read(rec, request);
}

static bool read_unnamed(recording *rec, const reading *request, const signature *found) {
    if (found) {
        return refuse_signature(&rec->data, found);
    }
    if (request->usual_format && parse_raw_format(request->usual_format, &rec->format)) {
        return raw_read(rec, request);
    }
    if (!stop_following(rec)) {
        return false;
    }
    if (sound_recognises(&rec->data)) {
        return sound_read(rec, request);
    }
    return fail("cannot tell how %s stores its samples: give --format, such as cu8, ci16 or cf32 "
                "(Gqrx's), or for a TI DCA1000 capture dca1000-2lane or dca1000-4lane (with "
                "--swap-iq if Q comes first), but ci16 if DCA1000EVM_CLI reordered it; doppler's "
                "--ti-config finds out which",
                rec->data.name);
}

/* A format that names no archive is that of the recording, and so holds for an archive's member. */
static bool read_layer(recording *rec, reading *request, const char *path, const signature *found) {
    const char *format = request->format;
    const container *named = format ? container_named(format) : container_of_file(path);
    const container *marked = found && found->format ? container_named(found->format) : NULL;
    bool is_raw = !named && parse_raw_format(format ? format : extension_of(path), &rec->format);
    request->format = is_archive(named) ? NULL : format;
    if (marked && is_archive(marked) &&
        (!is_raw || rec->data.stream || !may_be_read_raw(found, request))) {
        return read_container(rec, request, marked);
    }
    if (marked && !format && (is_raw || (named && named != marked))) {
        tell_reading(rec, NULL, "it as %s, despite its name", found->what);
        return read_container(rec, request, marked);
    }
    if (is_raw) {
        return check_plain_samples(rec, request, found) && raw_read(rec, request);
    }
    if (named && found && named != marked) {
        return refuse_signature(&rec->data, found);
    }
    const container *kind = named ? named : marked;
    return kind ? read_container(rec, request, kind) : read_unnamed(rec, request, found);
}

static bool holds_arrays(const container *kind) {
    return is_archive(kind) || (kind && (kind->read == npy_read || kind->read == mat_read));
}

static bool refuse_as_array(const recording *rec) {
    return fail("%s is not an NPY, NPZ or MATLAB array; save its numbers with numpy.save",
                rec->data.name);
}

/* The first bytes overrule the name, which counts only for a file without a signature. */
static bool read_array_layer(recording *rec, const reading *request, const char *path,
                             const signature *found) {
    if (request->allows_list &&
        (found ? is_table(found)
               : !container_of_file(path) && !parse_raw_format(extension_of(path), &rec->format))) {
        return list_read(rec, request);
    }
    if (found && !found->format) {
        return refuse_signature(&rec->data, found);
    }
    const container *kind = found ? container_named(found->format) : container_of_file(path);
    return holds_arrays(kind) ? read_container(rec, request, kind) : refuse_as_array(rec);
}

/* The first bytes tell whether a file is compressed: a browser may unpack one and keep its name. */
static bool peel_layer(recording *rec, reading *request, bool *unpacked) {
    const signature *found;
    if (!find_signature(&rec->data, 0, &found)) {
        return false;
    }
    const char *path = rec->inner_path ? rec->inner_path : request->path;
    if (!found && !*unpacked && !check_suffix(&rec->data, path, request)) {
        return false;
    }
    *unpacked = is_compression(found);
    if (*unpacked) {
        return unpack(&rec->data);
    }
    rec->data.is_followed = request->follows_pipe && rec->data.is_live;
    if (request->random_access && !rec->data.is_followed && !input_make_seekable(&rec->data)) {
        return false;
    }
    char *plain = without_copy_mark(path);
    plain[plain_length(plain)] = '\0';
    bool ok = request->needs_array ? read_array_layer(rec, request, plain, found)
                                   : read_layer(rec, request, plain, found);
    free(plain);
    return ok;
}

static bool read_single_file(recording *rec, const reading *request) {
    reading inner = *request;
    bool unpacked = false; /* by the last layer */
    bool ok = input_open(&rec->data, request->path);
    for (int layer = 0; ok && !rec->container; layer++) {
        ok = layer < MOST_LAYERS ? peel_layer(rec, &inner, &unpacked)
                                 : fail("%s is packed more than %d times over; unpack it first",
                                        rec->data.name, MOST_LAYERS - 1);
    }
    return ok;
}

bool read_any_container(recording *rec, const reading *request) {
    const char *path = request->path;
    if (request->needs_array) {
        return (has_suffix(path, SIGMF_META) ? sigmf_read_pair : read_single_file)(rec, request) &&
               (rec->is_array || refuse_as_array(rec));
    }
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
