/* A vector as text: one row or one column of numbers, or one list in brackets. */
#include "readers/reader.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MOST_MIB = 64 };

static const char BRACKETS[] = "[{";
static const char SEPARATORS[] = " \t\"',;[]{}";

typedef struct list {
    decoder base;
    double *numbers;
    size_t count;
    size_t room;
    size_t rows;     /* that hold numbers */
    size_t brackets; /* that were opened */
} list;

static bool read_numbers(recording *rec, uint64_t offset, uint8_t *bytes, size_t size,
                         size_t *got) {
    memcpy(bytes, (const uint8_t *)((list *)rec->decoder)->numbers + offset, size);
    *got = size;
    return true;
}

static void close_list(decoder *self) {
    free(((list *)self)->numbers);
    free(self);
}

static void add_number(list *all, double number) {
    if (all->count == all->room) {
        all->room = 2 * all->room + 1;
        all->numbers = reallocate(all->numbers, all->room * sizeof *all->numbers);
    }
    all->numbers[all->count++] = number;
}

/* In 0,5 and 0,5;0,25 the commas may be decimal, but not in 1,2,1 or beside a point. */
static bool has_decimal_comma(const char *line) {
    size_t commas = 0;
    for (const char *at = strchr(line, ','); at; at = strchr(at + 1, ',')) {
        if (at > line && isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[1])) {
            if (at[1 + strspn(at + 1, "0123456789")] == ',') {
                return false;
            }
            commas++;
        }
    }
    return commas > 0 && !strchr(line, '.');
}

static bool parse_line(list *all, const char *name, const char *line, size_t number) {
    size_t before = all->count;
    const char *hole = strstr(line, ",,") ? strstr(line, ",,") : strstr(line, ";;");
    if ((hole && strcspn(line, "0123456789") < (size_t)(hole - line) &&
         strpbrk(hole, "0123456789")) ||
        strcmp(line, "\"\"") == 0) {
        return fail("%s, line %zu: a number is missing", name, number);
    }
    for (const char *at = line; *at;) {
        char *end;
        if (strchr(SEPARATORS, *at)) {
            all->brackets += strchr(BRACKETS, *at++) != NULL;
            continue;
        }
        add_number(all, strtod(at, &end));
        if (end == at || !strchr(SEPARATORS, *end)) {
            return fail("%s, line %zu: '%.*s' is not a real number, such as -1.5e-3; a comment "
                        "begins with #",
                        name, number, (int)smaller(strcspn(at, SEPARATORS), 40), at);
        }
        at = end;
    }
    all->rows += all->count > before;
    if (has_decimal_comma(line)) {
        return fail("%s, line %zu: a comma may be a decimal one; write numbers with a point", name,
                    number);
    }
    return all->rows < 2 || all->count == all->rows || all->brackets == 1 ||
           fail("%s, line %zu: this is a table; save one row or one column of it, or complex "
                "values as NPY",
                name, number);
}

/* Words above the numbers, such as a column's name, but not those for a missing number. */
static bool is_heading(const list *all, const char *line) {
    static const char *const missing[] = {"n/a", "na", "nan", "inf", "infinity", "none", "null"};
    const char *first = line + strspn(line, SEPARATORS);
    size_t length = strcspn(first, SEPARATORS);
    bool is_word =
        all->count == 0 && isalpha((unsigned char)*first) && !strpbrk(line, "0123456789[{");
    for (size_t i = 0; i < LENGTH_OF(missing); i++) {
        is_word = is_word &&
                  (length != strlen(missing[i]) || strncasecmp(first, missing[i], length) != 0);
    }
    return is_word;
}

/* A spreadsheet's #N/A or #DIV/0! is no comment. */
static void cut_comment(char *line) {
    char *mark = line + strcspn(line, "#%");
    size_t length = *mark == '#' ? strspn(mark + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0/") : 0;
    bool is_error = length > 0 && (mark[length + 1] == '!' || mark[length + 1] == '?' ||
                                   strncmp(mark, "#N/A", 4) == 0);
    bool is_percentage = *mark == '%' && mark > line && isdigit((unsigned char)mark[-1]);
    if (!is_error && !is_percentage) {
        *mark = '\0';
    }
}

bool list_read(recording *rec, const reading *request) {
    (void)request;
    list *all = allocate(1, sizeof *all);
    all->base = (decoder){.read = read_numbers, .close = close_list};
    rec->decoder = &all->base;
    char *text;
    bool ok = input_read_text(&rec->data, MOST_MIB, &text);
    char *rest = text;
    for (size_t number = 1; ok && *rest; number++) {
        char *line = take_line(&rest);
        cut_comment(line);
        ok = is_heading(all, line) || parse_line(all, rec->data.name, line, number);
    }
    free(text);
    rec->container = "text";
    rec->format = face_value_format(KIND_FLOAT, sizeof(double), false, false);
    rec->is_array = true;
    rec->shape = (shape){.rank = 1, .size = {all->count}};
    recording_set_extent(rec, (extent){0, all->count * sizeof(double)});
    return ok && recording_measure(rec);
}
