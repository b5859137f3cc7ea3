#ifndef CLI_FILES_H
#define CLI_FILES_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

/* Names a file whatever the path to it. All zeros is no file. */
typedef struct file_id {
    dev_t device;
    ino_t inode;
} file_id;

/* TMPDIR, or the system's default. */
const char *scratch_folder(void);

/* Creates a file in that folder that vanishes when it is closed. */
bool open_scratch_file(int *descriptor);

/* Writes at `offset`, or at the file's own position if that is negative. Sets errno on failure. */
bool write_fully(int descriptor, int64_t offset, const void *bytes, size_t size);

/* Waits until a file or folder is on the disk, if its file system can tell. Sets errno likewise. */
bool sync_file(int descriptor);

/* Records errno as the cause, and returns false. */
bool cannot_write(const char *name);

#endif
