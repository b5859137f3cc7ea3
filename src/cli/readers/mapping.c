#include "readers/mapping.h"

#include "support/memory.h"
#include "support/message.h"
#include "support/signals.h"
#include "support/text.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#ifndef XFS_SUPER_MAGIC /* the headers of an old kernel lack it */
#define XFS_SUPER_MAGIC 0x58465342
#endif

/* Linux fetches little more than this for one piece of advice. */
enum { ADVICE_BYTES = 256 << 10 };

static const char CUT_SHORT[] = "it was cut short, or its disk failed, while it was being read";

/* Over a network a page fault is slow, so there a thread reads instead. */
static bool is_local(const input *in) {
    static const uint32_t types[] = {EXT4_SUPER_MAGIC, XFS_SUPER_MAGIC, BTRFS_SUPER_MAGIC,
                                     F2FS_SUPER_MAGIC, TMPFS_MAGIC,     OVERLAYFS_SUPER_MAGIC};
    struct statfs system;
    if (fstatfs(in->descriptor, &system) != 0) {
        return false;
    }
    for (size_t i = 0; i < LENGTH_OF(types); i++) {
        if ((uint32_t)system.f_type == types[i]) {
            return true;
        }
    }
    return false;
}

static void prefetch_next_window(const mapping *map) {
    uint64_t end = smaller(map->rest.size, 2 * (uint64_t)WINDOW_BYTES);
    for (uint64_t at = WINDOW_BYTES; at < end; at += ADVICE_BYTES) {
        (void)posix_fadvise(map->in->descriptor, (off_t)(map->rest.offset + at),
                            (off_t)smaller(ADVICE_BYTES, end - at), POSIX_FADV_WILLNEED);
    }
}

/* A mapping starts at a page, which is this many bytes before the window. */
static size_t lead_bytes(const mapping *map) {
    return map->rest.offset % (uint64_t)sysconf(_SC_PAGESIZE);
}

static bool map_window(mapping *map) {
    map->size = lead_bytes(map) + smaller(map->rest.size, WINDOW_BYTES);
    void *pages = mmap(NULL, map->size, PROT_READ, MAP_SHARED, map->in->descriptor,
                       (off_t)(map->rest.offset - lead_bytes(map)));
    if (pages == MAP_FAILED) {
        return false;
    }
    map->pages = pages;
    char *message = format_text("lfft: cannot read %s: %s", map->in->name, CUT_SHORT);
    make_printable(message);
    explain_bus_errors(pages, map->size, message);
    free(message);
    prefetch_next_window(map);
    return true;
}

bool mapping_open(mapping *map, const input *in, extent run) {
    *map = (mapping){.in = in, .rest = run};
    return is_local(in) && map_window(map);
}

void mapping_close(mapping *map) {
    if (map->pages) {
        explain_bus_errors(NULL, 0, "");
        munmap(map->pages, map->size);
        map->pages = NULL;
    }
}

/* A page that was only partly cut off reads as zeros, with no signal. */
static bool is_whole(const mapping *map) {
    struct stat status;
    return fstat(map->in->descriptor, &status) == 0 &&
           (uint64_t)status.st_size >= map->rest.offset + map->rest.size;
}

bool mapping_next(mapping *map, const void **bytes, size_t *size) {
    if (!is_whole(map)) {
        return fail("cannot read %s: %s", map->in->name, CUT_SHORT);
    }
    *size = smaller(map->rest.size, WINDOW_BYTES);
    if (*size == 0) {
        return true;
    }
    if (map->handed_out) {
        mapping_close(map);
        if (!map_window(map)) {
            return fail("cannot read %s: %s", map->in->name, strerror(errno));
        }
    }
    map->handed_out = true;
    *bytes = (const uint8_t *)map->pages + lead_bytes(map);
    map->rest = (extent){map->rest.offset + *size, map->rest.size - *size};
    return true;
}
