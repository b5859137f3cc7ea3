#include "transform/harness/signals.h"

#include "support/test.h"

#include <string.h>

signals zero_signals(const lfft_spec *spec, side which, size_t count) {
    size_t width = side_width(spec, which);
    return (signals){count, width, must_allocate(count * width, sizeof(double))};
}

signals random_input(const lfft_spec *spec, size_t count, rng *random) {
    signals input = zero_signals(spec, INPUT, count);
    for (size_t i = 0; i < count * input.width; i++) {
        double value = rng_uniform(random);
        input.values[i] = spec->precision == LFFT_F32 ? (float)value : value;
    }
    return input;
}

static uint64_t bits_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

bool same_bits(signals actual, signals expected) {
    assert_int_equal(actual.count * actual.width, expected.count * expected.width);
    for (size_t i = 0; i < actual.count * actual.width; i++) {
        if (bits_of(actual.values[i]) != bits_of(expected.values[i])) {
            print_error("scalar %zu of signal %zu is %a, not %a\n", i % actual.width,
                        i / actual.width, actual.values[i], expected.values[i]);
            return false;
        }
    }
    return true;
}
