/* Shares the additions that several sums have in common. The paper leaves this open, and it decides
 * the speed: applied as dense matrices, the pre- and post-additions cost O(N^2). */
#ifndef LFFT_CODEGEN_SHARING_H
#define LFFT_CODEGEN_SHARING_H

enum { SHARING_MAX_SUMS = 256, SHARING_MAX_SYMBOLS = 1024 };

/* A signed sum of symbols: sign[symbol] is 0, 1 or -1. */
typedef struct {
    signed char sign[SHARING_MAX_SYMBOLS];
} signed_sum;

/* A new symbol, which stands for first + sign * second. */
typedef struct {
    int first, second, sign;
} shared_pair;

typedef struct {
    int sum_count;
    int symbol_count;
    signed_sum sums[SHARING_MAX_SUMS];
    shared_pair pairs[SHARING_MAX_SYMBOLS]; /* by symbol, for those that share_pairs adds */
} sum_system;

/* Replaces the commonest pair with a new symbol until no pair is in two sums. */
void share_pairs(sum_system *system);

#endif
