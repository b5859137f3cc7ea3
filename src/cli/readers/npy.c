/* NPY. Integers keep their face values, as in NumPy. */
#include "readers/reader.h"
#include "support/memory.h"
#include "support/message.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

_Static_assert(MAX_AXES == 64, "a message below states it");

enum { MAGIC_BYTES = 6, PREAMBLE_BYTES = 8, MAX_HEADER_BYTES = 1 << 20 };

static const char MAGIC[] = "\x93NUMPY";

/* The header is a Python dictionary literal with exactly three keys. */
typedef struct header {
    char *rest;
    const char *type;
    shape shape;
    const char *fault; /* completes a sentence about the file, or is NULL for bad syntax */
    bool has_order;
    bool has_shape;
} header;

static bool take(header *text, const char *token) {
    text->rest += strspn(text->rest, " \t\r\n");
    bool found = strncmp(text->rest, token, strlen(token)) == 0;
    text->rest += found ? strlen(token) : 0;
    return found;
}

/* Ends the string in place. NULL if none comes next. */
static const char *take_string(header *text) {
    if (!take(text, "'") && !take(text, "\"")) {
        return NULL;
    }
    char *start = text->rest;
    char *end = strchr(start, start[-1]);
    if (!end) {
        return NULL;
    }
    *end = '\0';
    text->rest = end + 1;
    return start;
}

static bool take_shape(header *text) {
    shape *out = &text->shape;
    if (!take(text, "(")) {
        return false;
    }
    while (!take(text, ")")) {
        if (!isdigit((unsigned char)*text->rest)) {
            return false;
        }
        if (out->rank == MAX_AXES) {
            text->fault = "has more than 64 axes";
            return false;
        }
        out->size[out->rank++] = strtoull(text->rest, &text->rest, 10);
        take(text, "L"); /* from Python 2 */
        if (!take(text, ",")) {
            return take(text, ")");
        }
    }
    return true;
}

static bool take_entry(header *text) {
    const char *key = take_string(text);
    if (!key || !take(text, ":")) {
        return false;
    }
    if (strcmp(key, "descr") == 0 && !text->type) {
        if (take(text, "[")) {
            text->fault = "is a structured array; save one field of it";
            return false;
        }
        text->type = take_string(text);
        return text->type != NULL;
    }
    if (strcmp(key, "fortran_order") == 0 && !text->has_order) {
        text->has_order = true;
        text->shape.fortran_order = take(text, "True");
        return text->shape.fortran_order || take(text, "False");
    }
    if (strcmp(key, "shape") == 0 && !text->has_shape) {
        text->has_shape = true;
        return take_shape(text);
    }
    return false;
}

static bool take_dictionary(header *text) {
    if (!take(text, "{")) {
        return false;
    }
    while (!take(text, "}")) {
        if (!take_entry(text)) {
            return false;
        }
        if (!take(text, ",")) {
            return take(text, "}");
        }
    }
    return true;
}

static const char *code_of(const char *type) {
    return *type && strchr("<>|=", *type) ? type + 1 : type;
}

static bool parse_type(recording *rec, const char *type) {
    static const struct {
        const char *code;
        number_kind kind;
        size_t bytes;
    } types[] = {
        {"b1", KIND_UNSIGNED, 1}, {"u1", KIND_UNSIGNED, 1}, {"u2", KIND_UNSIGNED, 2},
        {"u4", KIND_UNSIGNED, 4}, {"u8", KIND_UNSIGNED, 8}, {"i1", KIND_SIGNED, 1},
        {"i2", KIND_SIGNED, 2},   {"i4", KIND_SIGNED, 4},   {"i8", KIND_SIGNED, 8},
        {"f2", KIND_FLOAT, 2},    {"f4", KIND_FLOAT, 4},    {"f8", KIND_FLOAT, 8},
        {"c8", KIND_FLOAT, 4},    {"c16", KIND_FLOAT, 8},
    };
    const char *code = code_of(type);
    for (size_t i = 0; i < LENGTH_OF(types); i++) {
        if (strcmp(code, types[i].code) == 0) {
            rec->format =
                face_value_format(types[i].kind, types[i].bytes, *code == 'c', *type == '>');
            return true;
        }
    }
    if (*code == 'O') {
        return fail("%s is an object array, which holds pickles and not numbers", rec->data.name);
    }
    return fail("%s has the dtype '%.40s'; only integers, and real or complex floats of up to 64 "
                "bits, can be read",
                rec->data.name, type);
}

static bool parse_header(recording *rec, extent where) {
    char *bytes = allocate(where.size + 1, 1);
    header text = {.rest = bytes};
    bool ok = input_read_part(&rec->data, where.offset, bytes, where.size, "its NPY header");
    if (ok && !(take_dictionary(&text) && text.type && text.has_order && text.has_shape)) {
        ok = text.fault
                 ? fail("%s %s", rec->data.name, text.fault)
                 : fail("%s: the NPY header is not a dictionary of descr, fortran_order and shape "
                        "(at its byte %td)",
                        rec->data.name, text.rest - bytes);
    }
    rec->shape = text.shape;
    ok = ok && parse_type(rec, text.type);
    free(bytes);
    return ok;
}

