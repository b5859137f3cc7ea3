/* Step 1: the exponents of W = exp(-2*pi*j/n) fall into n/4 classes C_m, whose four powers of W
 * differ only by the free factors 1, -j, -1 and j. */
#ifndef LFFT_LAURENT_CLASSES_H
#define LFFT_LAURENT_CLASSES_H

#include <stdbool.h>

enum { LAURENT_CLASS_SIZE = 4 };

/* The classes m = 1 ... laurent_pair_count(n) each have a partner -m. */
int laurent_pair_count(int n);

/* Where 8 divides n there is one more class, m = n/8, which is its own partner. */
bool laurent_is_unpaired(int n, int m);

/* The classes are m = -laurent_pair_count(n) ... laurent_last_class(n). */
int laurent_last_class(int n);

/* Member t of C_m: the exponent l in [0, n) with W^l = (-j)^t * W^m. */
int laurent_class_member(int n, int m, int t);

#endif
