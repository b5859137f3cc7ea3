#include "cases.h"
#include "context.h"

#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { KEEP_GOING = -1 };

static const char headline_filter[] = "cache/(rows|columns)/";

static const struct {
    const char *name;
    void (*add_cases)(void);
    const char *summary;
} suites[] = {
    {"cache", suite_cache, "N = 12 to 64 in each layout, kind and precision, on 256 KiB"},
    {"few", suite_few, "1, 2, 3, 5 and 12 rows a call, and one strided signal"},
    {"long", suite_long, "N = 72 to 4096: one row, 80 rows and 80 columns"},
    {"any", suite_any, "80 columns with large prime factors"},
    {"powers", suite_powers, "one row of 512 to 2^20 in each kind and precision"},
    {"smooth", suite_smooth, "other lengths of that range: one row, and 16 rows"},
    {"apart", suite_apart, "columns 4096 and 8192 bytes apart"},
    {"memory", suite_memory, "rows from main memory, 256 MiB"},
    {"range", suite_range, "80 rows at other lengths from 2 to 3072"},
    {"grid", suite_grid, "a 36x48x60 grid, against a 3-D plan"},
    {"cubes", suite_cubes, "cubes of 20 to 128 in double: c2c, r2c and c2r"},
    {"cosines", suite_cosines, "the real-to-real kinds: rows, columns, one row and square blocks"},
    {"spectrum", suite_spectrum, "ci16 to mean power, against a chain of VOLK and a peer"},
    {"cross", suite_cross, "cross-spectra of 2 and 8 channels, against their mean spectra"},
    {"channels", suite_channels, "a channelizer, against liquid-dsp and such a chain"},
    {"radar", suite_radar, "range-Doppler maps, against such a chain"},
    {"targets", suite_targets, "samples to detections with angles, beside the map alone"},
    {"scale", suite_scale, "a scaled inverse against an unscaled one"},
    {"twins", suite_variations, "backward, in place and malloc's alignment, against forward"},
    {"forms", suite_forms, "the direct form and each back end, against the default"},
    {"planning", suite_planning, "the time to make and destroy a plan"},
    {"threads", suite_threads, "two threads against one, also just after a stall"},
    {"tool", suite_tool, "lfft spectrum on 1 GB of cu8, at N = 1024 against N = 64"},
    {"accuracy", suite_accuracy, "the error, against a long-double DFT"},
};

static const char *const mode_names[] = {
    [MODE_FULL] = "full", [MODE_QUICK] = "quick", [MODE_CHECK] = "check"};

typedef struct options {
    bool chosen[COUNT_OF(suites)];
    const char *peers[MAX_PEERS - 1];
    int peer_count;
    const char *baseline_path;
    double patient_seconds;
    const char *filter;
    const char *json_path;
    const char *wisdom_directory;
    run_mode mode;
} options;

static void print_usage(void) {
    printf("Usage: lfft-bench [OPTION]... [SUITE]...\n"
           "Races lfft against FFTW and other peers. A ratio above 1 means that lfft is ahead.\n\n"
           "  --peer NAME=PATH    also race oneMKL's libmkl_rt.so, IPP's libipps.so,\n"
           "                      the build's libshim_ducc.so, or a folder's libfftw3f.so\n"
           "                      and libfftw3.so, or one such library with both precisions\n"
           "  --baseline PATH     also race another build's liblfft.so\n"
           "  --filter REGEX      only the cases whose SUITE/TABLE/N/BATCH/ matches\n"
           "  --lengths LIST      run each table at these lengths, such as 64,128,200-300\n"
           "  --json FILE         write the results, for bench/report\n"
           "  --wisdom FOLDER     keep FFTW's plans there from one run to the next\n"
           "  --patience SECONDS  FFTW_PATIENT's limit for a plan, after FFTW_MEASURE (0.3)\n"
           "  --quick             fewer and shorter rounds, for tuning\n"
           "  --check             only check that the results agree\n\n"
           "Suites:\n");
    for (size_t i = 0; i < COUNT_OF(suites); i++) {
        printf("  %-9s %s\n", suites[i].name, suites[i].summary);
    }
    printf("  all       every suite, which is also what a filter alone chooses from\n\n"
           "With no suite and no filter: complex float rows and columns in cache.\n"
           "Example: lfft-bench --quick --filter long/rows/ --lengths 256,1024\n");
}

static bool choose_suite(options *o, const char *name) {
    bool known = false;
    for (size_t i = 0; i < COUNT_OF(suites); i++) {
        if (strcmp(name, suites[i].name) == 0 || strcmp(name, "all") == 0) {
            o->chosen[i] = known = true;
        }
    }
    return known;
}

