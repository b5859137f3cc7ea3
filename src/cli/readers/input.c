#include "readers/input.h"

#include "support/memory.h"
#include "support/message.h"
#include "support/signals.h"
#include "support/text.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { COPY_BYTES = 1 << 16, PIPE_BYTES = 1 << 20 };

static input new_input(const char *name) {
    return (input){.name = format_text("%s", name),
                   .descriptor = -1,
                   .stored = UNKNOWN_SIZE,
                   .size = UNKNOWN_SIZE,
                   .history = allocate(PIPE_HISTORY, 1),
                   .room = PIPE_HISTORY};
}

bool input_open(input *in, const char *path) {
    bool standard = strcmp(path, "-") == 0;
    *in = new_input(standard ? "standard input" : path);
    in->descriptor = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    struct stat status;
    if (in->descriptor < 0 || fstat(in->descriptor, &status) != 0) {
        return fail("cannot open %s: %s", in->name, strerror(errno));
    }
    if (S_ISDIR(status.st_mode)) {
        return fail("%s is a directory, not a recording", in->name);
    }
    if (isatty(in->descriptor)) {
        return fail("%s is a terminal: pipe samples into it, or name a file", in->name);
    }
    in->id = (file_id){status.st_dev, status.st_ino};
    in->seekable = S_ISREG(status.st_mode) && lseek(in->descriptor, 0, SEEK_CUR) == 0;
    in->size = in->seekable ? (uint64_t)status.st_size : UNKNOWN_SIZE;
    in->is_live = !in->seekable;
#ifdef F_SETPIPE_SZ
    /* Longer reads are analysed faster, and a live receiver gets more slack. Optional. */
    (void)fcntl(in->descriptor, F_SETPIPE_SZ, PIPE_BYTES);
#endif
    return true;
}

bool input_duplicate(input *copy, const input *in) {
    *copy = new_input(in->name);
    copy->id = in->id;
    copy->stored = in->stored;
    input_substitute(copy, dup(in->descriptor), in->size);
    return copy->descriptor >= 0 || fail("cannot open %s: %s", in->name, strerror(errno));
}

void input_from_stream(input *in, const input *origin, byte_stream *stream) {
    *in = new_input(origin->name);
    in->id = origin->id;
    in->is_live = origin->is_live;
    in->stream = stream;
}

static void release_source(input *in) {
    if (in->stream) {
        in->stream->close(in->stream);
    } else if (in->name && in->descriptor >= 0) {
        close(in->descriptor);
    }
    in->stream = NULL;
}

void input_substitute(input *in, int descriptor, uint64_t size) {
    release_source(in);
    in->descriptor = descriptor;
    in->seekable = true;
    in->is_live = in->is_followed = false;
    in->size = size;
}

void input_close(input *in) {
    release_source(in);
    free(in->name);
    free(in->history);
    free(in->head);
    in->name = NULL;
    in->history = in->head = NULL;
}

static bool read_once(input *in, uint64_t offset, void *bytes, size_t size, size_t *got) {
    *got = 0;
    if (in->stream) {
        bool ok = input_interrupted() || in->stream->read(in->stream, bytes, size, got);
        in->stored = in->stream->stored;
        return ok;
    }
    while (in->seekable || wait_for_input(in->descriptor)) {
        ssize_t count = in->seekable ? pread(in->descriptor, bytes, size, (off_t)offset)
                                     : read(in->descriptor, bytes, size);
        if (count >= 0) {
            *got = count;
            break;
        }
        if (errno != EINTR && (in->seekable || errno != EAGAIN)) {
            return fail("cannot read %s: %s", in->name, strerror(errno));
        }
    }
    return true;
}

static bool advance_pipe(input *in, uint8_t *bytes, size_t size, size_t *got) {
    if (!read_once(in, 0, bytes, size, got)) {
        return false;
    }
    size_t fresh = smaller(*got, PIPE_HISTORY);
    size_t old = smaller(in->kept, PIPE_HISTORY - fresh);
    memmove(in->history, in->history + in->kept - old, old);
    memcpy(in->history + old, bytes + *got - fresh, fresh);
    in->kept = old + fresh;
    in->position += *got;
    return true;
}

static bool read_pipe(input *in, uint64_t offset, void *bytes, size_t size, size_t *got) {
    if (offset < in->head_size) {
        *got = smaller(size, in->head_size - offset);
        memcpy(bytes, in->head + offset, *got);
        return true;
    }
    if (offset < in->position) {
        uint64_t back = in->position - offset;
        if (back > in->kept) {
            return fail("cannot go back in %s: save it to a file first", in->name);
        }
        *got = smaller(size, back);
        memcpy(bytes, in->history + in->kept - back, *got);
        return true;
    }
    while (in->position < offset) {
        uint8_t skipped[COPY_BYTES];
        if (!advance_pipe(in, skipped, smaller(sizeof skipped, offset - in->position), got)) {
            return false;
        }
        if (*got == 0) {
            return true;
        }
    }
    return advance_pipe(in, bytes, size, got);
}

