/* Parsers of the options' values. Each returns NULL, or what the value should have been. */
#ifndef CLI_VALUES_H
#define CLI_VALUES_H

#include <lfft/azimuth.h>

/* Whether it has neither prefix nor unit, and so may have been meant in any. */
bool is_bare_number(const char *text);

/* Of X[:Z],X[:Z],... Returns how many there are, or 0 if it is no such list. `positions` may be
 * NULL.
 */
size_t read_positions(const char *text, lfft_position *positions);

typedef const char *value_parser(const char *text, void *field);

value_parser parse_flag;         /* bool */
value_parser parse_text;         /* const char * */
value_parser parse_format;       /* const char * */
value_parser parse_index;        /* uint64_t or int64_t, from 0 */
value_parser parse_step;         /* uint64_t, from 1 to 10^9 */
value_parser parse_length;       /* uint64_t, of a transform */
value_parser parse_start;        /* duration, from 0 */
value_parser parse_duration;     /* duration, above 0 */
value_parser parse_band;         /* frequency_band */
value_parser parse_db_range;     /* interval */
value_parser parse_ranges;       /* range_span */
value_parser parse_size;         /* image_size */
value_parser parse_title;        /* const char * */
value_parser parse_axis;         /* int64_t */
value_parser parse_iq_axis;      /* the same, or DENIED_AXIS */
value_parser parse_axis_pair;    /* axis_pair */
value_parser parse_positions;    /* const char *: "line", or for read_positions */
value_parser parse_pfa;          /* double */
value_parser parse_cfar;         /* cfar_choice */
value_parser parse_reach;        /* reach_choice */
value_parser parse_level;        /* double */
value_parser parse_rate;         /* double */
value_parser parse_slope;        /* double */
value_parser parse_frequency;    /* double */
value_parser parse_precision;    /* precision */
value_parser parse_window;       /* window_choice */
value_parser parse_shape;        /* shape, with 0 for an axis to be inferred */
value_parser parse_sigmf_starts; /* sigmf_starts */

#endif
