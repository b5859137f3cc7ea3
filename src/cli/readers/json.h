/* Metadata as JSON, within limits, and its fields with their types checked. */
#ifndef CLI_JSON_H
#define CLI_JSON_H

#include "readers/recording.h"

#include <jansson.h>

/* Parses UTF-8, or UTF-16 with a byte-order mark. The caller releases *root. */
bool load_json(input *in, extent where, json_t **root);

/* An object, with the name of its file for messages. */
typedef struct fields {
    const json_t *object;
    const char *file;
} fields;

/* Each leaves *value alone if the field is absent or null. */
bool get_string(fields from, const char *key, const char **value);
bool get_flag(fields from, const char *key, bool *value);
bool get_number(fields from, const char *key, double *value);
bool get_count(fields from, const char *key, uint64_t *value);

#endif