bool input_read_some(input *in, uint64_t offset, void *bytes, size_t size, size_t *got) {
    bool visible;
    *got = 0;
    if ((in->keeps || in->is_followed) && !input_look_ahead(in, offset + size, &visible)) {
        return false;
    }
    if (offset >= in->size) {
        return true;
    }
    return in->seekable ? read_once(in, offset, bytes, size, got)
                        : read_pipe(in, offset, bytes, size, got);
}

bool input_read(input *in, uint64_t offset, void *bytes, size_t size, size_t *got) {
    *got = 0;
    for (size_t step = 1; step > 0 && *got < size; *got += step) {
        if (!input_read_some(in, offset + *got, (uint8_t *)bytes + *got, size - *got, &step)) {
            return false;
        }
    }
    return true;
}

bool input_look_ahead(input *in, uint64_t end, bool *visible) {
    size_t most = PIPE_HISTORY + (in->is_followed ? FOLLOWED_BYTES : LOOK_AHEAD_BYTES);
    *visible = in->seekable || end <= in->position + (larger(most, in->kept) - in->kept);
    if (in->seekable || !*visible || in->position >= smaller(end, in->size)) {
        return true;
    }
    size_t needed = in->kept + (end - in->position);
    if (needed > in->room) {
        in->room = smaller(2 * needed, most);
        in->history = reallocate(in->history, in->room);
    }
    while (in->position < smaller(end, in->size)) {
        size_t got;
        if (!read_once(in, 0, in->history + in->kept, end - in->position, &got)) {
            return false;
        }
        in->kept += got;
        in->position += got;
        in->size = got == 0 ? in->position : in->size;
    }
    return true;
}

void input_forget(input *in, uint64_t offset, size_t spared) {
    size_t staying = in->position - smaller(offset, in->position);
    /* Waiting until half can go keeps the moves short. */
    if (offset < spared || staying > in->kept / 2) {
        return;
    }
    if (!in->head) {
        in->head = memcpy(allocate(spared, 1), in->history, spared);
        in->head_size = spared;
    }
    memmove(in->history, in->history + in->kept - staying, staying);
    in->kept = staying;
}

bool input_ends_in_zeros(input *in, uint64_t offset, bool *zeros) {
    uint8_t bytes[4096];
    *zeros = true;
    for (size_t got = 1; *zeros && got > 0; offset += got) {
        bool visible;
        if (!input_look_ahead(in, offset + sizeof bytes, &visible) ||
            (visible && !input_read(in, offset, bytes, sizeof bytes, &got))) {
            return false;
        }
        if (!visible) {
            return fail("%s goes on past its length with more zeros than a pipe can look beyond: "
                        "--ignore-length reads them as samples, and --trust-length leaves them out",
                        in->name);
        }
        *zeros = got == 0 || (bytes[0] == 0 && memcmp(bytes, bytes + 1, got - 1) == 0);
    }
    return true;
}

bool input_drain(input *in) {
    uint8_t bytes[COPY_BYTES];
    bool ok = true;
    for (size_t got = 1; ok && in->stream && got > 0;) {
        ok = advance_pipe(in, bytes, sizeof bytes, &got);
    }
    return ok;
}

bool input_read_part(input *in, uint64_t offset, void *bytes, size_t size, const char *part) {
    size_t got;
    return input_read(in, offset, bytes, size, &got) &&
           (got == size || fail("%s ends inside %s", in->name, part));
}

bool input_read_text(input *in, size_t most_mib, char **text) {
    static const char mark[] = "\uFEFF";
    size_t most = most_mib << 20;
    size_t room = smaller(in->size, most) + 1;
    size_t size;
    *text = allocate(room + 1, 1);
    if (!input_read(in, 0, *text, room, &size)) {
        return false;
    }
    if (size > most) {
        return fail("%s is too long for such text: the limit is %zu MiB", in->name, most_mib);
    }
    if (strlen(*text) < size) {
        return fail("%s is not text in UTF-8; if it is UTF-16 (\"Unicode\"), save it as UTF-8",
                    in->name);
    }
    if (strncmp(*text, mark, strlen(mark)) == 0) {
        memmove(*text, *text + strlen(mark), size + 1 - strlen(mark));
    }
    make_valid(*text);
    return true;
}

static bool copy_to(input *in, int descriptor, uint64_t *size) {
    uint8_t bytes[COPY_BYTES];
    *size = 0;
    for (size_t got = 1; got > 0; *size += got) {
        if (!input_read_some(in, *size, bytes, sizeof bytes, &got)) {
            return false;
        }
        if (!write_fully(descriptor, (int64_t)*size, bytes, got)) {
            return fail("cannot copy %s to a scratch file: %s", in->name, strerror(errno));
        }
    }
    return true;
}

bool input_make_seekable(input *in) {
    if (in->seekable) {
        return true;
    }
    int scratch;
    if (!open_scratch_file(&scratch)) {
        return false;
    }
    uint64_t size;
    in->is_followed = false;
    bool ok = copy_to(in, scratch, &size);
    input_substitute(in, scratch, size);
    return ok;
}
