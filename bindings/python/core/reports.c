#include "reports.h"
#include "core.h"

#include "support/memory.h"
#include "support/message.h"
#include "support/text.h"

#include <locale.h>
#include <string.h>

enum { OUT_OF_MEMORY = -1 };

static _Thread_local reports *present;

void record_error(int status, const char *format, ...) {
    if (present->status == 0) {
        present->status = status;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(present->error, sizeof present->error, format, arguments);
        va_end(arguments);
        make_printable(present->error);
    }
}

int error_status(void) {
    return present->status;
}

/* A note stands beside a right reading, of which the caller gets a summary anyway. */
void remark(const char *kind, const char *format, ...) {
    if (strncmp(kind, "warning", strlen("warning")) == 0) {
        char text[REPORT_BYTES];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(text, sizeof text, format, arguments);
        va_end(arguments);
        make_printable(text);
        append_text(present->warnings, sizeof present->warnings, "%s\n", text);
    }
}

void show_progress(double Py_UNUSED(done), double Py_UNUSED(total)) {}

_Noreturn void out_of_memory(void) {
    present->status = OUT_OF_MEMORY;
    longjmp(present->without_memory, 1);
}

static bool attempt(bool (*step)(void *context), void *context) {
    if (setjmp(present->without_memory) != 0) {
        return false;
    }
    return step(context);
}

bool reports_run(reports *told, bool (*step)(void *context), void *context) {
    PyThreadState *thread = PyEval_SaveThread();
    /* Text is UTF-8 with decimal points, whatever locale the program has set. */
    locale_t plain = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    plain = plain ? plain : newlocale(LC_ALL_MASK, "C", NULL);
    locale_t before = uselocale(plain);
    present = told;
    bool ok = attempt(step, context);
    present = NULL;
    uselocale(before);
    if (plain) {
        freelocale(plain);
    }
    PyEval_RestoreThread(thread);
    if (told->status == OUT_OF_MEMORY) {
        PyErr_NoMemory();
    } else if (!ok) {
        PyErr_Format(PyExc_ValueError, "%s", told->error);
    }
    return ok;
}
