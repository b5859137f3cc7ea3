/* The library's fixed texts. */
#include <lfft/lfft.h>

static const char *const messages[] = {
    [LFFT_OK] = "success",
    [LFFT_ERROR_NULL_POINTER] = "a required pointer is null",
    [LFFT_ERROR_LENGTH_RANGE] = "unsupported length: n must be from 1 to 16777216",
    [LFFT_ERROR_LENGTH_DIRECT] =
        "the paper's direct form does not apply to this length: it needs n = 4, 8, ... 64",
    [LFFT_ERROR_KIND] =
        "unknown kind of transform, or an axis that is not real-to-real in such a grid",
    [LFFT_ERROR_PRECISION] = "unknown precision",
    [LFFT_ERROR_ALGORITHM] = "unknown algorithm, or the direct form of a real-to-real kind",
    [LFFT_ERROR_SCALE] = "the scale is not finite, or rounds to zero, in the plan's precision",
    [LFFT_ERROR_THREADS] = "the number of threads is negative",
    [LFFT_ERROR_RESERVED] =
        "a reserved field is not zero: the spec is uninitialised, or needs a newer lfft",
    [LFFT_ERROR_ISA_UNKNOWN] =
        "unknown back end: .isa and LFFT_ISA take scalar, avx2, avx512 or neon",
    [LFFT_ERROR_ISA_UNAVAILABLE] =
        "this CPU or this build lacks the back end that .isa or LFFT_ISA asks for",
    [LFFT_ERROR_WRONG_PRECISION] = "the call's precision is not the plan's",
    [LFFT_ERROR_WRONG_SPLIT] =
        "a split plan needs a split call, and an interleaved plan a plain one",
    [LFFT_ERROR_REAL_SIDE] = "a real side's imaginary pointer must be null",
    [LFFT_ERROR_ALIGNMENT] = "a pointer lacks the alignment of its scalar type",
    [LFFT_ERROR_OVERFLOW] = "the layout and count overflow the address space",
    [LFFT_ERROR_COLLISION] = "two output elements collide at one address",
    [LFFT_ERROR_OVERLAP] = "the input and output overlap, and the call is not a transform in place",
    [LFFT_ERROR_MEMORY] = "out of memory",
    [LFFT_ERROR_SAMPLE_TYPE] =
        ("unknown sample type, double samples in a spec whose .precision is not LFFT_F64, "
         "or a zero level outside 0 to 255"),
    [LFFT_ERROR_FRAME_LENGTH] =
        "the frame length exceeds the transform's length, or compressed pulses are padded",
    [LFFT_ERROR_WINDOW] =
        "the window is unknown, missing or not finite, or its beta or values do not suit it",
    [LFFT_ERROR_OUTPUT] = "unknown output",
    [LFFT_ERROR_SCALING] = "unknown scaling, a bad sample rate, or a window that sums to zero",
    [LFFT_ERROR_REDUCTION] =
        "unknown reduction, a reduction of complex bins, or frames per row without a reduction",
    [LFFT_ERROR_STREAM_LAYOUT] =
        ("a stream needs an input stride of 1, a positive hop and no "
         "groups; a radar's needs the same plan, and frames that do not overlap"),
    [LFFT_ERROR_CAPACITY] =
        "the output has capacity for fewer rows, steps or frames than the block completes",
    [LFFT_ERROR_RANK] = "unsupported rank: a grid has from 0 to 64 axes",
    [LFFT_ERROR_HOP] = "the hop exceeds the number of channels",
    [LFFT_ERROR_TAPS] = ("the taps are none, too many or not finite, "
                         "or a filter bank was given a frame length"),
    [LFFT_ERROR_CHANNEL] = "a channel to keep does not exist, or the list and its length disagree",
    [LFFT_ERROR_SAMPLE_ORDER] =
        "the order I, I, Q, Q needs an even number of adjacent complex samples in a chirp",
    [LFFT_ERROR_LENGTH_DCT1] = "a DCT of type I needs at least two samples",
    [LFFT_ERROR_PULSE] = ("the pulse is missing, empty, all zeros or outside a float's range, "
                          "or the samples are compressed already"),
    [LFFT_ERROR_CFAR_TEST] = ("unknown CFAR method, a false-alarm rate outside 1e-30 to 0.5, "
                              "or more than 65536 looks"),
    [LFFT_ERROR_CFAR_CELLS] = ("the guard cells, which by default span an echo's main lobe, leave "
                               "a cell of the map no training cells, "
                               "or they reach past 256 cells together"),
    [LFFT_ERROR_ARRAY] =
        ("the transmitters do not divide the antennas, or the positions are missing, not finite, "
         "more than 256 or over 256 half wavelengths apart, or there are over 4096 angles"),
    [LFFT_ERROR_UNITS] = "the range or velocity of a bin is negative or not finite",
    [LFFT_ERROR_NEGATIVE_POWER] = "a map of power has a negative value: convert it if it is in dB",
    [LFFT_ERROR_CHANNEL_COUNT] =
        "unsupported number of channels: it must be from 1 to 1024, and at least 2 for pairs",
    [LFFT_ERROR_CROSS_SIZE] = "too many channels for so many bins: a row would need over 2^28 sums",
    [LFFT_ERROR_KURTOSIS_FRAMES] = "kurtosis needs at least two frames in a row",
};

const char *lfft_status_string(lfft_status status) {
    const bool known =
        (size_t)status < sizeof messages / sizeof *messages && messages[status] != NULL;
    return known ? messages[status] : "unknown status";
}

const char *lfft_version(void) {
    return LFFT_VERSION;
}
