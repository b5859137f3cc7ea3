#include "codegen/sharing.h"

#include "codegen/support.h"

/* How many sums hold first - second (at 0) and first + second (at 1), for first < second. */
typedef struct {
    short of[SHARING_MAX_SYMBOLS][SHARING_MAX_SYMBOLS][2];
} pair_counts;

static int list_symbols(const sum_system *system, const signed_sum *sum, int *symbols) {
    int count = 0;
    for (int symbol = 0; symbol < system->symbol_count; symbol++) {
        if (sum->sign[symbol] != 0) {
            symbols[count++] = symbol;
        }
    }
    return count;
}

static void tally(pair_counts *counts, const sum_system *system, const signed_sum *sum, int step) {
    int symbols[SHARING_MAX_SYMBOLS];
    const int length = list_symbols(system, sum, symbols);
    for (int i = 0; i < length; i++) {
        for (int j = i + 1; j < length; j++) {
            short *count =
                &counts->of[symbols[i]][symbols[j]][sum->sign[symbols[i]] == sum->sign[symbols[j]]];
            *count = (short)(*count + step);
        }
    }
}

/* Finds the best pair that is in two sums or more. Counting the opposite sign too favours whole
 * butterflies, which retire both operands. */
static bool find_pair(const pair_counts *counts, const sum_system *system, shared_pair *best) {
    int best_score = 0;
    for (int s = 0; s < system->sum_count; s++) {
        const signed_sum *sum = &system->sums[s];
        int symbols[SHARING_MAX_SYMBOLS];
        const int length = list_symbols(system, sum, symbols);
        for (int i = 0; i < length; i++) {
            for (int j = i + 1; j < length; j++) {
                const bool plus = sum->sign[symbols[i]] == sum->sign[symbols[j]];
                const short *count = counts->of[symbols[i]][symbols[j]];
                const int score = 4 * count[plus] + 3 * count[!plus];
                if (count[plus] > 1 && score > best_score) {
                    best_score = score;
                    *best = (shared_pair){symbols[i], symbols[j], plus ? 1 : -1};
                }
            }
        }
    }
    return best_score > 0;
}

void share_pairs(sum_system *system) {
    pair_counts *counts = allocate(sizeof *counts);
    for (int s = 0; s < system->sum_count; s++) {
        tally(counts, system, &system->sums[s], 1);
    }
    shared_pair pair = {0};
    while (find_pair(counts, system, &pair)) {
        require(system->symbol_count < SHARING_MAX_SYMBOLS, "too many shared pairs");
        const int symbol = system->symbol_count++;
        system->pairs[symbol] = pair;
        for (int s = 0; s < system->sum_count; s++) {
            signed_sum *sum = &system->sums[s];
            if (sum->sign[pair.first] * sum->sign[pair.second] == pair.sign) {
                tally(counts, system, sum, -1);
                sum->sign[symbol] = sum->sign[pair.first];
                sum->sign[pair.first] = sum->sign[pair.second] = 0;
                tally(counts, system, sum, 1);
            }
        }
    }
    free(counts);
}
