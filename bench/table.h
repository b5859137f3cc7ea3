/* Prints results as they come: a row a case, and a geometric mean under each table. */
#ifndef BENCH_TABLE_H
#define BENCH_TABLE_H

#include "cases.h"

/* Starts a new table if the case belongs to another than the last. */
void table_print_row(const bench_case *c, const race *r);

void table_finish(void);

#endif
