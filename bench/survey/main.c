/* lfft-survey: how an unchanged FFTW program fares on liblfft_fftw, over random calls. */
#include "duel.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_CALLS = 300, MOST_CALLS = 1000000 };

typedef struct {
    const char *name;
    int calls, losses;
    double log_sum, worst;
    char worst_call[CALL_TEXT_BYTES];
} tally;

enum { TINY, SHORT, LONG, REPLANNING, TALLIES };

static void count(tally *t, double ratio, const char *text) {
    if (t->calls++ == 0 || ratio < t->worst) {
        t->worst = ratio;
        memcpy(t->worst_call, text, sizeof t->worst_call);
    }
    t->losses += ratio < 1;
    t->log_sum += log(ratio);
}

static void print_table(const tally tallies[TALLIES]) {
    puts("\n| Work | Calls | Mean gain | Slower | At worst |\n|---|---:|---:|---:|---|");
    for (const tally *t = tallies; t < tallies + TALLIES; t++) {
        if (t->calls > 0) {
            printf("| %s | %d | %.2f× | %d | %.2f×: %s |\n", t->name, t->calls,
                   exp(t->log_sum / t->calls), t->losses, t->worst, t->worst_call);
        }
    }
}

static int fail(const char *subject, const char *fault) {
    (void)fprintf(stderr, "lfft-survey: %s: %s\n", subject, fault);
    return 1;
}

/* The libraries are by precision, with double first. */
static int survey(long calls, bool layouts, fft_library libraries[2][RIVALS]) {
    tally tallies[TALLIES] = {[TINY] = {.name = "Executing, under 100 ns on FFTW"},
                              [SHORT] = {.name = "Executing, up to 10 µs"},
                              [LONG] = {.name = "Executing, longer"},
                              [REPLANNING] = {.name = "Planning, executing and destroying"}};
    unsigned short state[3] = {12, 20, 64};
    for (long i = 0; i < calls; i++) {
        const call c = (layouts ? call_random_layout : call_random)(state);
        char text[CALL_TEXT_BYTES] = "";
        call_describe(&c, text);
        outcome o;
        const char *fault = duel(&c, libraries[c.single], &o);
        if (fault != NULL) {
            return fail(text, fault);
        }
        count(&tallies[(o.peer_seconds >= 100e-9) + (o.peer_seconds > 10e-6)], o.executing, text);
        count(&tallies[REPLANNING], o.replanning, text);
        if (o.executing < 1 || o.replanning < 1) {
            printf("%s: %.2f× executing (%.0f ns on FFTW), %.2f× with planning\n", text,
                   o.executing, o.peer_seconds * 1e9, o.replanning);
            (void)fflush(stdout); /* FFTW may plan the next call for minutes */
        }
    }
    print_table(tallies);
    return 0;
}

static int race_guru_calls(fft_library libraries[2][RIVALS]) {
    call c;
    char text[CALL_TEXT_BYTES];
    for (size_t number = 0; call_of_guru(number, &c, text); number++) {
        outcome o;
        const char *fault = duel(&c, libraries[c.single], &o);
        if (fault != NULL) {
            return fail(text, fault);
        }
        printf("%s: %.2f× (%.0f ns on FFTW)\n", text, o.executing, o.peer_seconds * 1e9);
    }
    return 0;
}

int main(int argc, char **argv) {
    const bool layouts = argc > 1 && strcmp(argv[1], "--layouts") == 0;
    const bool guru = argc > 1 && strcmp(argv[1], "--guru") == 0;
    argc -= layouts || guru;
    argv += layouts || guru;
    char *end = NULL;
    const long calls = argc > 1 ? strtol(argv[1], &end, 10) : DEFAULT_CALLS;
    if (argc == 3 || argc > 4 || calls < 1 || calls > MOST_CALLS || (end != NULL && *end != '\0')) {
        (void)fputs("Usage: lfft-survey [--layouts | --guru] [CALLS [LIBFFTW3 LIBFFTW3F]]\n"
                    "Races liblfft_fftw against the system's FFTW, or that one, on 1 to a million\n"
                    "random calls (300). It prints each that is slower, and then a table.\n"
                    "With --layouts, the calls are split, transpose a batch or have gaps.\n"
                    "With --guru, they are a fixed list of transpositions and unusual strides.\n",
                    stderr);
        return 2;
    }
    const char *paths[2][RIVALS] = {{argc > 2 ? argv[2] : SYSTEM_FFTW_F64, DROP_IN},
                                    {argc > 2 ? argv[3] : SYSTEM_FFTW_F32, DROP_IN}};
    fft_library libraries[2][RIVALS];
    for (int i = 0; i < 2 * RIVALS; i++) {
        const char *path = paths[i % 2][i / 2];
        const char *fault = library_load(&libraries[i % 2][i / 2], path, i % 2);
        if (fault != NULL) {
            return fail(path, fault);
        }
    }
    return guru ? race_guru_calls(libraries) : survey(calls, layouts, libraries);
}
