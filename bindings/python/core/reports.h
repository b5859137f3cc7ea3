/* The command's support/message.h, for a process that is not its own: nothing prints or exits. */
#ifndef LFFT_PYTHON_REPORTS_H
#define LFFT_PYTHON_REPORTS_H

#include <setjmp.h>
#include <stdbool.h>

enum { REPORT_BYTES = 8192 };

/* Start from all zeros. */
typedef struct reports {
    int status;
    char error[REPORT_BYTES];
    char warnings[REPORT_BYTES]; /* a line each */
    jmp_buf without_memory;
} reports;

/* Runs the command's code without the GIL. Returns false with an exception set. */
bool reports_run(reports *told, bool (*step)(void *context), void *context);

#endif
