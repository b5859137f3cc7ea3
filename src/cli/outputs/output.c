#include "outputs/output.h"

#include "support/message.h"
#include "support/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot_write(const output *out) {
    return fail("cannot write %s: %s", out->name, strerror(errno));
}

static bool is_file(const input *in, const struct stat *status) {
    return in->name && in->id.device == status->st_dev && in->id.inode == status->st_ino;
}

static bool check_not_input(const output *out, const struct stat *status, const recording *source) {
    bool is_input = source && S_ISREG(status->st_mode) &&
                    (is_file(&source->data, status) || is_file(&source->metadata, status));
    return !is_input ||
           fail("%s is the input, which is never overwritten; name another output", out->name);
}

static mode_t default_permissions(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static bool open_temporary(output *out, mode_t permissions) {
    const char *name = base_name(out->target);
    char *path = format_text("%.*s.lfft-part-XXXXXX", (int)(name - out->target), out->target);
    out->descriptor = mkstemp(path);
    if (out->descriptor < 0) {
        cannot_write(out);
        free(path);
        return false;
    }
    out->temporary = path;
    out->seekable = true;
    remove_at_exit(path);
    (void)fchmod(out->descriptor, permissions); /* fails harmlessly on a FAT memory card */
    return true;
}

bool output_open(output *out, const char *path, const recording *source) {
    bool standard = strcmp(path, "-") == 0;
    *out = (output){.name = standard ? "standard output" : path, .descriptor = -1};
    struct stat status;
    if ((standard ? fstat(STDOUT_FILENO, &status) : stat(path, &status)) != 0) {
        if (standard || errno != ENOENT) {
            return cannot_write(out);
        }
        out->target = format_text("%s", path);
        return open_temporary(out, default_permissions());
    }
    if (!check_not_input(out, &status, source)) {
        return false;
    }
    if (standard || !S_ISREG(status.st_mode)) {
        out->descriptor = standard ? dup(STDOUT_FILENO) : open(path, O_WRONLY);
        if (out->descriptor < 0) {
            return cannot_write(out);
        }
        out->seekable = !standard && lseek(out->descriptor, 0, SEEK_CUR) >= 0;
        return true;
    }
    out->target = realpath(path, NULL);
    if (!out->target || access(path, W_OK) != 0) {
        return cannot_write(out);
    }
    return open_temporary(out, status.st_mode & 0777);
}

bool output_write(output *out, const void *bytes, size_t size) {
    if (!out->seekable && out->position != out->written) {
        return fail("cannot write %s: this result needs a file, not a pipe", out->name);
    }
    int64_t offset = out->seekable ? (int64_t)out->position : -1;
    bool ok = out->write_shared
                  ? out->write_shared(out, bytes, size)
                  : write_fully(out->descriptor, offset, bytes, size) || cannot_write(out);
    out->position += size;
    out->written += size;
    return ok;
}

bool output_write_buffer(output *out, buffer *gathered) {
    buffer_close(gathered);
    bool ok = output_write(out, gathered->bytes, gathered->size);
    free(gathered->bytes);
    return ok;
}

bool output_sync(output *out) {
    /* A full disk may show only here, on network file systems above all. */
    return !out->temporary || fsync(out->descriptor) == 0 || errno == EINVAL || cannot_write(out);
}

static void forget_temporary(output *out) {
    cancel_removal(out->temporary);
    free(out->temporary);
    out->temporary = NULL;
}

bool output_commit(output *out) {
    if (!out->temporary) {
        return true;
    }
    if (!output_sync(out) || rename(out->temporary, out->target) != 0) {
        return cannot_write(out);
    }
    forget_temporary(out);
    return true;
}

void output_close(output *out) {
    if (out->name && out->descriptor >= 0) {
        close(out->descriptor);
    }
    if (out->temporary) {
        unlink(out->temporary);
        forget_temporary(out);
    }
    free(out->target);
    *out = (output){0};
}
