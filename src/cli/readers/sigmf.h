/* SigMF: sigmf_pair.c and sigmf_archive.c find the two files, and sigmf.c interprets them. */
#ifndef CLI_SIGMF_H
#define CLI_SIGMF_H

#include "readers/recording.h"

#define SIGMF_META ".sigmf-meta"
#define SIGMF_DATA ".sigmf-data"

/* A new string: `path` without the extension of either file of a pair. */
char *sigmf_stem(const char *path);

/* Whether `path` is either file of a pair, or their stem. */
bool sigmf_names_pair(const char *path);
bool sigmf_read_pair(recording *rec, const reading *request);

/* Where a recording is kept. */
typedef struct sigmf_store {
    input *metadata;
    extent metadata_extent;
    const char *stem; /* the metadata's path without its extension */
    /* Finds the samples in rec->data, opening it if need be. The file's path is `stem` exactly,
     * then `suffix` in any letter case. */
    bool (*find_dataset)(recording *rec, const char *stem, const char *suffix, extent *dataset);
    bool (*has_dataset)(recording *rec, const char *stem, const char *suffix);
} sigmf_store;

bool sigmf_read(recording *rec, const reading *request, const sigmf_store *store);

/* Whether `name` is `stem` exactly, then `suffix` in any letter case. */
bool sigmf_name_matches(const char *name, const char *stem, const char *suffix);

#endif
