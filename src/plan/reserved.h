/* The room that a public spec keeps for later fields. */
#ifndef LFFT_PLAN_RESERVED_H
#define LFFT_PLAN_RESERVED_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline bool lfft_reserved_is_used(const uint64_t *reserved, size_t bytes) {
    uint64_t bits = 0;
    for (size_t i = 0; i < bytes / sizeof *reserved; i++) {
        bits |= reserved[i];
    }
    return bits != 0;
}

#endif