static bool find_header(input *in, extent *where) {
    uint8_t start[PREAMBLE_BYTES + 4];
    if (!input_read_part(in, 0, start, sizeof start, "its NPY header")) {
        return false;
    }
    if (memcmp(start, MAGIC, MAGIC_BYTES) != 0) {
        return fail("%s is not an NPY file", in->name);
    }
    unsigned version = start[MAGIC_BYTES];
    if (version < 1 || version > 3) {
        return fail("%s is NPY version %u; only 1 to 3 can be read", in->name, version);
    }
    size_t length_bytes = version == 1 ? 2 : 4;
    where->offset = PREAMBLE_BYTES + length_bytes;
    where->size = load_unsigned(start + PREAMBLE_BYTES, length_bytes, false);
    return where->size <= MAX_HEADER_BYTES ||
           fail("%s has an NPY header of %" PRIu64 " bytes; the limit is 1 MiB", in->name,
                where->size);
}

static bool count_values(recording *rec) {
    uint64_t product = 1; /* of the axes that are not empty, since those too become strides */
    bool empty = false;
    for (size_t axis = 0; axis < rec->shape.rank; axis++) {
        uint64_t size = rec->shape.size[axis];
        if (size > MAX_SAMPLES / product) {
            return fail("%s: the shape is larger than any file", rec->data.name);
        }
        product *= larger(size, 1);
        empty = empty || size == 0;
    }
    rec->values = empty ? 0 : product;
    return true;
}

bool npy_has_numbers(input *in, bool *has) {
    extent where;
    if (!find_header(in, &where)) {
        return false;
    }
    char *bytes = allocate(where.size + 1, 1);
    header text = {.rest = bytes};
    bool ok = input_read_part(in, where.offset, bytes, where.size, "its NPY header");
    bool numeric =
        ok && take_dictionary(&text) && text.type && strspn(code_of(text.type), "iufc") > 0;
    double values = 1;
    for (size_t axis = 0; axis < text.shape.rank; axis++) {
        values *= (double)text.shape.size[axis];
    }
    *has = numeric && values > 1;
    free(bytes);
    return ok;
}

/* numpy.save adds an array to an open file, and only the first is the file's shape. */
static bool check_rest(input *in, uint64_t end) {
    char rest[MAGIC_BYTES];
    size_t got;
    if (!input_read(in, end, rest, sizeof rest, &got)) {
        return false;
    }
    if (got == sizeof rest && memcmp(rest, MAGIC, sizeof rest) == 0) {
        return fail("%s holds several arrays, one after another: numpy.load each in turn from the "
                    "open file, and save them as one",
                    in->name);
    }
    if (got > 0 && in->seekable) {
        warning("%s: ignoring %" PRIu64 " bytes after the array", in->name, in->size - end);
    } else if (got > 0) {
        warning("%s: ignoring the bytes after the array", in->name);
    }
    return true;
}

typedef struct piped {
    decoder base;
    bool checked;
} piped;

/* A pipe shows what follows the array only near its end, whose last samples may never be read. */
static bool read_piped(recording *rec, uint64_t offset, uint8_t *bytes, size_t size, size_t *got) {
    piped *self = (piped *)rec->decoder;
    uint64_t end = rec->extents->offset + rec->extents->size;
    if (!input_read_some(&rec->data, offset, bytes, size, got)) {
        return false;
    }
    if (self->checked || end - offset - *got > FETCH_BYTES) {
        return true;
    }
    return input_look_ahead(&rec->data, end + MAGIC_BYTES, &self->checked) &&
           (!self->checked || check_rest(&rec->data, end));
}

static bool check_size(const recording *rec) {
    uint64_t available = rec->data.size - rec->extents->offset;
    return rec->extents->size <= available ||
           fail("%s: the shape needs %" PRIu64 " bytes of data, but the file has %" PRIu64,
                rec->data.name, rec->extents->size, available);
}

static bool check_whole(recording *rec) {
    uint64_t end = rec->extents->offset + rec->extents->size;
    rec->values = rec->extents->size / value_bytes(&rec->format);
    return check_size(rec) && check_rest(&rec->data, end);
}

bool npy_read(recording *rec, const reading *request) {
    (void)request;
    rec->container = "NPY";
    rec->is_array = true;
    extent where;
    if (!find_header(&rec->data, &where) || !parse_header(rec, where) || !count_values(rec)) {
        return false;
    }
    recording_set_extent(
        rec, (extent){where.offset + where.size, rec->values * value_bytes(&rec->format)});
    if (rec->data.seekable || rec->data.is_followed) {
        return recording_defer(rec, check_whole);
    }
    rec->decoder = rec->state = allocate(1, sizeof(piped));
    *rec->decoder = (decoder){.read = read_piped};
    return check_size(rec);
}
