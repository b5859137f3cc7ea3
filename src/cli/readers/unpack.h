/* Compressed files, and the members of zip and tar archives, as inputs that are unpacked as they
 * are read. */
#ifndef CLI_UNPACK_H
#define CLI_UNPACK_H

#include "readers/recording.h"

/* Fails if so many stored bytes may not become so many unpacked ones. */
bool check_expansion(const char *name, uint64_t stored, uint64_t unpacked);

/* Turns a compressed input into what it holds. The second first unpacks a seekable one to its end,
 * to learn the size. */
bool unpack(input *in);
bool unpack_measured(input *in);

/* Makes an archive ready for the functions below. It stays compressed where it can. */
bool prepare_archive(input *archive);

typedef struct member {
    char *path;
    size_t index;
    extent where; /* its offset counts only if it lies in place */
    bool in_place;
    bool is_file; /* and no folder, link or sparse file */
} member;

typedef struct listing {
    member *members;
    size_t count;
} listing;

/* Call listing_free whatever the result. */
bool list_members(const input *archive, listing *list);
void listing_free(listing *list);

/* Call input_close whatever the result. */
bool open_member(input *out, const input *archive, const member *wanted);

/* macOS keeps each file's attributes in a twin named "._NAME". */
bool is_attribute_twin(const member *candidate);

#endif
