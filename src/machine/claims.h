/* Deals a batch's items to a team as it asks for them. A worker first works through a contiguous
 * part of its own, which is the same at each call and so may still be in its cache. Then it takes
 * from the far ends of the others' parts, so that a late or slow worker costs little. */
#ifndef LFFT_MACHINE_CLAIMS_H
#define LFFT_MACHINE_CLAIMS_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* The claims lie on the caller's stack, so the workers of a larger team share parts. */
enum { LFFT_MAX_PARTS = 64 };

typedef struct {
    size_t count, first, grain, grains;
    struct {
        /* The pieces gone from a part's front, and above them those gone from its back. */
        _Alignas(64) atomic_uint taken;
    } parts[LFFT_MAX_PARTS];
} lfft_claims;

/* Ranges will cover [0, count) and meet at `first + i * grain`, where first < count. At most `team`
 * workers will claim them. */
void lfft_claims_init(lfft_claims *claims, int team, size_t count, size_t first, size_t grain);

/* One worker's way through the parts. */
typedef struct {
    size_t parts, own, visited;
    size_t begin, end; /* the range that it has claimed */
} lfft_claimant;

lfft_claimant lfft_claimant_of(int worker, int workers);

/* Claims another range, which is not empty. False once every item is someone's. */
bool lfft_claim(lfft_claims *claims, lfft_claimant *claimant);

#endif
