#include "outputs/attributes.h"

#include "support/memory.h"

#include <errno.h>
#include <linux/limits.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

/* Writing to a file would drop or renew these. */
static bool depends_on_contents(const char *name) {
    return strcmp(name, "security.capability") == 0 || strcmp(name, "security.ima") == 0 ||
           strcmp(name, "security.evm") == 0;
}

static bool copy_extended_attributes(int from, int to) {
    /* The folder's default ACL may have given the new file one that the old lacks. */
    (void)fremovexattr(to, "system.posix_acl_access");
    char *names = allocate(XATTR_LIST_MAX + XATTR_SIZE_MAX, 1);
    char *value = names + XATTR_LIST_MAX;
    ssize_t listed = flistxattr(from, names, XATTR_LIST_MAX);
    bool ok = listed >= 0 || errno == ENOTSUP;
    for (const char *name = names; ok && name - names < listed; name += strlen(name) + 1) {
        ssize_t size = fgetxattr(from, name, value, XATTR_SIZE_MAX);
        ok = depends_on_contents(name) || (size >= 0 && fsetxattr(to, name, value, size, 0) == 0);
    }
    free(names);
    return ok;
}

/* Only what differs is set, since a FAT memory card refuses any change. */
bool copy_attributes(int from, int to) {
    struct stat old;
    struct stat made;
    if (fstat(from, &old) != 0 || fstat(to, &made) != 0) {
        return false;
    }
    bool same_owner = old.st_uid == made.st_uid && old.st_gid == made.st_gid;
    mode_t mode = old.st_mode & ACCESSPERMS;
    return (same_owner || fchown(to, old.st_uid, old.st_gid) == 0) &&
           copy_extended_attributes(from, to) &&
           (mode == (made.st_mode & ACCESSPERMS) || fchmod(to, mode) == 0);
}
