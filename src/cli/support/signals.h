/* What happens when the tool is stopped from outside, or crashes. */
#ifndef CLI_SIGNALS_H
#define CLI_SIGNALS_H

#include <stdbool.h>
#include <stddef.h>

void signals_install(void);

/* Between these, a fatal signal from outside waits, whichever thread it reaches. */
void signals_hold(void);
void signals_release(void);

enum { MAX_UNFINISHED_FILES = 2048 };

/* Has an unfinished file removed at exit or on a fatal signal. `folder` is a descriptor, which
 * must stay open until the removal is cancelled. */
void remove_at_exit(int folder, const char *name);
void cancel_removal(int folder);
void remove_unfinished_files(void);

/* A mapped file reports a failed read by SIGBUS. One within these bytes prints `message` and ends
 * the tool as bad input does. */
void explain_bus_errors(const void *start, size_t size, const char *message);

/* From now on the first Ctrl-C only ends the input: it is how a live recording is stopped. */
void let_interrupt_end_input(void);
void interrupt_input(void);
bool input_interrupted(void);

/* Waits until a pipe can be read. False if the input has been interrupted. */
bool wait_for_input(int descriptor);

#endif
