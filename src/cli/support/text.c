#include "support/text.h"

#include "support/memory.h"

#include <stdarg.h>
#include <string.h>
#include <strings.h>

char *format_text(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0) {
        out_of_memory();
    }
    return text;
}

static bool is_continuation(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static bool is_printable(uint32_t code) {
    /* Controls, line separators, direction overrides, surrogates, and what XML forbids. */
    static const uint32_t refused[][2] = {
        {0, 0x1F},        {0x7F, 0x9F},     {0x2028, 0x202E},      {0x2066, 0x2069},
        {0xD800, 0xDFFF}, {0xFDD0, 0xFDEF}, {0x110000, UINT32_MAX}};
    for (size_t i = 0; i < LENGTH_OF(refused); i++) {
        if (code >= refused[i][0] && code <= refused[i][1]) {
            return false;
        }
    }
    return (code & 0xFFFE) != 0xFFFE;
}

/* The bytes of the first character, or 0 if it is not printable UTF-8. */
static size_t printable_length(const char *text) {
    static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t code = (unsigned char)text[0];
    if (code < 0x80) {
        return is_printable(code);
    }
    if (code < 0xC0 || code >= 0xF8) {
        return 0;
    }
    size_t length = 2 + (code >= 0xE0) + (code >= 0xF0);
    code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(text[i])) {
            return 0;
        }
        code = code << 6 | (text[i] & 0x3F);
    }
    return code >= least_code[length] && is_printable(code) ? length : 0;
}

void make_printable(char *text) {
    while (*text) {
        size_t length = printable_length(text);
        if (length == 0) {
            *text = strchr("\t\r\n", *text) ? ' ' : '?';
            text++;
        }
        text += length;
    }
}

void shorten(char *text, size_t bytes) {
    if (strlen(text) <= bytes) {
        return;
    }
    size_t end = bytes - strlen("...");
    while (end > 0 && is_continuation(text[end])) {
        end--;
    }
    memcpy(text + end, "...", sizeof "...");
}

bool has_suffix(const char *text, const char *suffix) {
    size_t length = strlen(text);
    return length >= strlen(suffix) && strcasecmp(text + length - strlen(suffix), suffix) == 0;
}

const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *extension_of(const char *path) {
    const char *dot = strrchr(base_name(path), '.');
    return dot ? dot + 1 : "";
}

char *without_copy_mark(const char *path) {
    const char *name = base_name(path);
    const char *mark = strrchr(name, '(');
    const char *end = mark ? mark + 1 + strspn(mark + 1, "0123456789") : NULL;
    if (!mark || mark == name || end == mark + 1 || *end != ')' || (end[1] && end[1] != '.')) {
        return format_text("%s", path);
    }
    return format_text("%.*s%s", (int)(mark - path) - (mark[-1] == ' '), path, end + 1);
}

FILE *buffer_open(buffer *gathered) {
    gathered->stream = open_memstream(&gathered->bytes, &gathered->size);
    if (!gathered->stream) {
        out_of_memory();
    }
    return gathered->stream;
}

void buffer_close(buffer *gathered) {
    if (ferror(gathered->stream) || fclose(gathered->stream) != 0) {
        out_of_memory();
    }
    gathered->stream = NULL;
}
