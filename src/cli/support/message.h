/* What the tool tells its user on standard error. Every message passes through make_printable.
 * The thread that reads ahead may record errors and warn too. The Python package has its own
 * definitions of these and of out_of_memory, which raise exceptions and warnings. */
#ifndef CLI_MESSAGE_H
#define CLI_MESSAGE_H

#include <stdbool.h>

enum { EXIT_BAD_INPUT = 1, EXIT_BAD_USAGE = 2 };

/* Keeps the first error, which is the cause of any others, until print_error. */
void record_error(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Macros, so that an analyser sees the `false`. */
#define fail(...) (record_error(EXIT_BAD_INPUT, __VA_ARGS__), false)
#define fail_usage(...) (record_error(EXIT_BAD_USAGE, __VA_ARGS__), false)

/* The exit status of the recorded error, or 0. */
int error_status(void);
void print_error(const char *speaker);

/* A warning reports damage; a note says which reading of an ambiguous file was taken. */
void remark(const char *kind, const char *format, ...) __attribute__((format(printf, 2, 3)));
#define warning(...) remark("warning: ", __VA_ARGS__)
#define note(...) remark("note: ", __VA_ARGS__)

/* Shows `done` of `total` (0 if unknown) on a terminal, once the job has proved to be long. */
void show_progress(double done, double total);
void clear_progress(void);

/* Drops warnings, notes and progress, for a process that would only repeat another's. */
void silence_remarks(void);

#endif
