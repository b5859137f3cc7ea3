/* Prints the table of docs/accuracy.md: lfft's measured error beside FFTW's. With --all, it has
 * every supported length, which takes minutes. */
#include "transform/harness/batch.h"
#include "transform/harness/exact.h"
#include "transform/harness/fftw_peer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Frees the output. */
static void print_error_of(const lfft_spec *spec, signals input, signals output) {
    error_summary error = exact_error(spec, input, output);
    printf(" %.2f (%.2f) |", error.rms / unit_roundoff(spec), error.worst / unit_roundoff(spec));
    free(output.values);
}

static void print_row(size_t n) {
    lfft_spec spec = {.n = n};
    printf("| %zu | %.2f |", n, accuracy_bound(&spec) / unit_roundoff(&spec));
    for (spec.precision = LFFT_F32; spec.precision <= LFFT_F64; spec.precision++) {
        rng random = rng_stream(n);
        signals input = random_input(&spec, n <= SHORT_LENGTH ? 1000 : 16384 / n, &random);
        print_error_of(&spec, input, transform_rows(&spec, input));
        if (has_direct_form(n)) {
            lfft_spec direct = spec;
            direct.algorithm = LFFT_ALGORITHM_DIRECT;
            print_error_of(&spec, input, transform_rows(&direct, input));
        } else {
            printf(" |");
        }
        print_error_of(&spec, input, peer_transform(&spec, spec.precision, input));
        free(input.values);
    }
    printf("\n");
}

static bool is_listed(size_t n) {
    return n <= SHORT_LENGTH || (n <= 240 && n % 12 == 0) || (n & (n - 1)) == 0 || n == 1200 ||
           n == 2197 || n == 4095;
}

int main(int argc, char **argv) {
    bool all = argc == 2 && strcmp(argv[1], "--all") == 0;
    if (argc > 1 && !all) {
        fputs("usage: error_table [--all]\n", stderr);
        return 2;
    }
    puts("| N | Bound | float | float, direct | float, FFTW | double | double, direct "
         "| double, FFTW |\n|--:|--:|--:|--:|--:|--:|--:|--:|");
    for (size_t n = 2; n <= LFFT_MAX_LENGTH; n++) {
        if (is_supported_length(n) && (all || is_listed(n))) {
            print_row(n);
        }
    }
    return 0;
}
