#include "outputs/output.h"

#include "support/message.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_file(const input *in, const struct stat *status) {
    return in->name && in->id.device == status->st_dev && in->id.inode == status->st_ino;
}

static bool refuse_input(const char *name) {
    return fail("%s is the input, which is never overwritten; name another output", name);
}

bool output_spares(const char *path, const input *other) {
    struct stat status;
    return stat(path, &status) != 0 || !S_ISREG(status.st_mode) || !is_file(other, &status) ||
           refuse_input(path);
}

static bool check_not_input(const output *out, const struct stat *status, const recording *source) {
    bool is_input = source && S_ISREG(status->st_mode) &&
                    (is_file(&source->data, status) || is_file(&source->metadata, status) ||
                     is_file(&source->settings, status));
    return !is_input || refuse_input(out->name);
}

static bool open_draft(output *out, bool exists) {
    bool ok = draft_open(&out->draft, out->name, exists);
    out->descriptor = out->draft.descriptor;
    out->seekable = true;
    return ok;
}

bool output_open(output *out, const char *path, const recording *source) {
    bool standard = strcmp(path, "-") == 0;
    *out = (output){.name = standard ? "standard output" : path, .descriptor = -1};
    struct stat status;
    if ((standard ? fstat(STDOUT_FILENO, &status) : stat(path, &status)) != 0) {
        if (standard || errno != ENOENT) {
            return cannot_write(out->name);
        }
        return open_draft(out, false);
    }
    if (!check_not_input(out, &status, source)) {
        return false;
    }
    if (standard || !S_ISREG(status.st_mode)) {
        out->descriptor = standard ? dup(STDOUT_FILENO) : open(path, O_WRONLY);
        if (out->descriptor < 0) {
            return cannot_write(out->name);
        }
        out->seekable = !standard && lseek(out->descriptor, 0, SEEK_CUR) >= 0;
        return true;
    }
    return open_draft(out, true);
}

bool output_write(output *out, const void *bytes, size_t size) {
    if (!out->seekable && out->position != out->written) {
        return fail("cannot write %s: this result needs a file, not a pipe", out->name);
    }
    int64_t offset = out->seekable ? (int64_t)out->position : -1;
    bool ok = out->write_shared
                  ? out->write_shared(out, bytes, size)
                  : write_fully(out->descriptor, offset, bytes, size) || cannot_write(out->name);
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
    return !is_drafted(out) || sync_file(out->descriptor) || cannot_write(out->name);
}

bool output_commit(output *out) {
    return !is_drafted(out) || (output_sync(out) && draft_publish(&out->draft, out->name));
}

void output_close(output *out) {
    if (out->name && !is_drafted(out) && out->descriptor >= 0) {
        close(out->descriptor);
    }
    draft_close(&out->draft);
    *out = (output){0};
}
