/* The parsers of option values, and the filter that text passes on its way to the user. */
#include "options.h"
#include "support/memory.h"
#include "support/text.h"
#include "values.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static value_parser *const parsers[] = {
        parse_format,  parse_index,    parse_slope,  parse_step,      parse_axis,
        parse_level,   parse_rate,     parse_window, parse_shape,     parse_frequency,
        parse_start,   parse_duration, parse_band,   parse_db_range,  parse_precision,
        parse_iq_axis, parse_ranges,   parse_size,   parse_axis_pair, parse_positions,
        parse_reach};
    char *text = allocate(size + 1, 1);
    memcpy(text, bytes, size);
    for (size_t i = 0; i < LENGTH_OF(parsers); i++) {
        shape largest_field;
        parsers[i](text, &largest_field);
    }
    shorten(text, 20);
    make_printable(text);
    if (strlen(text) > 20 || strpbrk(text, "\033\n\r\a\x7F") || strstr(text, "\xC2\x9B")) {
        abort();
    }
    free(text);
    return 0;
}
