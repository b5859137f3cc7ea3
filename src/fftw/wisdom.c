/* Wisdom goes to and from FFTW, or to and from the keepsake if the process has no FFTW. */
#include "instance.h"
#include "keepsake.h"

#include <stdlib.h>

/* Returns from the calling function with the result of FFTW's, if there is one. */
#define PREFER_THEIRS(type, function, arguments)                                                   \
    do {                                                                                           \
        __typeof__(&API(function)) theirs = THEIRS(function);                                      \
        if (theirs != NULL) {                                                                      \
            type result;                                                                           \
            ALONE(result = theirs arguments);                                                      \
            return result;                                                                         \
        }                                                                                          \
    } while (0)

static void write_to_file(char c, void *file) {
    fputc(c, file);
}

static int read_from_file(void *file) {
    return fgetc(file);
}

static int read_from_string(void *cursor) {
    const char **next = cursor;
    return **next != '\0' ? (unsigned char)*(*next)++ : EOF;
}

void API(export_wisdom)(fftw_write_char_func write_char, void *data) {
    if (THEIRS(export_wisdom) != NULL) {
        TELL(export_wisdom, (write_char, data));
    } else {
        lfft_keepsake_export(PRECISION, write_char, data);
    }
}

void API(export_wisdom_to_file)(FILE *file) {
    if (THEIRS(export_wisdom_to_file) != NULL) {
        TELL(export_wisdom_to_file, (file));
    } else {
        lfft_keepsake_export(PRECISION, write_to_file, file);
    }
}

static bool export_and_close(FILE *file) {
    lfft_keepsake_export(PRECISION, write_to_file, file);
    const bool written = !ferror(file);
    return (fclose(file) == 0) & written;
}

/* With nothing to say, it leaves alone a file that has something. */
int API(export_wisdom_to_filename)(const char *filename) {
    PREFER_THEIRS(int, export_wisdom_to_filename, (filename));
    FILE *file = fopen(filename, lfft_keepsake_exists(PRECISION) ? "w" : "a");
    if (file == NULL) {
        return 0;
    }
    return ftell(file) > 0 ? fclose(file) == 0 : export_and_close(file);
}

char *API(export_wisdom_to_string)(void) {
    PREFER_THEIRS(char *, export_wisdom_to_string, ());
    char *text = NULL;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    if (stream == NULL || !export_and_close(stream)) {
        free(text);
        return NULL;
    }
    return text;
}

int API(import_wisdom)(fftw_read_char_func read_char, void *data) {
    PREFER_THEIRS(int, import_wisdom, (read_char, data));
    return lfft_keepsake_import(PRECISION, read_char, data);
}

int API(import_wisdom_from_file)(FILE *file) {
    PREFER_THEIRS(int, import_wisdom_from_file, (file));
    return lfft_keepsake_import(PRECISION, read_from_file, file);
}

int API(import_wisdom_from_filename)(const char *filename) {
    PREFER_THEIRS(int, import_wisdom_from_filename, (filename));
    FILE *file = fopen(filename, "r");
    if (file == NULL) {
        return 0;
    }
    const bool imported = lfft_keepsake_import(PRECISION, read_from_file, file);
    fclose(file);
    return imported;
}

int API(import_wisdom_from_string)(const char *text) {
    PREFER_THEIRS(int, import_wisdom_from_string, (text));
    return lfft_keepsake_import(PRECISION, read_from_string, &text);
}

/* No program writes the system's wisdom back, so there is nothing to keep. */
int API(import_system_wisdom)(void) {
    PREFER_THEIRS(int, import_system_wisdom, ());
    return 1;
}

void API(forget_wisdom)(void) {
    TELL(forget_wisdom, ());
    lfft_keepsake_forget(PRECISION);
}
