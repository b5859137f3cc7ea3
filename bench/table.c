#include "table.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { NARROWEST = 8 };

/* The ratios of one family's best to the first contender. */
typedef struct ratio_column {
    char family[NAME_BYTES];
    double log_sum;
    double least;
    int count;
} ratio_column;

static struct {
    const char *name;
    int values_width;
    ratio_column ratios[MAX_CONTENDERS];
    int ratio_count;
} table;

static int column_width(const char *heading) {
    const int length = (int)strlen(heading) + 1;
    return 1 + (length < NARROWEST ? NARROWEST : length);
}

static bool in_family(const char *name, const char *family) {
    const size_t length = strcspn(name, ":");
    return length == strlen(family) && strncmp(name, family, length) == 0;
}

static void print_number(const char *heading, double value) {
    if (isnan(value)) {
        printf("%*s", column_width(heading), "-");
    } else if (value < 0.01) {
        printf("%*.1e", column_width(heading), value);
    } else {
        printf("%*.*f", column_width(heading), value < 1000 ? 2 : 0, value);
    }
}

static void add_ratio_column(const char *name) {
    for (int i = 0; i < table.ratio_count; i++) {
        if (in_family(name, table.ratios[i].family)) {
            return;
        }
    }
    ratio_column *column = &table.ratios[table.ratio_count++];
    *column = (ratio_column){.least = NAN};
    memcpy(column->family, name, strcspn(name, ":"));
    printf("%*s", column_width(column->family), column->family);
}

static void start_table(const bench_case *c, const race *r) {
    table_finish();
    table.name = c->table;
    table.values_width = 0;
    printf("\n%s: %s | ratio to %s\n%7s%9s", c->table, c->unit, r->contenders[0].name, "N",
           "batch");
    for (int i = 0; i < r->count; i++) {
        const char *name = r->contenders[i].name;
        table.values_width += printf("%*s", column_width(name), name);
    }
    printf(" |");
    for (int i = 1; i < r->count; i++) {
        add_ratio_column(r->contenders[i].name);
    }
    printf("\n");
}

static double family_ratio(const race *r, const char *family) {
    double best = NAN;
    for (int i = 1; i < r->count; i++) {
        if (in_family(r->contenders[i].name, family)) {
            best = fmin(best, r->contenders[i].value);
        }
    }
    return best / r->contenders[0].value;
}

void table_print_row(const bench_case *c, const race *r) {
    if (!table.name || strcmp(table.name, c->table) != 0) {
        start_table(c, r);
    }
    printf("%7zu%9zu", c->problem.n, c->problem.count);
    for (int i = 0; i < r->count; i++) {
        print_number(r->contenders[i].name, r->contenders[i].value);
    }
    printf(" |");
    for (int i = 0; i < table.ratio_count; i++) {
        ratio_column *column = &table.ratios[i];
        const double ratio = family_ratio(r, column->family);
        print_number(column->family, ratio);
        if (!c->aside && isfinite(ratio)) {
            column->log_sum += log(ratio);
            column->least = fmin(column->least, ratio);
            column->count++;
        }
    }
    printf("  %s%s\n", r->label, c->aside ? " (not in the mean)" : "");
    (void)fflush(stdout);
}

static void print_summary(const char *title, bool mean) {
    printf("%*s |", 16 + table.values_width, title);
    for (int i = 0; i < table.ratio_count; i++) {
        const ratio_column *column = &table.ratios[i];
        print_number(column->family,
                     mean && column->count ? exp(column->log_sum / column->count) : column->least);
    }
    printf("\n");
}

void table_finish(void) {
    if (table.ratio_count > 0) {
        print_summary("geometric mean", true);
        print_summary("least", false);
    }
    table.name = NULL;
    table.ratio_count = 0;
}
