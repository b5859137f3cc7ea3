/* Compares readings of a capture by their maps. A wrong one splits each echo into ghosts, or smears
 * it, and so spreads the same power over more cells. */
#ifndef CLI_RADAR_GHOSTS_H
#define CLI_RADAR_GHOSTS_H

#include "radar/echoes.h"

enum { MOST_READINGS = 6 };

/* One way to read a capture's words. */
typedef struct order {
    size_t lanes; /* 1 for pairs, or for real samples as they lie */
    uint16_t flip;
    uint64_t lead; /* the values before the first frame */
} order;

void use_order(recording *rec, order chosen);

/* Among readings that take the same words in different ways. *best is `count` unless every other
 * is worse. */
bool find_fewest_ghosts(recording *rec, const chirp_layout *layout, const order *orders,
                        size_t count, size_t *best);

#endif
