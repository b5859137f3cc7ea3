#include "algorithm/lengths.h"

#include "kernels/kernel.h"
#include "kernels/primes.h"

lfft_status lfft_length_check(size_t n) {
    return n < 1 || n > LFFT_MAX_LENGTH ? LFFT_ERROR_LENGTH_RANGE : LFFT_OK;
}

lfft_status lfft_length_check_for(lfft_kind kind, size_t n) {
    return kind == LFFT_DCT1 && n == 1 ? LFFT_ERROR_LENGTH_DCT1 : lfft_length_check(n);
}

int lfft_largest_prime(int n) {
    for (int factor = 2; factor <= n / factor; factor++) {
        while (n % factor == 0 && n > factor) {
            n /= factor;
        }
    }
    return n;
}

static bool is_fast(size_t n) {
    for (size_t factor = 2; factor <= LFFT_LARGEST_FAST_PRIME; factor++) {
        while (n % factor == 0) {
            n /= factor;
        }
    }
    return n == 1;
}

size_t lfft_next_length(size_t n) {
    while (n <= LFFT_MAX_LENGTH && (n < 2 || !is_fast(n))) {
        n++;
    }
    return n <= LFFT_MAX_LENGTH ? n : 0;
}

bool lfft_length_is_direct(size_t n) {
    return n % 4 == 0 && n <= LFFT_KERNEL_MAX_LENGTH;
}

bool lfft_length_has_kernel(int n) {
    return n >= 2 && (n <= LFFT_KERNEL_MAX_SMALL || lfft_length_is_direct((size_t)n));
}

bool lfft_length_has_loop(int n, bool real) {
    enum { LONGEST_REAL_LOOP = 39 };
    return n % 2 != 0 && !lfft_length_has_kernel(n) && n <= LFFT_LONGEST_LOOP &&
           ((real && n <= LONGEST_REAL_LOOP) || lfft_largest_prime(n) == n);
}
