#include "plan/roots.h"

#include <sleef.h>
#include <stdbool.h>
#include <stdlib.h>

/* Folding the angle into the first octant in integers keeps the rounding of k/n from
 * growing. SLEEF's "cinz" functions give the same bits on every CPU. */
lfft_root lfft_root_of_unity(int k, int n) {
    const bool upper = 2 * k > n;
    int eighths = 8 * (upper ? n - k : k);
    const bool left = eighths > 2 * n;
    eighths = left ? 4 * n - eighths : eighths;
    const bool steep = eighths > n;
    eighths = steep ? 2 * n - eighths : eighths;

    const double half_turns = eighths / (4.0 * n);
    const double small = Sleef_cinz_sincospid1_u05purec(half_turns).x;
    const double large = Sleef_cinz_sincospid1_u05purec(half_turns).y;
    const double cosine = steep ? small : large;
    const double sine = steep ? large : small;
    return (lfft_root){left ? -cosine : cosine, upper ? sine : -sine};
}

/* Where an earlier root has the same angle in the first octant, it gives the same bits. */
lfft_root *lfft_roots_of_unity(int n) {
    lfft_root *roots = malloc((size_t)n * sizeof *roots);
    for (int k = 0; roots != NULL && k < n; k++) {
        if (2 * k > n) {
            roots[k] = (lfft_root){roots[n - k].re, -roots[n - k].im};
        } else if (4 * k > n && n % 2 == 0) {
            roots[k] = (lfft_root){-roots[n / 2 - k].re, roots[n / 2 - k].im};
        } else if (8 * k > n && n % 4 == 0) {
            roots[k] = (lfft_root){-roots[n / 4 - k].im, -roots[n / 4 - k].re};
        } else {
            roots[k] = lfft_root_of_unity(k, n);
        }
    }
    return roots;
}

void lfft_real_store(void *table, size_t index, size_t real_bytes, double value) {
    if (real_bytes == sizeof(float)) {
        ((float *)table)[index] = (float)value;
    } else {
        ((double *)table)[index] = value;
    }
}

void lfft_root_store(void *table, size_t index, size_t real_bytes, lfft_root root) {
    lfft_real_store(table, 2 * index, real_bytes, root.re);
    lfft_real_store(table, 2 * index + 1, real_bytes, root.im);
}
