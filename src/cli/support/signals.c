#include "support/signals.h"

#include "support/memory.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

/* The demo's pair of files is the most that is ever open. */
static _Atomic(const char *) unfinished[2];
static atomic_bool interrupt_ends_input;
static atomic_bool interrupted;

void remove_unfinished_files(void) {
    for (size_t i = 0; i < LENGTH_OF(unfinished); i++) {
        const char *path = unfinished[i];
        if (path) {
            unlink(path);
        }
    }
}

static void on_signal(int number) {
    if (number == SIGINT && interrupt_ends_input && !interrupted) {
        interrupted = true;
        return;
    }
    remove_unfinished_files();
    signal(number, SIG_DFL);
    raise(number);
}

void signals_install(void) {
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU};
    /* Without SA_RESTART, so that a read from a quiet pipe returns. */
    const struct sigaction action = {.sa_handler = on_signal};
    for (size_t i = 0; i < LENGTH_OF(fatal); i++) {
        struct sigaction inherited;
        if (sigaction(fatal[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN) {
            sigaction(fatal[i], &action, NULL);
        }
    }
    /* A limit on file size then shows as a failed write, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    atexit(remove_unfinished_files);
}

static void replace_entry(const char *old, const char *new) {
    for (size_t i = 0; i < LENGTH_OF(unfinished); i++) {
        if (unfinished[i] == old) {
            unfinished[i] = new;
            return;
        }
    }
}

void remove_at_exit(const char *path) {
    replace_entry(NULL, path);
}

void cancel_removal(const char *path) {
    replace_entry(path, NULL);
}

void let_interrupt_end_input(void) {
    interrupt_ends_input = true;
}

bool input_interrupted(void) {
    return interrupted;
}
