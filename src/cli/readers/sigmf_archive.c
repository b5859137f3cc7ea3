/* Nothing is extracted: libarchive says where each member lies, and it is read in place. */
#include "readers/reader.h"
#include "readers/sigmf.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/text.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>
#include <unistd.h>

enum { TAR_BLOCK = 512, LISTED_NAMES = 8 };

/* A member's path is `stem` then `suffix`; with no stem it is any metadata that `wanted` names. */
typedef struct search {
    const char *stem;
    const char *suffix;
    const char *wanted;
    FILE *listing; /* of all recordings, or NULL */
    size_t recordings;
    size_t matches;
    char *path; /* of the last match: in a tar, later members replace earlier ones */
    extent where;
    bool stored_plainly;
} search;

static bool matches(search *query, const char *path) {
    if (query->stem) {
        return sigmf_name_matches(path, query->stem, query->suffix);
    }
    /* macOS keeps each file's attributes in a twin named "._NAME". */
    if (!has_suffix(path, SIGMF_META) || strncmp(base_name(path), "._", 2) == 0) {
        return false;
    }
    if (query->recordings++ < LISTED_NAMES) {
        fprintf(query->listing, " '%.*s'", (int)(strlen(path) - strlen(SIGMF_META)), path);
    }
    return !query->wanted || sigmf_name_matches(path, query->wanted, SIGMF_META) ||
           sigmf_name_matches(base_name(path), query->wanted, SIGMF_META);
}

static void consider(search *query, struct archive *archive, struct archive_entry *entry) {
    const char *path = archive_entry_pathname(entry);
    if (path && strncmp(path, "./", 2) == 0) {
        path += 2;
    }
    if (!path || !matches(query, path)) {
        return;
    }
    query->matches += !query->path || strcmp(query->path, path) != 0;
    free(query->path);
    query->path = format_text("%s", path);
    query->where = (extent){archive_filter_bytes(archive, 0), archive_entry_size(entry)};
    query->stored_plainly = archive_entry_filetype(entry) == AE_IFREG &&
                            !archive_entry_hardlink(entry) && !archive_entry_sparse_count(entry);
}

static bool scan(input *in, search *query) {
    struct archive *archive = archive_read_new();
    if (!archive) {
        out_of_memory();
    }
    archive_read_support_format_tar(archive);
    lseek(in->descriptor, 0, SEEK_SET);
    int status = archive_read_open_fd(archive, in->descriptor, TAR_BLOCK);
    while (status == ARCHIVE_OK || status == ARCHIVE_WARN) {
        struct archive_entry *entry;
        status = archive_read_next_header(archive, &entry);
        if (status == ARCHIVE_OK || status == ARCHIVE_WARN) {
            consider(query, archive, entry);
        }
    }
    const char *reason = archive_error_string(archive);
    bool ok = status == ARCHIVE_EOF || fail("%s is not a whole, uncompressed tar archive: %s",
                                            in->name, reason ? reason : "it is damaged");
    archive_read_free(archive);
    if (!ok || !query->path) {
        return ok;
    }
    if (!query->stored_plainly) {
        return fail("%s: %s is a link or a sparse file; unpack the archive", in->name, query->path);
    }
    return (query->where.offset <= in->size &&
            query->where.size <= in->size - query->where.offset) ||
           fail("%s is not a whole tar archive: it ends inside %s", in->name, query->path);
}

static bool find_dataset(recording *rec, const char *stem, const char *suffix, extent *dataset) {
    search query = {.stem = stem, .suffix = suffix};
    bool ok = scan(&rec->data, &query) &&
              (query.path || fail("%s has no member %s%s", rec->data.name, stem, suffix));
    *dataset = query.where;
    free(query.path);
    return ok;
}

static bool has_dataset(recording *rec, const char *stem, const char *suffix) {
    search query = {.stem = stem, .suffix = suffix};
    bool found = scan(&rec->data, &query) && query.path;
    free(query.path);
    return found;
}

static bool check_choice(const char *file, const search *query, const char *names) {
    const char *more = query->recordings > LISTED_NAMES ? " ..." : "";
    if (query->recordings == 0) {
        return fail("%s holds no " SIGMF_META " file", file);
    }
    if (!query->path) {
        return fail("%s holds no recording '%s', only%s%s", file, query->wanted, names, more);
    }
    return query->matches == 1 || fail("%s holds %zu recordings; pick one with --recording:%s%s",
                                       file, query->recordings, names, more);
}

bool sigmf_read_archive(recording *rec, const reading *request) {
    rec->container = "SigMF archive";
    buffer names;
    search query = {.wanted = request->member, .listing = buffer_open(&names)};
    bool ok = input_make_seekable(&rec->data) && scan(&rec->data, &query);
    buffer_close(&names);
    ok = ok && check_choice(rec->data.name, &query, names.bytes);
    if (ok) {
        query.path[strlen(query.path) - strlen(SIGMF_META)] = '\0';
        ok = sigmf_read(
            rec, request,
            &(sigmf_store){&rec->data, query.where, query.path, find_dataset, has_dataset});
    }
    free(names.bytes);
    free(query.path);
    return ok;
}
