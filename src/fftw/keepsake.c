#include "keepsake.h"

#include "host.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char NOTHING[] = "(lfft needs no wisdom)\n";

/* Guarded by the host's lock. */
static char *kept[2];

static void keep(lfft_precision precision, char *text) {
    lfft_host_lock();
    free(kept[precision]);
    kept[precision] = text;
    lfft_host_unlock();
}

static bool copy_list(FILE *copy, fftw_read_char_func read_char, void *data) {
    int c = read_char(data);
    while (c > 0 && isspace((unsigned char)c)) {
        c = read_char(data);
    }
    if (c != '(') {
        return false;
    }
    for (size_t depth = 0; c > 0; c = read_char(data)) {
        fputc(c, copy);
        depth += (c == '(') - (c == ')');
        if (depth == 0) {
            fputc('\n', copy);
            return !ferror(copy);
        }
    }
    return false;
}

bool lfft_keepsake_import(lfft_precision precision, fftw_read_char_func read_char, void *data) {
    char *text = NULL;
    size_t size;
    FILE *copy = open_memstream(&text, &size);
    if (copy == NULL) {
        return false;
    }
    bool whole = copy_list(copy, read_char, data);
    whole &= fclose(copy) == 0 && text != NULL;
    if (whole && strcmp(text, NOTHING) != 0) {
        keep(precision, text);
    } else {
        free(text);
    }
    return whole;
}

void lfft_keepsake_export(lfft_precision precision, fftw_write_char_func write_char, void *data) {
    lfft_host_lock();
    for (const char *c = kept[precision] != NULL ? kept[precision] : NOTHING; *c != '\0'; c++) {
        write_char(*c, data);
    }
    lfft_host_unlock();
}

bool lfft_keepsake_exists(lfft_precision precision) {
    lfft_host_lock();
    const bool exists = kept[precision] != NULL;
    lfft_host_unlock();
    return exists;
}

void lfft_keepsake_forget(lfft_precision precision) {
    keep(precision, NULL);
}
