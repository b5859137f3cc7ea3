#include "laurent/samples.h"

#include "laurent/echelon.h"

typedef struct {
    bool used[LAURENT_MAX_N];
    bool apart[LAURENT_MAX_N][LAURENT_MAX_N]; /* some pre-addition has one and not the other */
} usage;

static void note_pre_addition(usage *seen, const int *row, int n) {
    for (int a = 0; a < n; a++) {
        seen->used[a] |= row[a] != 0;
        for (int b = 0; b < n; b++) {
            seen->apart[a][b] |= (row[a] != 0) != (row[b] != 0);
        }
    }
}

void laurent_coupled_samples(const laurent_factors *factors, laurent_matrix *groups) {
    int n = factors->n;
    usage seen = {0};
    for (int t = 0; t < factors->term_count; t++) {
        laurent_matrix echelon = factors->terms[t].coupled;
        laurent_echelon(&echelon);
        for (int row = 0; row < echelon.rows; row++) {
            note_pre_addition(&seen, echelon.at[row], n);
        }
    }
    laurent_matrix_zero(groups, 0, n);
    for (int first = 0; first < n; first++) {
        if (!seen.used[first]) {
            continue;
        }
        for (int i = first; i < n; i++) {
            if (!seen.apart[first][i]) {
                groups->at[groups->rows][i] = 1;
                seen.used[i] = false;
            }
        }
        groups->rows++;
    }
}
