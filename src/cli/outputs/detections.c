#include "outputs/detections.h"

#include "support/memory.h"

#include <inttypes.h>
#include <string.h>

#define COLUMN(name, decimals, needs)                                                              \
    { #name, offsetof(lfft_detection, name), decimals, needs }

static const struct column {
    const char *name;
    size_t field;
    int decimals;
    unsigned needs;
} columns[] = {
    COLUMN(range_bin, 3, 0),
    COLUMN(doppler_bin, 3, 0),
    COLUMN(snr_db, 2, 0),
    COLUMN(azimuth_deg, 2, KNOWS_AZIMUTH),
    COLUMN(elevation_deg, 2, KNOWS_ELEVATION),
    COLUMN(range_m, 4, KNOWS_RANGE),
    COLUMN(velocity_m_s, 4, KNOWS_VELOCITY),
    COLUMN(x_m, 4, KNOWS_RANGE | KNOWS_AZIMUTH),
    COLUMN(y_m, 4, KNOWS_RANGE | KNOWS_AZIMUTH),
    COLUMN(z_m, 4, KNOWS_RANGE | KNOWS_ELEVATION),
};

static bool is_known(const struct column *column, unsigned known) {
    return (column->needs & known) == column->needs;
}

bool write_detections_heading(output *out, unsigned known) {
    buffer text;
    fputs("frame", buffer_open(&text));
    for (size_t i = 0; i < LENGTH_OF(columns); i++) {
        if (is_known(&columns[i], known)) {
            fprintf(text.stream, ",%s", columns[i].name);
        }
    }
    fputc('\n', text.stream);
    return output_write_buffer(out, &text);
}

bool write_detections(output *out, unsigned known, uint64_t frame, const lfft_detection *list,
                      size_t count) {
    buffer text;
    buffer_open(&text);
    for (const lfft_detection *found = list; found < list + count; found++) {
        fprintf(text.stream, "%" PRIu64, frame);
        for (size_t i = 0; i < LENGTH_OF(columns); i++) {
            float value;
            memcpy(&value, (const char *)found + columns[i].field, sizeof value);
            if (is_known(&columns[i], known)) {
                fprintf(text.stream, ",%.*f", columns[i].decimals, value);
            }
        }
        fputc('\n', text.stream);
    }
    return output_write_buffer(out, &text);
}
