/* What happens when the tool is stopped from outside. */
#ifndef CLI_SIGNALS_H
#define CLI_SIGNALS_H

#include <stdbool.h>

void signals_install(void);

/* Has an unfinished file removed at exit or on a fatal signal. `path` must live until cancelled. */
void remove_at_exit(const char *path);
void cancel_removal(const char *path);
void remove_unfinished_files(void);

/* From now on the first Ctrl-C only ends the input: it is how a live recording is stopped. */
void let_interrupt_end_input(void);
bool input_interrupted(void);

#endif
