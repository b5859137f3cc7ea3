#include "algorithm/methods.h"

#include "algorithm/lengths.h"
#include "kernels/real_to_real.h"
#include "layout/layout.h"

/* A longer complex signal, with its tile and twiddles, outgrows the second-level cache. This
 * decides the bits, so it is the same on every CPU. */
enum { LONGEST_STAGED_BYTES = 256 * 1024 };

/* A real signal's columns are quickest with a generated kernel, if there is a vector of them and
 * their bins fill most of one. Returns 0 if there is no such side. */
static int real_side(int n) {
    enum { SHORTEST = 7, FEWEST_COLUMNS = 8, LONGEST_SIGNAL = 32768 };
    int side = LFFT_KERNEL_MAX_SMALL;
    while (side >= SHORTEST && (n % side != 0 || n / side < FEWEST_COLUMNS)) {
        side--;
    }
    return side >= SHORTEST && n <= LONGEST_SIGNAL ? side : 0;
}

/* A prime beyond the generated kernels has a side to itself, unless that leaves the other too long.
 * Otherwise the sides are as equal as can be. */
static int first_side(const lfft_dft *dft, int n, int largest_prime) {
    enum { LONGEST_BESIDE_PRIME = 1024 };
    if (largest_prime > LFFT_LARGEST_FAST_PRIME && n / largest_prime <= LONGEST_BESIDE_PRIME) {
        return n / largest_prime;
    }
    if (lfft_is_odd_real(dft) && real_side(n) != 0) {
        return real_side(n);
    }
    int side = 2;
    for (int divisor = 2; divisor <= n / divisor; divisor++) {
        side = n % divisor == 0 ? divisor : side;
    }
    return side;
}

static bool is_long(const lfft_dft *dft, int n) {
    return 2 * dft->real_bytes * n > LONGEST_STAGED_BYTES;
}

/* A shorter row stays in the first-level cache together with a tile. One that is not whole lines
 * gains only where no tile would do. */
static bool suits_depth_first(const lfft_dft *dft, int n, int largest_prime) {
    enum { SHORTEST_BYTES = 16000 };
    const size_t bytes = 2 * dft->real_bytes * n;
    return !lfft_is_odd_real(dft) && largest_prime <= LFFT_LARGEST_FAST_PRIME &&
           (bytes % LFFT_LINE_BYTES == 0 ? bytes >= SHORTEST_BYTES : is_long(dft, n));
}

/* A tile's last radix can be longer. Where that makes two passes do, columns gain more than rows
 * would depth first, except at the longest such length. */
static lfft_radices depth_radices(const lfft_dft *dft, int n, int longest) {
    const int pair = 2 * (int)dft->real_bytes;
    const lfft_radices deep = lfft_choose_depth_radices(
        (lfft_long_row){n, pair, LFFT_LINE_BYTES / pair, longest, is_long(dft, n)});
    if (deep.count == 2 || n >= LFFT_KERNEL_MAX_TWIDDLED * LFFT_KERNEL_MAX_LENGTH) {
        return deep;
    }
    const lfft_radices tiled = lfft_choose_radices(n, dft->real_bytes, longest);
    return tiled.count == 2 ? tiled : deep;
}

/* Stages are complex, and end with at most one loop. */
static bool suits_stages(const lfft_dft *dft, int n, int largest_prime) {
    return !lfft_is_odd_real(dft) && !is_long(dft, n) &&
           (largest_prime <= LFFT_LARGEST_FAST_PRIME ||
            (lfft_length_has_loop(largest_prime, false) &&
             lfft_largest_prime(n / largest_prime) <= LFFT_LARGEST_FAST_PRIME));
}

static bool is_whole(int n, bool real) {
    return lfft_length_has_kernel(n) || lfft_length_has_loop(n, real);
}

bool lfft_is_packed(int n) {
    return n % 2 == 0 && !is_whole(n, true);
}

static void choose_method(lfft_dft *dft, bool is_scalar) {
    const bool real = dft->kind != LFFT_KERNEL_C2C, whole = is_whole(dft->n, real);
    dft->packed = real && lfft_is_packed(dft->n);
    const int n = dft->packed ? dft->n / 2 : dft->n;
    const int largest_prime = lfft_largest_prime(n);
    const int longest = is_scalar ? LFFT_KERNEL_MAX_SMALL : LFFT_KERNEL_MAX_LENGTH;
    if (suits_depth_first(dft, n, largest_prime)) {
        dft->method = is_long(dft, n) ? LFFT_BY_DEPTH : LFFT_BY_STAGES;
        dft->radices = depth_radices(dft, n, longest);
    } else if (!whole && suits_stages(dft, n, largest_prime)) {
        dft->method = LFFT_BY_STAGES;
        dft->radices = lfft_choose_radices(n, dft->real_bytes, longest);
    } else if (whole || largest_prime == n) {
        dft->method = whole ? LFFT_BY_KERNEL : LFFT_BY_RADER;
        dft->radices = (lfft_radices){.n = n, .count = 1, .at = {n}};
    } else {
        const int side = first_side(dft, n, largest_prime);
        dft->method = LFFT_BY_MATRIX;
        dft->radices = (lfft_radices){.n = n, .count = 2, .at = {side, n / side}};
    }
}

static lfft_dft choose_real_to_real(const lfft_spec *spec) {
    const int n = (int)spec->n;
    const lfft_kernel_kind kind = (lfft_kernel_kind)(LFFT_KERNEL_DCT1 + (spec->kind - LFFT_DCT1));
    return (lfft_dft){.n = n,
                      .kind = kind,
                      .real_bytes = lfft_real_bytes(spec->precision),
                      .method = lfft_real_to_real_has_kernel(kind, n) ? LFFT_BY_KERNEL
                                                                      : LFFT_BY_REORDERING,
                      .radices = {.n = n, .count = 1, .at = {n}}};
}

lfft_dft lfft_choose_dft(const lfft_spec *spec) {
    if (lfft_is_real_to_real(spec->kind)) {
        return choose_real_to_real(spec);
    }
    lfft_dft dft = {.n = (int)spec->n,
                    .kind = spec->kind == LFFT_R2C   ? LFFT_KERNEL_R2C
                            : spec->kind == LFFT_C2R ? LFFT_KERNEL_C2R
                                                     : LFFT_KERNEL_C2C,
                    .direct = spec->algorithm == LFFT_ALGORITHM_DIRECT,
                    .backward = spec->kind == LFFT_C2C_BACKWARD || spec->kind == LFFT_C2R,
                    .real_bytes = lfft_real_bytes(spec->precision)};
    choose_method(&dft, spec->isa == LFFT_ISA_SCALAR);
    return dft;
}

/* A real signal's columns have half the bins, and so leave half the work. c2r retraces r2c. */
lfft_columns lfft_matrix_columns(const lfft_dft *dft, bool second) {
    const ptrdiff_t n1 = dft->radices.at[0], n2 = dft->radices.at[1];
    const lfft_kind kind = dft->backward ? LFFT_C2C_BACKWARD : LFFT_C2C_FORWARD;
    if (!lfft_is_odd_real(dft)) {
        return second ? (lfft_columns){kind, n2, n2, n1} : (lfft_columns){kind, n1, n1, n2};
    }
    return second == dft->backward
               ? (lfft_columns){dft->backward ? LFFT_C2R : LFFT_R2C, n1, n1 / 2 + 1, n2}
               : (lfft_columns){kind, n2, n2, n1 / 2 + 1};
}
