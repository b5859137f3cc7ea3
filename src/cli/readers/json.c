#include "readers/json.h"

#include "support/memory.h"
#include "support/message.h"

#include <iconv.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MAX_TEXT_MIB = 8, MAX_TREE_MIB = 64, MALLOC_OVERHEAD = 24 };

/* A tree can be 80 times the size of its text, so it has a limit of its own. */
static size_t tree_bytes;

static bool tree_too_large(void) {
    return tree_bytes > (size_t)MAX_TREE_MIB << 20;
}

static void *allocate_within_limit(size_t size) {
    tree_bytes += size + MALLOC_OVERHEAD;
    return tree_too_large() ? NULL : malloc(size);
}

static bool convert_from_utf16(const char *name, char **text, size_t *size) {
    size_t capacity = *size / 2 * 3;
    char *converted = allocate(capacity + 1, 1);
    char *from = *text;
    char *to = converted;
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    bool ok = (intptr_t)converter != -1;
    if (ok) {
        ok = iconv(converter, &from, size, &to, &capacity) != (size_t)-1;
        iconv_close(converter);
    }
    free(*text);
    *text = converted;
    *size = to - converted;
    return ok || fail("%s is marked as UTF-16 but is not; save it as UTF-8", name);
}

static bool starts_with(const char *text, const char *mark) {
    return strncmp(text, mark, strlen(mark)) == 0;
}

static bool parse(const char *name, const char *text, size_t size, json_t **root) {
    size_t mark = starts_with(text, "\xEF\xBB\xBF") ? 3 : 0;
    json_error_t error;
    tree_bytes = 0;
    json_set_alloc_funcs(allocate_within_limit, free);
    *root = json_loadb(text + mark, size - mark, JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL, &error);
    json_set_alloc_funcs(malloc, free);
    if (tree_too_large()) {
        return fail("%s: the metadata takes more than the limit of %d MiB once parsed; remove its "
                    "annotations",
                    name, MAX_TREE_MIB);
    }
    if (*root) {
        return true;
    }
    bool misencoded = json_error_code(&error) == json_error_invalid_utf8 || memchr(text, 0, size);
    return fail("%s: the metadata is not valid JSON at line %d, column %d: %s%s", name, error.line,
                error.column, error.text, misencoded ? "; it must be text in UTF-8" : "");
}

bool load_json(input *in, extent where, json_t **root) {
    *root = NULL;
    if (where.size > (uint64_t)MAX_TEXT_MIB << 20) {
        return fail("%s: the metadata has %" PRIu64 " bytes; the limit is %d MiB", in->name,
                    where.size, MAX_TEXT_MIB);
    }
    size_t size = where.size;
    char *text = allocate(size + 1, 1);
    bool ok = input_read_part(in, where.offset, text, size, "its metadata");
    if (ok && (starts_with(text, "\xFF\xFE") || starts_with(text, "\xFE\xFF"))) {
        ok = convert_from_utf16(in->name, &text, &size);
    }
    ok = ok && parse(in->name, text, size, root);
    free(text);
    return ok;
}

static const json_t *field(fields from, const char *key) {
    const json_t *value = json_object_get(from.object, key);
    return json_is_null(value) ? NULL : value;
}

static bool absent_or_wrong(fields from, const char *key, const char *expected) {
    const json_t *value = field(from, key);
    if (!value) {
        return true;
    }
    char *shown = json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT);
    record_error(EXIT_BAD_INPUT, "%s: %s must be %s, not %.60s", from.file, key, expected,
                 shown ? shown : "what it is");
    free(shown);
    return false;
}

bool get_string(fields from, const char *key, const char **value) {
    const char *text = json_string_value(field(from, key));
    if (!text || strlen(text) != json_string_length(field(from, key))) {
        return absent_or_wrong(from, key, text ? "a string without NUL" : "a string");
    }
    *value = text;
    return true;
}

bool get_flag(fields from, const char *key, bool *value) {
    if (!json_is_boolean(field(from, key))) {
        return absent_or_wrong(from, key, "true or false");
    }
    *value = json_is_true(field(from, key));
    return true;
}

bool get_number(fields from, const char *key, double *value) {
    if (!json_is_number(field(from, key))) {
        return absent_or_wrong(from, key, "a number");
    }
    *value = json_number_value(field(from, key));
    return true;
}

bool get_count(fields from, const char *key, uint64_t *value) {
    const json_t *found = field(from, key);
    double number = json_is_number(found) ? json_number_value(found) : -1;
    if (json_is_integer(found) && number >= 0) {
        *value = json_integer_value(found);
    } else if (number >= 0 && number < 0x1p63 && number == floor(number)) {
        *value = (uint64_t)number; /* MATLAB writes 1e+06 */
    } else {
        return absent_or_wrong(from, key, "a whole number from 0 up");
    }
    return true;
}
