/* Files that are nothing but samples. */
#include "readers/dca1000_words.h"
#include "readers/reader.h"
#include "readers/signature.h"
#include "readers/stated.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/text.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

static bool measure_all(recording *rec) {
    recording_set_extent(rec, (extent){0, rec->data.size});
    return recording_measure(rec);
}

static bool read_samples(recording *rec, const char *container) {
    rec->container = container;
    recording_set_extent(rec, (extent){0, UNKNOWN_SIZE});
    return recording_defer(rec, measure_all);
}

bool raw_read(recording *rec, const reading *request) {
    if (rec->format.lanes == 4) {
        rec->channels = 4; /* those devices give each receiver a lane */
    }
    bool is_int16 = rec->format.kind == KIND_SIGNED && rec->format.bytes == 2;
    return is_int16 && !rec->format.big_endian ? capture_read(rec, request)
                                               : read_samples(rec, "raw");
}

bool gqrx_read(recording *rec, const reading *request) {
    (void)request;
    rec->format = full_scale_format(KIND_FLOAT, sizeof(float), true, false);
    return read_samples(rec, "Gqrx");
}

/* `option` is NULL if the value is not needed. */
static bool read_setting(const input *file, const char *text, const char *key, const char *option,
                         double *value) {
    *value = number_after(text, key);
    if (option && *value == 0) {
        note("%s gives no %s; %s does", file->name, key, option);
    }
    return !option || !isnan(*value) ||
           fail("%s: %s is not a plain number of Hz; correct it, or give %s", file->name, key,
                option);
}

static bool read_settings(recording *rec, const reading *request) {
    const char *center_option =
        isnan(request->center) && !request->random_access ? "--center" : NULL;
    const char *rate_option = request->rate == 0 ? "--rate" : NULL;
    char *text = NULL;
    double frequency = 0;
    double rate = 0;
    bool ok = (!center_option && !rate_option) ||
              (input_read_text(&rec->settings, 1, &text) &&
               read_setting(&rec->settings, text, "center_frequency", center_option, &frequency) &&
               read_setting(&rec->settings, text, "sample_rate", rate_option, &rate));
    state_frequency(rec, frequency, "its .TXT file");
    state_rate(rec, rate, "its .TXT file");
    free(text);
    return ok;
}

char *portapack_settings_path(const char *path, const char *extension) {
    char *plain = format_text("%.*s", (int)plain_length(path), path);
    int length = (int)(strlen(plain) - strlen(extension_of(plain)));
    free(plain);
    return format_text("%.*s%s", length, path, extension);
}

/* Returns a new string, or NULL if there is no such file. */
static char *find_settings(const char *path) {
    static const char *const extensions[] = {"TXT", "txt"};
    for (size_t i = 0; i < LENGTH_OF(extensions); i++) {
        char *settings = portapack_settings_path(path, extensions[i]);
        struct stat status;
        if (stat(settings, &status) == 0 && S_ISREG(status.st_mode)) {
            return settings;
        }
        free(settings);
    }
    return NULL;
}

/* Every PortaPack numbers its recordings from 1, so a second download is often another one. */
static bool open_settings(recording *rec, const char *path) {
    char *original = without_copy_mark(path);
    char *own = find_settings(path);
    char *other = own ? NULL : find_settings(original);
    if (other) {
        note("%s: not using %s, which may be another recording's; name the two alike if it is not",
             rec->data.name, other);
    }
    bool ok = !own || input_open(&rec->settings, own);
    free(original);
    free(own);
    free(other);
    return ok;
}

/* An archive's reader has opened the settings already, if they are among its members. */
static bool read_portapack(recording *rec, const reading *request, size_t bytes) {
    rec->format = full_scale_format(KIND_SIGNED, bytes, true, false);
    return (rec->settings.name || open_settings(rec, request->path)) &&
           (!rec->settings.name || read_settings(rec, request)) && read_samples(rec, "PortaPack");
}

bool c16_read(recording *rec, const reading *request) {
    return read_portapack(rec, request, sizeof(int16_t));
}

bool c8_read(recording *rec, const reading *request) {
    return read_portapack(rec, request, sizeof(int8_t));
}
