#include "laurent/classes.h"

int laurent_pair_count(int n) {
    return (n / 4 - 1) / 2;
}

bool laurent_is_unpaired(int n, int m) {
    return 8 * m == n;
}

int laurent_last_class(int n) {
    return n / 8;
}

int laurent_class_member(int n, int m, int t) {
    return (n + m + t * (n / 4)) % n;
}
