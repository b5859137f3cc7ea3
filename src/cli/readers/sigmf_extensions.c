#include "readers/sigmf_extensions.h"

#include "support/memory.h"
#include "support/message.h"
#include "support/text.h"

#include <string.h>
#include <strings.h>

/* More than any real recording declares. It bounds the search of the fields, and the message. */
enum { MAX_EXTENSIONS = 64 };

typedef struct requirements {
    const char *names[MAX_EXTENSIONS];
    size_t count;
} requirements;

/* SigMF has no mark for an extension that changes the storage, so names have to tell. The last is
 * NTIA's, whose datasets then hold processed results. */
static bool speaks_of_storage(const char *word, size_t length) {
    static const char *const words[] = {
        "compress", "compressed",  "compression",   "codec",           "gzip",
        "zstd",     "lz4",         "pack",          "packed",          "packing",
        "bitpack",  "bitpacked",   "encrypted",     "encryption",      "interleaving",
        "datatype", "data_format", "sample_format", "sample_encoding", "data_products"};
    for (size_t i = 0; i < LENGTH_OF(words); i++) {
        if (strlen(words[i]) == length && strncasecmp(word, words[i], length) == 0) {
            return true;
        }
    }
    return false;
}

static bool name_speaks_of_storage(const char *name) {
    for (size_t length; *name; name += length + (name[length] != '\0')) {
        length = strcspn(name, "-.");
        if (speaks_of_storage(name, length)) {
            return true;
        }
    }
    return false;
}

static bool is_switched_off(const json_t *value) {
    const char *text = json_string_value(value);
    bool flag;
    return json_is_null(value) || (as_flag(value, &flag) && !flag) ||
           (text && (!*text || strcasecmp(text, "none") == 0));
}

/* The key of a field with which the extension changes the storage, or NULL. */
static const char *find_storage_field(const json_t *object, const char *name) {
    size_t length = strlen(name);
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)object, key, value) {
        if (strncmp(key, name, length) == 0 && key[length] == ':' &&
            speaks_of_storage(key + length + 1, strlen(key + length + 1)) &&
            !is_switched_off(value)) {
            return key;
        }
    }
    return NULL;
}

static bool check_storage(fields global, json_t *captures, const char *name) {
    const char *sign = find_storage_field(global.object, name);
    for (size_t i = 0; !sign && i < item_count(captures); i++) {
        sign = find_storage_field(item_at(captures, i), name);
    }
    if (!sign && name_speaks_of_storage(name)) {
        sign = "its name";
    }
    return !sign || fail("%s requires the SigMF extension '%.80s', which lfft lacks, and %.120s "
                         "says that it changes how samples are stored; if not, mark it optional",
                         global.file, name, sign);
}

static void require(requirements *needed, const char *name) {
    if (name && needed->count++ < MAX_EXTENSIONS) {
        needed->names[needed->count - 1] = name;
    }
}

static void list_required(json_t *extensions, requirements *needed) {
    /* Before SigMF 1.0 this was an object, giving each name "optional" or the version needed. */
    if (json_is_object(extensions) && !json_object_get(extensions, "name")) {
        const char *name;
        json_t *version;
        json_object_foreach(extensions, name, version) {
            const char *text = json_string_value(version);
            require(needed, text && strcmp(text, "optional") == 0 ? NULL : name);
        }
        return;
    }
    for (size_t i = 0; i < item_count(extensions); i++) {
        const json_t *extension = item_at(extensions, i);
        bool optional;
        if (as_flag(json_object_get(extension, "optional"), &optional) && !optional) {
            require(needed, json_string_value(json_object_get(extension, "name")));
        }
    }
}

bool sigmf_check_extensions(fields global, json_t *captures) {
    requirements needed = {0};
    list_required(json_object_get(global.object, "core:extensions"), &needed);
    if (needed.count > MAX_EXTENSIONS) {
        return fail("%s requires %zu extensions; the limit is %d", global.file, needed.count,
                    MAX_EXTENSIONS);
    }
    buffer list;
    FILE *names = buffer_open(&list);
    bool ok = true;
    for (size_t i = 0; ok && i < needed.count; i++) {
        ok = check_storage(global, captures, needed.names[i]);
        fprintf(names, "%s'%.80s'", i > 0 ? ", " : "", needed.names[i]);
    }
    buffer_close(&list);
    if (ok && needed.count > 0) {
        warning("%s requires the SigMF extension%s %s, which lfft lacks; reading the samples as "
                "core:datatype describes them",
                global.file, needed.count == 1 ? "" : "s", list.bytes);
    }
    free(list.bytes);
    return ok;
}
