#include "support/random.h"

#include <stdlib.h>

uint64_t rng_seed(void) {
    const char *text = getenv("LFFT_TEST_SEED");
    return text ? strtoull(text, NULL, 0) : 1;
}

rng rng_stream(uint64_t stream) {
    rng seeded = {rng_seed()};
    rng mixed = {rng_next(&seeded) ^ stream};
    return (rng){rng_next(&mixed)};
}
