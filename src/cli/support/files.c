#include "support/files.h"

#include "support/message.h"
#include "support/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *scratch_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : P_tmpdir;
}

bool open_scratch_file(int *descriptor) {
    const char *folder = scratch_folder();
    char *path = format_text("%s/lfft.XXXXXX", folder);
    *descriptor = mkstemp(path);
    bool ok = (*descriptor >= 0 && unlink(path) == 0) ||
              fail("cannot make a scratch file in %s: %s", folder, strerror(errno));
    free(path);
    return ok;
}

bool write_fully(int descriptor, int64_t offset, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const char *rest = (const char *)bytes + done;
        ssize_t written = offset < 0 ? write(descriptor, rest, size - done)
                                     : pwrite(descriptor, rest, size - done, offset + done);
        if (written < 0 && errno != EINTR) {
            return false;
        }
        done += written < 0 ? 0 : written;
    }
    return true;
}

bool sync_file(int descriptor) {
    return fsync(descriptor) == 0 || errno == EINVAL;
}

bool cannot_write(const char *name) {
    return fail("cannot write %s: %s", name, strerror(errno));
}
