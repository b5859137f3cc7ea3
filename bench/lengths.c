#include "lengths.h"

#include <ctype.h>
#include <lfft/lfft.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST = 4096 }; /* that the buffers hold at every stride */

const size_t headline_lengths[] = {12, 16, 20, 28, 32, 36, 44, 52, 60, 64, 0};

static size_t chosen[LONGEST + 1];

/* Returns 0, and stays put, at anything but a length. */
static size_t read_length(const char **text) {
    char *end = NULL;
    const size_t n = isdigit((unsigned char)**text) ? strtoul(*text, &end, 10) : 0;
    if (n < 2 || n > LONGEST) {
        return 0;
    }
    *text = end;
    return n;
}

static bool read_range(const char **text, bool wanted[LONGEST + 1]) {
    const size_t first = read_length(text);
    size_t last = first;
    if (**text == '-') {
        ++*text;
        last = read_length(text);
    }
    bool any = false;
    for (size_t n = first; first && n <= last; n++) {
        if (first == last || lfft_next_length(n) == n) {
            wanted[n] = any = true;
        }
    }
    return any && (**text == ',' || **text == '\0');
}

bool lengths_choose(const char *list) {
    bool wanted[LONGEST + 1] = {false};
    const char *text = list;
    do {
        if (!read_range(&text, wanted)) {
            (void)fprintf(stderr,
                          "lfft-bench: '%s' is not a list of lengths from 2 to %d, such as "
                          "64,128,200-300\n",
                          list, LONGEST);
            return false;
        }
    } while (*text++);
    size_t count = 0;
    for (size_t n = 2; n <= LONGEST; n++) {
        if (wanted[n]) {
            chosen[count++] = n;
        }
    }
    chosen[count] = 0;
    return true;
}

const size_t *lengths_or(const size_t *usual) {
    return chosen[0] ? chosen : usual;
}

bool has_direct_form(size_t n) {
    return n <= 64 && n % 4 == 0;
}
