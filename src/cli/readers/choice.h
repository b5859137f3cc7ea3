/* Picks the one recording or array that is meant, among the things that a file holds. */
#ifndef CLI_CHOICE_H
#define CLI_CHOICE_H

#include <stdbool.h>
#include <stddef.h>

enum { LISTED_NAMES = 8, LISTED_NAME_BYTES = 200 };

typedef struct choice {
    const char *noun;   /* such as "recording" */
    const char *option; /* that names one */
    const char *wanted; /* its value, or NULL */
    size_t offers;
    size_t matches;
    size_t likely_matches;
    char names[LISTED_NAMES * (LISTED_NAME_BYTES + 3) + sizeof " ..."];
} choice;

/* Whether this is the best so far. A name may be given without its folders. Where none is given,
 * one `likely` offer wins over any number of others. */
bool choice_offer(choice *among, const char *name, bool likely);

/* Fails, with the names to pick from, unless just one offer will do. */
bool choice_settle(const choice *among, const char *file);

#endif
