/* A file that grows under a hidden name, and then takes its real one. The outcome is that of
 * opening the real name and writing to it, except that it comes whole or not at all. */
#ifndef CLI_DRAFT_H
#define CLI_DRAFT_H

#include <stdbool.h>

typedef struct draft {
    char *target;      /* the real name, past any symbolic links; NULL while closed */
    char *folder_path; /* where the draft grows */
    int folder;
    char name[sizeof ".lfft-part-0123456789abcdef"];
    int descriptor;
    int old_file; /* the one to be replaced, or -1 */
    bool renamable;
    bool unfinished; /* draft_close removes it */
} draft;

/* `exists` says that `path` leads to a regular file. Call draft_close whatever the result. */
bool draft_open(draft *d, const char *path, bool exists);

/* `path` is for messages. The bytes must already be on the disk. */
bool draft_publish(draft *d, const char *path);
void draft_close(draft *d);

#endif
