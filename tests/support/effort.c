#include "support/effort.h"

#include <stdlib.h>

static size_t percentage(void) {
    const char *text = getenv("LFFT_TEST_EFFORT");
    size_t value = text ? strtoul(text, NULL, 10) : 0;
    return value ? value : 100;
}

size_t effort_scaled(size_t cases) {
    return (cases * percentage() + 99) / 100;
}

bool effort_includes(rng *random) {
    return rng_below(random, 100) < percentage();
}
