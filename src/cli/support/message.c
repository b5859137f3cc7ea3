#include "support/message.h"

#include "support/memory.h"
#include "support/text.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { MESSAGE_BYTES = 8192 };
static const double PROGRESS_DELAY = 0.5;
static const double PROGRESS_INTERVAL = 0.2;

static char error_text[MESSAGE_BYTES];
static atomic_int recorded_status;
static bool silent;
static atomic_bool progress_visible;

static void print_line(const char *speaker, const char *kind, char *text) {
    make_printable(text);
    flockfile(stderr);
    clear_progress();
    fprintf(stderr, "%s: %s%s\n", speaker, kind, text);
    funlockfile(stderr);
}

void record_error(int status, const char *format, ...) {
    int none = 0;
    if (!atomic_compare_exchange_strong(&recorded_status, &none, status)) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error_text, sizeof error_text, format, arguments);
    va_end(arguments);
}

int error_status(void) {
    return recorded_status;
}

void print_error(const char *speaker) {
    print_line(speaker, "", error_text);
    if (recorded_status == EXIT_BAD_USAGE) {
        fputs("Try 'lfft --help'.\n", stderr);
    }
}

_Noreturn void out_of_memory(void) {
    fputs("lfft: out of memory\n", stderr);
    exit(EXIT_BAD_INPUT);
}

void remark(const char *kind, const char *format, ...) {
    char text[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!silent) {
        print_line("lfft", kind, text);
    }
}

void show_progress(double done, double total) {
    static double due;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (due == 0) {
        due = now + PROGRESS_DELAY;
    }
    if (silent || now < due) {
        return;
    }
    due = now + PROGRESS_INTERVAL;
    if (!isatty(STDERR_FILENO)) {
        return;
    }
    flockfile(stderr);
    progress_visible = true;
    if (total > 0) {
        fprintf(stderr, "\r%3.0f%% done\033[K", 100 * done / total);
    } else {
        fprintf(stderr, "\r%.1f million samples read\033[K", done / 1e6);
    }
    funlockfile(stderr);
}

void clear_progress(void) {
    if (atomic_exchange(&progress_visible, false)) {
        fputs("\r\033[K", stderr);
    }
}

void silence_remarks(void) {
    silent = true;
}
