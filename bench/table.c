#include "table.h"

#include "cpu.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { NARROWEST = 8 };

/* The column for the fastest peer of all. */
static const char best_peer[] = "BEST PEER";

/* The ratios of one family's best to the first contender. */
typedef struct ratio_column {
    char family[NAME_BYTES];
    double log_sum;
    double least;
    int count;
} ratio_column;

static struct {
    const char *name;
    int left_width;
    ratio_column ratios[MAX_CONTENDERS];
    int ratio_count;
} table;

static int column_width(const char *heading) {
    const int length = (int)strlen(heading) + 1;
    return 1 + (length < NARROWEST ? NARROWEST : length);
}

static bool in_family(const char *name, const char *family) {
    if (strcmp(family, best_peer) == 0) {
        return in_family(name, "fftw") || in_family(name, "ipp") || in_family(name, "ducc") ||
               (in_family(name, "mkl") && cpu_is_intel());
    }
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
    ratio_column column = {.least = NAN};
    memcpy(column.family, name, strcspn(name, ":"));
    for (int i = 0; i < table.ratio_count; i++) {
        if (strcmp(column.family, table.ratios[i].family) == 0) {
            return;
        }
    }
    table.ratios[table.ratio_count++] = column;
    printf("%*s", column_width(column.family), column.family);
}

/* NULL if none of the family has a value. */
static const contender *fastest(const race *r, const char *family) {
    const contender *best = NULL;
    for (const contender *c = r->contenders + 1; c < r->contenders + r->count; c++) {
        if (in_family(c->name, family) && c->value < (best ? best->value : INFINITY)) {
            best = c;
        }
    }
    return best;
}

static void start_table(const bench_case *c, const race *r) {
    table_finish();
    table.name = c->table;
    const char *first = r->contenders[0].name;
    printf("\n%s: %s | the others' over %s's\n", c->table, c->unit, first);
    table.left_width = printf("%7s%9s%*s", "N", "batch", column_width(first), first);
    printf(" |");
    if (fastest(r, best_peer)) {
        add_ratio_column(best_peer);
    }
    for (int i = 1; i < r->count; i++) {
        add_ratio_column(r->contenders[i].name);
    }
    printf("\n");
}

static void print_ratio(ratio_column *column, const race *r) {
    const contender *rival = fastest(r, column->family);
    const double ratio = rival ? rival->value / r->contenders[0].value : NAN;
    print_number(column->family, ratio);
    if (isfinite(ratio)) {
        column->log_sum += log(ratio);
        column->least = fmin(column->least, ratio);
        column->count++;
    }
}

void table_print_row(const bench_case *c, const race *r) {
    if (!table.name || strcmp(table.name, c->table) != 0) {
        start_table(c, r);
    }
    printf("%7zu%9zu", c->problem.n, c->problem.count);
    print_number(r->contenders[0].name, r->contenders[0].value);
    printf(" |");
    for (int i = 0; i < table.ratio_count; i++) {
        print_ratio(&table.ratios[i], r);
    }
    const contender *rival = fastest(r, best_peer);
    printf("  %-10s%s%s\n", r->label, rival ? " against " : "", rival ? rival->name : "");
    (void)fflush(stdout);
}

static void print_summary(const char *title, bool mean) {
    printf("%*s |", table.left_width, title);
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
