#include "peers.h"

#include "library.h"
#include "peer_ducc.h"
#include "peer_fftw.h"
#include "peer_ipp.h"
#include "peer_mkl.h"

#include <limits.h>
#include <sys/stat.h>

static peer peers[MAX_PEERS];
static int loaded;

/* Peers export the same names. The program links none of them, and each is bound at once and kept
 * out of the global scope, so no call of one can land in another. */
static void *open_library(const char *path) {
    return dlopen(path, RTLD_NOW | RTLD_LOCAL);
}

static bool load_peer(const char *name, const char *f32_path, const char *f64_path) {
    peer *library = &peers[loaded++];
    (void)snprintf(library->name, sizeof library->name, "%s", name);
    open_ipp_core(f32_path);
    void *f32 = open_library(f32_path);
    void *f64 = f32 ? open_library(f64_path) : NULL;
    if (!f64 || !(is_mkl(f32)   ? bind_mkl(library, f32)
                  : is_ipp(f32) ? bind_ipp(library, f32)
                                : bind_ducc(library, f32) || bind_fftw(library, f32, f64))) {
        (void)fprintf(stderr, "lfft-bench: cannot load the peer %s: %s\n", name, dlerror());
        return false;
    }
    return true;
}

static bool name_is_taken(const char *name) {
    for (int i = 0; i < loaded; i++) {
        if (strcmp(peers[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

static bool load_named_peer(const char *spec) {
    char name[PEER_NAME_BYTES];
    int path_start = 0;
    if (sscanf(spec, "%15[a-zA-Z0-9_]=%n", name, &path_start) != 1 || path_start == 0 ||
        spec[path_start] == '\0' || name_is_taken(name)) {
        (void)fprintf(stderr,
                      "lfft-bench: '%s' is not NAME=PATH, with a new name of up to 15 letters "
                      "and digits\n",
                      spec);
        return false;
    }
    const char *path = spec + path_start;
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode)) {
        return load_peer(name, path, path);
    }
    char f32_path[PATH_MAX];
    char f64_path[PATH_MAX];
    (void)snprintf(f32_path, PATH_MAX, "%s/libfftw3f.so", path);
    (void)snprintf(f64_path, PATH_MAX, "%s/libfftw3.so", path);
    return load_peer(name, f32_path, f64_path);
}

bool peers_load(const char *const *specs, int count) {
    if (!load_peer("system", SYSTEM_FFTW_F32, SYSTEM_FFTW_F64)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        if (!load_named_peer(specs[i])) {
            return false;
        }
    }
    /* oneMKL's first call loads its layers globally: every FFTW must be bound by then. */
    for (int i = 0; i < loaded; i++) {
        if (strcmp(peers[i].family, "mkl") == 0) {
            start_mkl(&peers[i]);
        }
    }
    return true;
}

int peer_count(void) {
    return loaded;
}

const peer *peer_at(int index) {
    return &peers[index];
}

static bool transfer_wisdom(const char *directory, bool exporting) {
    bool done = true;
    for (const peer *library = peers; library < peers + loaded; library++) {
        char stem[PATH_MAX];
        (void)snprintf(stem, sizeof stem, "%s/%.15s", directory, library->name);
        done &= !library->transfer_wisdom || library->transfer_wisdom(library, stem, exporting);
    }
    return done;
}

void peers_import_wisdom(const char *directory) {
    transfer_wisdom(directory, false);
}

bool peers_export_wisdom(const char *directory) {
    (void)mkdir(directory, 0777);
    return transfer_wisdom(directory, true);
}
