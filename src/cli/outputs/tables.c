#include "outputs/tables.h"

#include "support/memory.h"

#include <inttypes.h>

enum { NPY_PREAMBLE = 10, NPY_FIXED_TEXT = 80, NPY_AXIS_TEXT = 18, NPY_ALIGNMENT = 64 };

/* A long curve, or a line of a wide map, is written in pieces of this many values. */
enum { CSV_BATCH = 1 << 15 };

uint64_t npy_header_bytes(size_t rank) {
    return divide_up(NPY_FIXED_TEXT + rank * NPY_AXIS_TEXT, NPY_ALIGNMENT) * NPY_ALIGNMENT;
}

bool write_npy_header(output *out, const char *dtype, const shape *dims) {
    int length = (int)npy_header_bytes(dims->rank) - NPY_PREAMBLE;
    buffer header;
    FILE *stream = buffer_open(&header);
    fprintf(stream, "\x93NUMPY%c%c%c%c", 1, 0, length & 0xFF, length >> 8);
    int used = fprintf(stream, "{'descr': '%s', 'fortran_order': %s, 'shape': (", dtype,
                       dims->fortran_order ? "True" : "False");
    for (size_t i = 0; i < dims->rank; i++) {
        used += fprintf(stream, "%" PRIu64 ", ", dims->size[i]);
    }
    fprintf(stream, "%-*s\n", length - used - 1, ")}");
    out->position = 0;
    return output_write_buffer(out, &header);
}

static bool write_if_full(output *out, buffer *text, uint64_t values) {
    if (values % CSV_BATCH != 0) {
        return true;
    }
    bool ok = output_write_buffer(out, text);
    buffer_open(text);
    return ok;
}

static void print_column_value(FILE *stream, const axis *columns, uint64_t index) {
    fprintf(stream, "%.*g", columns->reference != 0 ? 15 : 12,
            columns->reference + axis_value(columns, (double)index));
}

bool write_csv_curve(output *out, const axis *columns, reals power, bool is_density) {
    buffer text;
    fprintf(buffer_open(&text), "%s,power_db%s\n", column_name(columns).text,
            is_density ? "_per_hz" : "");
    bool ok = true;
    for (uint64_t i = 0; ok && i < columns->count; i++) {
        print_column_value(text.stream, columns, i);
        fprintf(text.stream, ",%.4f\n", decibels(real_at(power, i)));
        ok = write_if_full(out, &text, i + 1);
    }
    return output_write_buffer(out, &text) && ok;
}

bool write_csv_heading(output *out, const char *lead, const axis *rows, const axis *columns) {
    buffer text;
    fprintf(buffer_open(&text), "%s%s/%s", lead, column_name(rows).text, column_name(columns).text);
    bool ok = true;
    for (uint64_t i = 0; ok && i < columns->count; i++) {
        fputc(',', text.stream);
        print_column_value(text.stream, columns, i);
        ok = write_if_full(out, &text, i + 1);
    }
    fputc('\n', text.stream);
    return output_write_buffer(out, &text) && ok;
}

bool write_csv_rows(output *out, const char *lead, const axis *rows, size_t columns, reals power) {
    buffer text;
    buffer_open(&text);
    bool ok = true;
    for (uint64_t row = 0; ok && row < rows->count; row++) {
        fprintf(text.stream, "%s%.15g", lead, rows->reference + axis_value(rows, (double)row));
        for (uint64_t i = row * columns; ok && i < (row + 1) * columns; i++) {
            fprintf(text.stream, ",%.4f", decibels(real_at(power, i)));
            ok = write_if_full(out, &text, i + 1);
        }
        fputc('\n', text.stream);
    }
    return output_write_buffer(out, &text) && ok;
}
