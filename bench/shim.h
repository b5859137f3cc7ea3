/* The part of Google Benchmark that the cases need, which has no C interface of its own. */
#ifndef BENCH_SHIM_H
#define BENCH_SHIM_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct shim_state shim_state;

/* `body` is called once, and shim_keep_running is true `iterations` times in it. */
void shim_register(const char *name, int iterations, void (*body)(shim_state *, const void *),
                   const void *argument);
bool shim_keep_running(shim_state *state);

void shim_set_counter(shim_state *state, const char *name, double value);
void shim_set_label(shim_state *state, const char *label);
void shim_set_error(shim_state *state, const char *message);
void shim_add_context(const char *key, const char *value);

/* Runs the cases whose names match, printing nothing, and returns whether there were any.
 * `json_path` may be NULL. */
bool shim_run(const char *filter, const char *json_path);

#ifdef __cplusplus
}
#endif

#endif
