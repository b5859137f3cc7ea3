/* Files that are nothing but samples. */
#include "readers/dca1000.h"
#include "readers/reader.h"
#include "readers/signature.h"
#include "readers/stated.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/text.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

static bool read_samples(recording *rec, const char *container) {
    rec->container = container;
    recording_set_extent(rec, (extent){0, rec->data.size});
    return recording_measure(rec);
}

bool raw_read(recording *rec, const reading *request) {
    (void)request;
    if (rec->format.lanes == 4) {
        rec->channels = 4; /* those devices give each receiver a lane */
    }
    bool is_int16 = rec->format.kind == KIND_SIGNED && rec->format.bytes == 2;
    return (!is_int16 || dca1000_remove_headers(&rec->data)) && read_samples(rec, "raw");
}

bool gqrx_read(recording *rec, const reading *request) {
    (void)request;
    rec->format = full_scale_format(KIND_FLOAT, sizeof(float), true, false);
    return read_samples(rec, "Gqrx");
}

static double read_setting(const input *file, const char *text, const char *key) {
    double value = number_after(text, key);
    if (isnan(value)) {
        warning("%s gives no %s as a plain number of Hz; going on without it", file->name, key);
    }
    return value;
}

static bool read_settings(recording *rec, const char *path) {
    char *text = NULL;
    bool ok = input_open(&rec->settings, path) &&
              read_ascii(&rec->settings, (extent){0, rec->settings.size}, &text);
    if (ok) {
        state_frequency(rec, read_setting(&rec->settings, text, "center_frequency"),
                        "its .TXT file");
        state_rate(rec, read_setting(&rec->settings, text, "sample_rate"), "its .TXT file");
    }
    free(text);
    return ok;
}

/* A PortaPack writes the tuning of NAME.C16 to NAME.TXT. */
static bool read_portapack(recording *rec, const reading *request, size_t bytes) {
    static const char *const extensions[] = {"TXT", "txt"};
    int length = (int)(plain_length(request->path));
    char *plain = format_text("%.*s", length, request->path);
    length -= (int)strlen(extension_of(plain));
    bool ok = true;
    for (size_t i = 0; ok && !rec->settings.name && i < LENGTH_OF(extensions); i++) {
        char *path = format_text("%.*s%s", length, plain, extensions[i]);
        struct stat status;
        ok = stat(path, &status) != 0 || !S_ISREG(status.st_mode) || read_settings(rec, path);
        free(path);
    }
    free(plain);
    rec->format = full_scale_format(KIND_SIGNED, bytes, true, false);
    return ok && read_samples(rec, "PortaPack");
}

bool c16_read(recording *rec, const reading *request) {
    return read_portapack(rec, request, sizeof(int16_t));
}

bool c8_read(recording *rec, const reading *request) {
    return read_portapack(rec, request, sizeof(int8_t));
}
