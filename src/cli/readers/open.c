#include "readers/open.h"

#include "readers/containers.h"
#include "readers/integers.h"
#include "readers/reader.h"
#include "readers/stated.h"
#include "readers/stereo.h"
#include "support/message.h"

#include <inttypes.h>
#include <math.h>

static bool override_integers(recording *rec, const reading *request) {
    sample_format *format = &rec->format;
    format_name stated = name_of_format(format);
    if ((request->is_signed || request->is_unsigned) && format->kind == KIND_FLOAT) {
        return fail("%s needs integers, but %s holds %s",
                    request->is_signed ? "--signed" : "--unsigned", rec->data.name, stated.text);
    }
    if (request->is_signed || request->is_unsigned) {
        set_signedness(format, request->is_signed);
    }
    if (request->bits > 0) {
        if (format->kind == KIND_FLOAT || request->bits > 8 * format->bytes) {
            return fail("--bits %" PRIu64 " needs integers at least that wide, but %s holds %s",
                        request->bits, rec->data.name, stated.text);
        }
        use_low_bits(format, request->bits);
    }
    return true;
}

static bool apply_overrides(recording *rec, const reading *request) {
    format_name format = name_of_format(&rec->format);
    if (request->swap_iq && !rec->format.is_complex) {
        return fail("--swap-iq needs complex samples, but %s holds %s", rec->data.name,
                    format.text);
    }
    if (!isnan(request->zero_level)) {
        if (rec->format.kind != KIND_UNSIGNED) {
            return fail("--zero-level needs unsigned samples, but %s holds %s", rec->data.name,
                        format.text);
        }
        rec->format.zero_level = request->zero_level;
    }
    if (request->member && !(rec->options_taken & TAKES_MEMBER)) {
        return fail("--recording needs a SigMF archive, or another zip or tar, which %s is not",
                    rec->data.name);
    }
    if (request->variable && !request->shares_variable && !(rec->options_taken & TAKES_VARIABLE)) {
        return fail("%s needs an NPZ or MATLAB file, which %s is not", variable_option(request),
                    rec->data.name);
    }
    if (request->ignore_length && !(rec->options_taken & TAKES_LENGTH)) {
        return fail("--ignore-length needs a WAV file, which %s is not", rec->data.name);
    }
    if (request->trust_length && !rec->is_audio) {
        return fail("--trust-length needs an audio file, which %s is not", rec->data.name);
    }
    if (!isnan(request->center)) {
        rec->frequency_source = NULL;
    }
    if (request->rate > 0) {
        rec->rate = request->rate;
        rec->rate_source = NULL;
    }
    return true;
}

/* An archive's member speaks before the archive. SigMF has fields of its own for the tuning. */
static name_facts read_names(const recording *rec, const reading *request) {
    double rate = request->rate > 0 ? request->rate : rec->rate;
    name_facts inner = read_name(rec->inner_path ? rec->inner_path : "", rate);
    bool speaks = inner.content != CONTENT_UNKNOWN || inner.frequency > 0 || inner.rate > 0;
    return rec->metadata.name ? (name_facts){0} : speaks ? inner : read_name(request->path, rate);
}

/* Demodulated audio has a frequency in its header and name too, which is not that of a bin. */
static void tune(recording *rec, const name_facts *named) {
    if (rec->format.is_complex) {
        bool has_wrapped = named->frequency > UINT32_MAX && rec->header_frequency <= UINT32_MAX;
        state_frequency(rec, has_wrapped ? 0 : rec->header_frequency, "its auxi chunk");
        state_frequency(rec, named->frequency, named->source);
        state_rate(rec, named->rate, named->source);
    }
}

bool recording_open(recording *rec, const reading *request) {
    *rec = (recording){.channels = 1};
    if (!read_any_container(rec, request) || !override_integers(rec, request)) {
        return false;
    }
    name_facts named = read_names(rec, request);
    if (!(request->random_access || settle_integers(rec, request)) ||
        !settle_stereo(rec, request, named.content)) {
        return false;
    }
    tune(rec, &named);
    return apply_overrides(rec, request);
}
