/* The room that a public spec keeps for later fields. */
#ifndef LFFT_PLAN_RESERVED_H
#define LFFT_PLAN_RESERVED_H

#include <stdbool.h>
#include <stddef.h>

static inline bool lfft_reserved_is_used(const void *reserved, size_t bytes) {
    unsigned char bits = 0;
    for (size_t i = 0; i < bytes; i++) {
        bits |= ((const unsigned char *)reserved)[i];
    }
    return bits != 0;
}

#endif
