/* Prints a hash of one back end's output for each spec. The vector back ends promise the same
 * bits, so CI compares what native and emulated builds print. */
#include "transform/harness/batch.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static lfft_isa chosen;

static uint64_t hash(signals output) {
    rng mixer = {0};
    for (size_t i = 0; i < output.count * output.width; i++) {
        uint64_t bits;
        memcpy(&bits, &output.values[i], sizeof bits);
        mixer.state = rng_next(&mixer) ^ bits;
    }
    return rng_next(&mixer);
}

/* Emulators are slow, so a long length gets one kind and precision, taken in turn. */
static bool is_included(const lfft_spec *spec) {
    return spec->n <= 2 * SHORT_LENGTH || spec->n % 17 % 8 == 2 * spec->kind + spec->precision;
}

static void print_digest(const lfft_spec *spec, rng *random) {
    if (spec->isa != chosen || !is_included(spec)) {
        return;
    }
    lfft_spec scaled = *spec;
    scaled.scale = rng_one_in(random, 4) ? 1 / (double)spec->n : 0;
    signals input = random_input(spec, spec->n <= SHORT_LENGTH ? 17 : 1, random);
    signals output = transform_rows(&scaled, input);
    printf("n %zu kind %d precision %d algorithm %d: %016" PRIx64 "\n", spec->n, spec->kind,
           spec->precision, spec->algorithm, hash(output));
    free(input.values);
    free(output.values);
}

static void print_real_to_real(const lfft_spec *spec, rng *random) {
    for (lfft_kind kind = LFFT_DCT1; spec->kind == LFFT_R2C && kind <= LFFT_DHT; kind++) {
        if (spec->algorithm == LFFT_ALGORITHM_AUTO &&
            (kind == LFFT_DCT2 || kind == LFFT_DCT3 || (spec->n + kind) % 5 == 0)) {
            lfft_spec other = *spec;
            other.kind = kind;
            print_digest(&other, random);
        }
    }
}

int main(int argc, char **argv) {
    for (lfft_isa isa = LFFT_ISA_SCALAR; argc == 2 && isa <= LFFT_ISA_NEON; isa++) {
        if (strcmp(argv[1], lfft_isa_name(isa)) == 0 && lfft_isa_available(isa)) {
            chosen = isa;
            for_each_spec(2, SWEPT_LENGTH, print_digest);
            for_each_spec(2, 2 * SHORT_LENGTH, print_real_to_real);
            static const size_t others[] = {179, 181, 227, 289, 3 * 211, 8192, 36864, 19683};
            for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
                for_each_spec(others[i], others[i], print_digest);
            }
            return 0;
        }
    }
    fputs("usage: digest BACK_END, which this build and this CPU must have\n", stderr);
    return 2;
}