static int take_patience(options *o, const char *text) {
    char *end;
    o->patient_seconds = strtod(text, &end);
    if (end == text || *end || !isfinite(o->patient_seconds) || o->patient_seconds < 0) {
        (void)fprintf(stderr, "lfft-bench: '%s' is not a number of seconds\n", text);
        return EXIT_USAGE;
    }
    return KEEP_GOING;
}

/* Returns KEEP_GOING or an exit status. */
static int take_option(options *o, int letter) {
    switch (letter) {
    case 'p':
        if (o->peer_count == COUNT_OF(o->peers)) {
            (void)fprintf(stderr, "lfft-bench: at most %d peers can be added\n", o->peer_count);
            return EXIT_USAGE;
        }
        o->peers[o->peer_count++] = optarg;
        return KEEP_GOING;
    case 'b':
        o->baseline_path = optarg;
        return KEEP_GOING;
    case 'l':
        return lengths_choose(optarg) ? KEEP_GOING : EXIT_USAGE;
    case 't':
        return take_patience(o, optarg);
    case 'f':
        o->filter = optarg;
        return KEEP_GOING;
    case 'j':
        o->json_path = optarg;
        return KEEP_GOING;
    case 'w':
        o->wisdom_directory = optarg;
        return KEEP_GOING;
    case 'q':
    case 'c':
        o->mode = letter == 'q' ? MODE_QUICK : MODE_CHECK;
        return KEEP_GOING;
    case 'h':
        print_usage();
        return EXIT_OK;
    default:
        return EXIT_USAGE;
    }
}

static int parse_arguments(options *o, int argc, char **argv) {
    static const struct option known[] = {
        {"peer", required_argument, NULL, 'p'},
        {"filter", required_argument, NULL, 'f'},
        {"json", required_argument, NULL, 'j'},
        {"wisdom", required_argument, NULL, 'w'},
        {"quick", no_argument, NULL, 'q'},
        {"check", no_argument, NULL, 'c'},
        {"baseline", required_argument, NULL, 'b'},
        {"lengths", required_argument, NULL, 'l'},
        {"patience", required_argument, NULL, 't'},
        {"help", no_argument, NULL, 'h'},
        {NULL, 0, NULL, 0},
    };
    for (int letter; (letter = getopt_long(argc, argv, "h", known, NULL)) != -1;) {
        const int status = take_option(o, letter);
        if (status != KEEP_GOING) {
            return status;
        }
    }
    for (size_t i = 0; optind == argc && i < COUNT_OF(suites); i++) {
        o->chosen[i] = o->filter || suites[i].add_cases == suite_cache;
    }
    if (!o->filter) {
        o->filter = optind == argc ? headline_filter : ".";
    }
    for (int i = optind; i < argc; i++) {
        if (!choose_suite(o, argv[i])) {
            (void)fprintf(stderr, "lfft-bench: no suite is named '%s'; see --help\n", argv[i]);
            return EXIT_USAGE;
        }
    }
    return KEEP_GOING;
}

static int run(const options *o) {
    lfft_machine_info machine;
    const lfft_status machine_status = lfft_get_machine_info(&machine);
    if (machine_status != LFFT_OK) {
        (void)fprintf(stderr, "lfft-bench: %s\n", lfft_status_string(machine_status));
        return EXIT_FAILED;
    }
    describe_context(&machine, mode_names[o->mode]);
    cases_set_effort(o->mode, o->patient_seconds);
    for (size_t i = 0; i < COUNT_OF(suites); i++) {
        if (o->chosen[i]) {
            suites[i].add_cases();
        }
    }
    if (o->wisdom_directory) {
        peers_import_wisdom(o->wisdom_directory);
    }
    const int status = cases_run(o->filter, o->json_path);
    if (o->wisdom_directory && !peers_export_wisdom(o->wisdom_directory)) {
        (void)fprintf(stderr, "lfft-bench: cannot write wisdom in %s\n", o->wisdom_directory);
        return EXIT_FAILED;
    }
    return status;
}

int main(int argc, char **argv) {
    options o = {.patient_seconds = 0.3};
    int status = parse_arguments(&o, argc, argv);
    if (status != KEEP_GOING) {
        return status;
    }
    if ((o.baseline_path && !baseline_load(o.baseline_path)) ||
        !peers_load(o.peers, o.peer_count)) {
        return EXIT_FAILED;
    }
    if (buffers_create()) {
        status = run(&o);
    } else {
        (void)fprintf(stderr, "lfft-bench: no memory for the buffers\n");
        status = EXIT_FAILED;
    }
    buffers_destroy();
    return status;
}
