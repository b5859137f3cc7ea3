#include "machine/claims.h"

/* A part is cut into at most this many pieces of whole grains. */
enum { PIECES = 32, BACK = PIECES + 1 };

static size_t parts_for(int workers) {
    return workers < LFFT_MAX_PARTS ? (size_t)workers : LFFT_MAX_PARTS;
}

void lfft_claims_init(lfft_claims *claims, int team, size_t count, size_t first, size_t grain) {
    claims->count = count;
    claims->first = first;
    claims->grain = grain;
    claims->grains = (count - first - 1) / grain + 1;
    for (size_t part = 0; part < parts_for(team); part++) {
        atomic_init(&claims->parts[part].taken, 0);
    }
}

lfft_claimant lfft_claimant_of(int worker, int workers) {
    const size_t parts = parts_for(workers);
    return (lfft_claimant){.parts = parts, .own = (size_t)worker * parts / (size_t)workers};
}

/* Where share `index` starts, when `total` is divided into even shares. */
static size_t share_start(size_t index, size_t shares, size_t total) {
    const size_t spare = total % shares;
    return total / shares * index + (index < spare ? index : spare);
}

static size_t grain_start(const lfft_claims *claims, size_t grain) {
    return grain == 0                ? 0
           : grain == claims->grains ? claims->count
                                     : claims->first + grain * claims->grain;
}

typedef struct {
    unsigned begin, end;
} piece_range;

/* Takes a quarter of what is left, which makes few ranges and leaves helpers enough. The range is
 * empty if nothing is left. Only the count is shared here: the team's closing barrier publishes the
 * results. */
static piece_range take(atomic_uint *taken, unsigned pieces, bool is_owner) {
    unsigned seen = atomic_load_explicit(taken, memory_order_relaxed);
    for (;;) {
        const unsigned front = seen % BACK, back = pieces - seen / BACK;
        const unsigned size = (back - front + 3) / 4;
        if (size == 0 ||
            atomic_compare_exchange_weak_explicit(taken, &seen, seen + size * (is_owner ? 1 : BACK),
                                                  memory_order_relaxed, memory_order_relaxed)) {
            return is_owner ? (piece_range){front, front + size} : (piece_range){back - size, back};
        }
    }
}

bool lfft_claim(lfft_claims *claims, lfft_claimant *claimant) {
    for (; claimant->visited < claimant->parts; claimant->visited++) {
        const size_t part = (claimant->own + claimant->visited) % claimant->parts;
        const size_t start = share_start(part, claimant->parts, claims->grains);
        const size_t grains = share_start(part + 1, claimant->parts, claims->grains) - start;
        const unsigned pieces = grains < PIECES ? (unsigned)grains : PIECES;
        const piece_range got = take(&claims->parts[part].taken, pieces, claimant->visited == 0);
        if (got.begin < got.end) {
            claimant->begin = grain_start(claims, start + share_start(got.begin, pieces, grains));
            claimant->end = grain_start(claims, start + share_start(got.end, pieces, grains));
            return true;
        }
    }
    return false;
}
