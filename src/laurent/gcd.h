#ifndef LFFT_LAURENT_GCD_H
#define LFFT_LAURENT_GCD_H

#include <stdlib.h>

/* Never negative, and laurent_gcd(0, a) is |a|. */
static inline int laurent_gcd(int a, int b) {
    while (b != 0) {
        int rest = a % b;
        a = b;
        b = rest;
    }
    return abs(a);
}

#endif
