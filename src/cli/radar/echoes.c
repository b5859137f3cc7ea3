#include "radar/echoes.h"

#include "commands/library.h"

#include <math.h>
#include <string.h>

bool load_values(recording *rec, uint64_t first, size_t count, char *samples) {
    size_t size = value_bytes(&rec->format);
    for (size_t done = 0, got = 0; done < count; done += got) {
        const uint8_t *bytes;
        if (!recording_fetch(rec, first + done, count - done, &bytes, &got)) {
            return false;
        }
        memcpy(samples + done * size, bytes, got * size);
    }
    return true;
}

lfft_radar_spec trial_spec(const recording *rec, const chirp_layout *layout) {
    return (lfft_radar_spec){.samples = layout->samples,
                             .chirps = layout->loops,
                             .antennas = layout->receivers,
                             .sample_stride = layout->interleaved ? layout->receivers : 1,
                             .antenna_stride = layout->interleaved ? 1 : layout->samples,
                             .chirp_stride = loop_values(layout),
                             .sample_type =
                                 rec->format.is_complex ? LFFT_SAMPLE_CI16 : LFFT_SAMPLE_RI16};
}

bool add_maps(const lfft_radar_plan *plan, const recording *rec, const chirp_layout *layout,
              const char *frame, size_t cells, float *sum, float *spare) {
    size_t chirp_bytes = layout->receivers * layout->samples * value_bytes(&rec->format);
    for (size_t chirp = 0; chirp < layout->chirps; chirp++) {
        if (!check_status(lfft_radar_execute(plan, 1, frame + chirp * chirp_bytes, spare, NULL))) {
            return false;
        }
        for (size_t i = 0; i < cells; i++) {
            sum[i] += spare[i];
        }
    }
    return true;
}

double noise_reach(double looks) {
    return 1.1 + 6 / sqrt(looks) + 25 / looks;
}

/* Echoes hardly move the geometric mean. Without noise, rounding leaves spurs. */
double echo_level(const chirp_layout *layout, const float *map, size_t cells, double looks) {
    double spurs = looks * 0x1p-30 / (double)layout->samples;
    double logs = 0;
    for (size_t i = 0; i < cells; i++) {
        logs += logf(map[i] + (float)(spurs / (double)cells));
    }
    return exp(logs / (double)cells) * noise_reach(looks) + 4 * spurs;
}
