/* One second of a made-up band: two tones, an FM carrier, a chirp and FSK bursts, in noise. */
#include "commands/commands.h"
#include "outputs/output.h"
#include "readers/sigmf.h"
#include "support/memory.h"
#include "support/message.h"

#include <archive.h>
#include <archive_entry.h>
#include <complex.h>
#include <math.h>
#include <string.h>

enum { RATE = 1024000, SAMPLES = RATE, DATA_BYTES = SAMPLES * 2 * sizeof(int16_t) };
enum { BURST_PERIOD = 204800, BURST_LENGTH = 71680, BURST_RAMP = 1024, SYMBOL_LENGTH = 128 };

static const char METADATA[] =
    "{\n"
    "  \"global\": {\n"
    "    \"core:version\": \"1.2.0\",\n"
    "    \"core:datatype\": \"ci16_le\",\n"
    "    \"core:sample_rate\": 1024000,\n"
    "    \"core:recorder\": \"lfft demo\",\n"
    "    \"core:description\": \"tones, FM, a chirp and bursts in noise\"\n"
    "  },\n"
    "  \"captures\": [\n"
    "    {\"core:sample_start\": 0, \"core:frequency\": 433920000}\n"
    "  ],\n"
    "  \"annotations\": []\n"
    "}\n";

/* From 0 to 1, both left out: the top bits of a linear congruential generator. */
static double uniform(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return ((double)(*state >> 32) + 0.5) * 0x1p-32;
}

static double complex phasor(double turns) {
    return cexp(2 * M_PI * I * (turns - floor(turns)));
}

static double complex noise(uint64_t *state) {
    double size = sqrt(-log(uniform(state)));
    return size * phasor(uniform(state));
}

static double burst_envelope(size_t sample) {
    double since_start = (double)((sample + BURST_PERIOD * 3 / 4) % BURST_PERIOD);
    return fmax(0, fmin(1, fmin(since_start, BURST_LENGTH - since_start) / BURST_RAMP));
}

static int16_t *synthesise(void) {
    int16_t *samples = allocate(DATA_BYTES, 1);
    uint64_t state = 1;
    double symbol = 0;
    double shift = 0;
    double burst_turns = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        double t = (double)i / RATE;
        if (i % SYMBOL_LENGTH == 0) {
            symbol = uniform(&state) < 0.5 ? -1 : 1;
        }
        shift += (symbol - shift) / 16;
        burst_turns += (340e3 + 20e3 * shift) / RATE;
        double complex value = 0.25 * phasor(128e3 * t) + 0.005 * phasor(176e3 * t) +
                               0.06 * phasor(-400e3 * t + 2400 * cos(2 * M_PI * 3 * t)) +
                               0.08 * phasor(-290e3 * t + 170e3 * t * t) +
                               0.15 * burst_envelope(i) * phasor(burst_turns) +
                               0.01 * noise(&state);
        samples[2 * i] = (int16_t)lround(32768 * creal(value));
        samples[2 * i + 1] = (int16_t)lround(32768 * cimag(value));
    }
    return samples;
}

static bool add_member(struct archive *archive, const char *suffix, const void *bytes,
                       size_t size) {
    char *path = format_text("demo/demo%s", suffix);
    struct archive_entry *entry = archive_entry_new();
    if (!entry) {
        out_of_memory();
    }
    archive_entry_set_pathname(entry, path);
    archive_entry_set_mode(entry, AE_IFREG | 0644);
    archive_entry_set_size(entry, (la_int64_t)size);
    bool ok = archive_write_header(archive, entry) == ARCHIVE_OK &&
              archive_write_data(archive, bytes, size) == (la_ssize_t)size;
    archive_entry_free(entry);
    free(path);
    return ok;
}

static bool write_archive(const char *path, const int16_t *samples) {
    buffer tar;
    struct archive *archive = archive_write_new();
    /* It is built in memory, so nothing else can go wrong. */
    if (!archive || archive_write_set_format_pax_restricted(archive) != ARCHIVE_OK ||
        archive_write_open_FILE(archive, buffer_open(&tar)) != ARCHIVE_OK ||
        !add_member(archive, SIGMF_META, METADATA, strlen(METADATA)) ||
        !add_member(archive, SIGMF_DATA, samples, DATA_BYTES) ||
        archive_write_free(archive) != ARCHIVE_OK) {
        out_of_memory();
    }
    buffer_close(&tar);
    output file;
    bool ok = output_open(&file, path, NULL) && output_write(&file, tar.bytes, tar.size) &&
              output_commit(&file);
    output_close(&file);
    free(tar.bytes);
    return ok;
}

static bool write_pair(const char *path, const int16_t *samples) {
    char *stem = sigmf_stem(path);
    char *data_path = format_text("%s" SIGMF_DATA, stem);
    char *metadata_path = format_text("%s" SIGMF_META, stem);
    output data = {0};
    output metadata = {0};
    bool ok = output_open(&data, data_path, NULL) && output_open(&metadata, metadata_path, NULL) &&
              output_write(&data, samples, DATA_BYTES) &&
              output_write(&metadata, METADATA, strlen(METADATA)) && output_sync(&metadata) &&
              output_commit(&data) && output_commit(&metadata);
    output_close(&data);
    output_close(&metadata);
    free(metadata_path);
    free(data_path);
    free(stem);
    return ok;
}

bool run_demo(const options *opts) {
    if (!opts->output) {
        return fail_usage("demo needs -o FILE, such as demo" SIGMF_META);
    }
    bool as_archive = has_suffix(opts->output, ".sigmf") || strcmp(opts->output, "-") == 0;
    int16_t *samples = synthesise();
    bool ok = (as_archive ? write_archive : write_pair)(opts->output, samples);
    free(samples);
    return ok;
}
