/* The lengths that a table is run at. Each list ends with 0. */
#ifndef BENCH_LENGTHS_H
#define BENCH_LENGTHS_H

#include <stdbool.h>
#include <stddef.h>

#define LENGTHS(...) ((const size_t[]){__VA_ARGS__, 0})

/* N = 12, 16, 20, 28, 32, 36, 44, 52, 60 and 64. */
extern const size_t headline_lengths[];

/* Gives every table the lengths of a list such as "64,128,200-300", in place of its own. A range
 * means the fast lengths in it. Prints why it fails. */
bool lengths_choose(const char *list);

/* The user's choice if there is one, and otherwise `usual`. */
const size_t *lengths_or(const size_t *usual);

/* Whether the paper's single-level form covers n. */
bool has_direct_form(size_t n);

#endif
