/* Calls FFTW or liblfft_fftw by name. Each is opened on its own, so neither takes the other's
 * calls. */
#ifndef LFFT_TESTS_FFTW_DRIVER_H
#define LFFT_TESTS_FFTW_DRIVER_H

#include "job.h"

typedef enum { REFERENCE, LFFT } library;

/* An entry point, whose name comes without its prefix. It is legacy if the name ends in "_". */
typedef void (*entry)(void);
entry driver_find(library from, bool single, const char *name);

/* A call of a planner or an execute function, put together one argument at a time. Legacy routines
 * get each integer by reference. */
typedef struct {
    bool legacy;
    int count;
    intptr_t words[16];
    int values[16];
} call;

void call_add(call *c, const void *pointer);
void call_add_int(call *c, int value);

/* In the legacy interface's order, if the call is legacy. `room` must outlive the call. */
void call_add_list(call *c, const int *values, int count, int *room);

/* These finish a call that began as {.legacy = ...}. */
void *call_planner(call *c, library from, bool single, const char *name);
void call_with_plan(call *c, library from, bool single, const char *name, void *plan);

/* arrays[side][part], of which a side that is not split has one. */
void *driver_plan(library from, const job *j, void *arrays[2][2]);
void driver_execute(library from, const job *j, void *plan, void *arrays[2][2]);

/* Whether liblfft_fftw says that the plan is its own. */
bool driver_is_served(bool single, void *plan);

#endif
