#include "spectrum/stored.h"

#include "support/test.h"

#include <math.h>

static double store(char *place, size_t bytes, bool is_unsigned, double zero_level, double value) {
    if (bytes == sizeof(double)) {
        return *(double *)place = value;
    }
    if (bytes == sizeof(float)) {
        return *(float *)place = (float)value;
    }
    if (bytes == sizeof(int16_t)) {
        return (*(int16_t *)place = (int16_t)floor(value * 32768)) / 32768.0;
    }
    return is_unsigned
               ? ((*(uint8_t *)place = (uint8_t)floor(value * 128 + 128)) - zero_level) / 128
               : (*(int8_t *)place = (int8_t)floor(value * 128)) / 128.0;
}

stored stored_noise(lfft_sample_type type, double zero_level, size_t samples, rng *random) {
    static const size_t shapes[][2] = {
        [LFFT_SAMPLE_CF32] = {2, 4}, [LFFT_SAMPLE_CI16] = {2, 2}, [LFFT_SAMPLE_CI8] = {2, 1},
        [LFFT_SAMPLE_CU8] = {2, 1},  [LFFT_SAMPLE_RF32] = {1, 4}, [LFFT_SAMPLE_RI16] = {1, 2},
        [LFFT_SAMPLE_CF64] = {2, 8}, [LFFT_SAMPLE_RF64] = {1, 8}};
    const size_t parts = shapes[type][0], bytes = shapes[type][1];
    const stored made = {
        guarded_create(samples * parts * bytes, rng_one_in(random, 2) ? GUARD_END : GUARD_START, 0),
        parts, parts * bytes, must_allocate(samples * parts, sizeof(double))};
    for (size_t i = 0; i < samples * parts; i++) {
        made.values[i] = store(made.memory.data + i * bytes, bytes, type == LFFT_SAMPLE_CU8,
                               zero_level != 0 ? zero_level : 127.5, rng_uniform(random));
    }
    guarded_make_read_only(&made.memory);
    return made;
}

void stored_destroy(stored *samples) {
    guarded_destroy(&samples->memory);
    free(samples->values);
}

lfft_isa random_isa(rng *random) {
    lfft_isa choices[LFFT_ISA_NEON] = {LFFT_ISA_SCALAR};
    size_t count = 1;
    for (lfft_isa isa = LFFT_ISA_SCALAR + 1; isa <= LFFT_ISA_NEON; isa++) {
        choices[count] = isa;
        count += lfft_isa_available(isa);
    }
    return choices[rng_below(random, count)];
}
