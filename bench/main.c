#include "cases.h"
#include "context.h"

#include <getopt.h>
#include <stdio.h>
#include <string.h>

enum { KEEP_GOING = -1 };

static const struct {
    const char *name;
    void (*add_cases)(void);
    const char *summary;
} suites[] = {
    {"headline", suite_headline, "complex float rows and columns in cache (the default)"},
    {"cache", suite_cache, "16 lengths, c2c and r2c, each layout and precision, 256 KiB"},
    {"shapes", suite_shapes, "in L1, columns 4096 bytes apart, and 12 transforms a call"},
    {"memory", suite_memory, "complex float rows and columns, 256 MiB"},
    {"twins", suite_twins, "backward, c2r, in place and malloc's alignment, against forward"},
    {"backends", suite_backends, "each back end, the direct form, and the FMA rate"},
    {"lengths", suite_lengths, "nine lengths from 72 to 1024, 80 transforms a call"},
    {"batches", suite_batches, "1 to 80 transforms a call"},
    {"range", suite_range, "every supported length, 80 transforms a call"},
    {"grid", suite_grid, "a 36x48x60 grid, against a 3-D plan"},
    {"threads", suite_threads, "two threads, and automatic threading at each batch size"},
    {"spectrum", suite_spectrum, "ci16 to mean power, against a chain of VOLK and a peer"},
    {"planning", suite_planning, "the time to make and destroy a plan"},
    {"accuracy", suite_accuracy, "the error at every length, against a long-double DFT"},
};

static const char *const mode_names[] = {
    [MODE_FULL] = "full", [MODE_QUICK] = "quick", [MODE_CHECK] = "check"};

typedef struct options {
    bool chosen[COUNT_OF(suites)];
    const char *peers[MAX_PEERS - 1];
    int peer_count;
    const char *filter;
    const char *json_path;
    const char *wisdom_directory;
    run_mode mode;
} options;

static void print_usage(void) {
    printf("Usage: lfft-bench [OPTION]... [SUITE]...\n"
           "Races lfft against FFTW and other peers. A ratio above 1 means that lfft is ahead.\n\n"
           "  --peer NAME=PATH  also race a folder's libfftw3f.so and libfftw3.so, or one\n"
           "                    library with both precisions, such as libmkl_rt.so\n"
           "  --filter REGEX    only the cases whose SUITE/TABLE/N/BATCH/ matches\n"
           "  --json FILE       write the results, for bench/report\n"
           "  --wisdom FOLDER   keep FFTW's plans there from one run to the next\n"
           "  --quick           fewer rounds and less planning, for tuning\n"
           "  --check           only check that the results agree\n\n"
           "Suites:\n");
    for (size_t i = 0; i < COUNT_OF(suites); i++) {
        printf("  %-9s %s\n", suites[i].name, suites[i].summary);
    }
    printf("  all       all but the headline, whose cases are part of cache\n\n"
           "Example: lfft-bench cache --quick --filter 'r2c-rows-f32/(60|64)/'\n");
}

static bool choose_suite(options *o, const char *name) {
    bool known = false;
    for (size_t i = 0; i < COUNT_OF(suites); i++) {
        if (strcmp(name, suites[i].name) == 0 || (i > 0 && strcmp(name, "all") == 0)) {
            o->chosen[i] = known = true;
        }
    }
    return known;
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
        {"peer", required_argument, NULL, 'p'}, {"filter", required_argument, NULL, 'f'},
        {"json", required_argument, NULL, 'j'}, {"wisdom", required_argument, NULL, 'w'},
        {"quick", no_argument, NULL, 'q'},      {"check", no_argument, NULL, 'c'},
        {"help", no_argument, NULL, 'h'},       {NULL, 0, NULL, 0},
    };
    for (int letter; (letter = getopt_long(argc, argv, "h", known, NULL)) != -1;) {
        const int status = take_option(o, letter);
        if (status != KEEP_GOING) {
            return status;
        }
    }
    o->chosen[0] = optind == argc;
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
    cases_set_mode(o->mode);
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
    options o = {.filter = "."};
    int status = parse_arguments(&o, argc, argv);
    if (status != KEEP_GOING) {
        return status;
    }
    if (!peers_load(o.peers, o.peer_count)) {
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
