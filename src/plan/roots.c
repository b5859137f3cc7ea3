#include "plan/roots.h"

#include <sleef.h>
#include <stdbool.h>

/* Folding the angle into the first octant in integers keeps the rounding of k/n from growing.
 * SLEEF's "cinz" functions give the same bits on every CPU. */
lfft_root lfft_root_of_unity(int k, int n) {
    int eighths = 8 * k;
    const bool lower = eighths > 4 * n;
    eighths = lower ? 8 * n - eighths : eighths;
    const bool left = eighths > 2 * n;
    eighths = left ? 4 * n - eighths : eighths;
    const bool steep = eighths > n;
    eighths = steep ? 2 * n - eighths : eighths;

    const double half_turns = eighths / (4.0 * n);
    const double small = Sleef_cinz_sincospid1_u05purec(half_turns).x;
    const double large = Sleef_cinz_sincospid1_u05purec(half_turns).y;
    const double cosine = steep ? small : large;
    const double sine = steep ? large : small;
    return (lfft_root){left ? -cosine : cosine, lower ? sine : -sine};
}

void lfft_root_store(void *table, size_t index, size_t real_bytes, lfft_root root) {
    if (real_bytes == sizeof(float)) {
        ((float *)table)[2 * index] = (float)root.re;
        ((float *)table)[2 * index + 1] = (float)root.im;
    } else {
        ((lfft_root *)table)[index] = root;
    }
}
