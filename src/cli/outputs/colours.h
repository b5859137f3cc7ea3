#ifndef CLI_COLOURS_H
#define CLI_COLOURS_H

#include <stdint.h>

/* 0xRRGGBB, from dark violet at 0 through blue and green to yellow at 1. Perceived lightness rises
 * evenly, so equal steps in dB look equal, in grey or with colour blindness too. */
uint32_t map_colour(double shade);

#endif
