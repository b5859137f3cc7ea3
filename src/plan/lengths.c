#include "plan/lengths.h"

#include "kernels/kernel.h"

enum { LARGEST_PRIME = 13 };

lfft_status lfft_length_check(size_t n) {
    if (n < 2 || n > LFFT_MAX_LENGTH) {
        return LFFT_ERROR_LENGTH_RANGE;
    }
    for (size_t factor = 2; factor <= LARGEST_PRIME; factor++) {
        while (n % factor == 0) {
            n /= factor;
        }
    }
    return n == 1 ? LFFT_OK : LFFT_ERROR_LENGTH_FACTOR;
}

size_t lfft_next_length(size_t n) {
    while (n <= LFFT_MAX_LENGTH && lfft_length_check(n) != LFFT_OK) {
        n++;
    }
    return n <= LFFT_MAX_LENGTH ? n : 0;
}

bool lfft_length_is_direct(size_t n) {
    return n % 4 == 0 && n <= LFFT_KERNEL_MAX_LENGTH;
}
