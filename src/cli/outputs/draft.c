#include "outputs/draft.h"

#include "outputs/attributes.h"
#include "support/files.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/signals.h"
#include "support/text.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, COPY_BYTES = 1 << 20 };

/* The name that opening `path` would reach, even if nothing has that name yet. */
static char *follow_links(const char *path) {
    char *name = format_text("%s", path);
    for (int i = 0; i < MAX_LINKS; i++) {
        char link[PATH_MAX];
        int length = (int)readlink(name, link, sizeof link);
        if (length <= 0) {
            break;
        }
        int folder_length = link[0] == '/' ? 0 : (int)(base_name(name) - name);
        char *next = format_text("%.*s%.*s", folder_length, name, length, link);
        free(name);
        name = next;
    }
    return name;
}

static void close_folder(draft *d) {
    if (d->folder >= 0) {
        close(d->folder);
    }
    free(d->folder_path);
}

/* Takes over `folder_path`. Sets errno on failure. */
static bool create_in(draft *d, char *folder_path) {
    close_folder(d);
    d->folder_path = folder_path;
    d->folder = open(folder_path, O_PATH | O_DIRECTORY);
    uint64_t tag;
    if (d->folder < 0 || getentropy(&tag, sizeof tag) != 0) {
        return false;
    }
    snprintf(d->name, sizeof d->name, ".lfft-part-%016" PRIx64, tag);
    /* The kernel applies the umask or the default ACL. A replacement is private until it is done.
     */
    mode_t mode = d->old_file < 0 ? 0666 : 0600;
    signals_hold();
    d->descriptor = openat(d->folder, d->name, O_RDWR | O_CREAT | O_EXCL, mode);
    d->unfinished = d->descriptor >= 0;
    if (d->unfinished) {
        remove_at_exit(d->folder, d->name);
    }
    signals_release();
    return d->unfinished;
}

bool draft_open(draft *d, const char *path, bool exists) {
    *d = (draft){.target = follow_links(path), .folder = -1, .descriptor = -1, .old_file = -1};
    /* With O_CREAT, the kernel's rule on others' files in sticky folders applies. */
    if (exists && (d->old_file = open(path, O_WRONLY | O_CREAT, 0666)) < 0) {
        return cannot_write(path);
    }
    /* A link in /proc can lead to a file that has no name. */
    bool nameless = exists && access(d->target, F_OK) != 0;
    int folder_length = (int)(base_name(d->target) - d->target);
    d->renamable = !nameless && create_in(d, format_text("%.*s.", folder_length, d->target));
    if (d->renamable) {
        return true;
    }
    /* A file can be writable in a folder that is not. */
    bool folder_closed = errno == EACCES || errno == EPERM || errno == EROFS;
    if (!nameless && !(exists && folder_closed)) {
        return cannot_write(path);
    }
    return create_in(d, format_text("%s", scratch_folder())) ||
           fail("cannot make a scratch file in %s: %s", d->folder_path, strerror(errno));
}

static void keep(draft *d) {
    cancel_removal(d->folder);
    d->unfinished = false;
}

static bool take_name(draft *d) {
    if (renameat(d->folder, d->name, d->folder, base_name(d->target)) != 0) {
        return false;
    }
    keep(d);
    return true;
}

/* Makes the new name survive a power cut. A folder that cannot be read cannot be synced. */
static bool sync_folder(const draft *d) {
    int folder = openat(d->folder, ".", O_RDONLY);
    if (folder < 0) {
        return errno == EACCES;
    }
    bool ok = sync_file(folder);
    close(folder);
    return ok;
}

/* A new file cannot stand in for one that has another name, or whose owner it cannot be given. */
static bool can_stand_in(const draft *d) {
    struct stat old;
    return d->renamable && fstat(d->old_file, &old) == 0 && old.st_nlink <= 1 &&
           copy_attributes(d->old_file, d->descriptor);
}

static bool copy_bytes(int from, int to, off_t size) {
    char *bytes = allocate(COPY_BYTES, 1);
    bool ok = true;
    for (off_t done = 0, got = 0; ok && done < size; done += got) {
        got = pread(from, bytes, COPY_BYTES, done);
        ok = got > 0 && write_fully(to, done, bytes, got);
    }
    free(bytes);
    return ok && ftruncate(to, size) == 0 && sync_file(to);
}

/* The space is reserved first, so that a full disk shows while the old file is still whole. */
static bool overwrite_old_file(draft *d, const char *path) {
    off_t size = lseek(d->descriptor, 0, SEEK_END);
    if (fallocate(d->old_file, FALLOC_FL_KEEP_SIZE, 0, size) != 0 &&
        (errno == ENOSPC || errno == EDQUOT)) {
        return cannot_write(path);
    }
    signals_hold();
    bool ok = copy_bytes(d->descriptor, d->old_file, size) ||
              fail("cannot write %s: %s; the whole result is in %s/%s", path, strerror(errno),
                   d->folder_path, d->name);
    if (!ok) {
        keep(d);
    }
    signals_release();
    return ok;
}

bool draft_publish(draft *d, const char *path) {
    bool is_new = d->old_file < 0;
    if ((is_new || can_stand_in(d)) && take_name(d)) {
        return sync_folder(d) || cannot_write(path);
    }
    return is_new ? cannot_write(path) : overwrite_old_file(d, path);
}

void draft_close(draft *d) {
    if (!d->target) {
        return;
    }
    if (d->descriptor >= 0) {
        close(d->descriptor);
    }
    if (d->old_file >= 0) {
        close(d->old_file);
    }
    if (d->unfinished) {
        unlinkat(d->folder, d->name, 0);
        cancel_removal(d->folder);
    }
    close_folder(d);
    free(d->target);
    *d = (draft){0};
}
