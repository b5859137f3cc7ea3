/* A curve, or a map that arrives row by row, on its way to the form that -o names. In a team, every
 * member makes the same calls and the leader ends up with the whole. */
#ifndef CLI_RESULT_H
#define CLI_RESULT_H

#include "options.h"
#include "outputs/plot.h"

typedef enum form { FORM_TERMINAL, FORM_NPY, FORM_CSV, FORM_PNG, FORM_SVG } form;

/* `path` is NULL for the terminal, or "-" for CSV on standard output. */
bool parse_form(const char *path, form *out);

static inline bool is_image(form chosen) {
    return chosen == FORM_PNG || chosen == FORM_SVG;
}

typedef struct result {
    form form;
    bool is_double; /* set it after result_open, if the rows will be */
    output file;
    view view;
    axis rows; /* .count is 0 while unknown */
    axis columns;
    uint64_t next_row;
    double last_row_value;
    heatmap map;
} result;

/* Call result_close whatever the outcome. */
bool result_open(result *res, const options *opts, const recording *source);
void result_close(result *res);

/* Fills in the title, the source and the readings. */
caption describe_recording(const recording *rec, const options *opts);

/* Tells the readings that were taken, for a result with no summary. */
void note_readings(const recording *rec);

bool result_write_curve(result *res, const caption *words, const axis *columns, reals power);

/* This member will add the rows from `first_row` on. */
bool result_begin_map(result *res, const axis *rows, const axis *columns, uint64_t first_row);

/* `rows` gives the number of these rows and their values. A plot leaves out their reference. */
bool result_add_rows(result *res, const axis *rows, const void *values);
bool result_end_map(result *res, const caption *words, bool rows_go_down);

#endif
