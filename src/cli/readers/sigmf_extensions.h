#ifndef CLI_SIGMF_EXTENSIONS_H
#define CLI_SIGMF_EXTENSIONS_H

#include "readers/json.h"

/* The tool implements no extension. Warns of those that a recording requires, and fails if one
 * changes how samples are stored. */
bool sigmf_check_extensions(fields global, json_t *captures);

#endif
