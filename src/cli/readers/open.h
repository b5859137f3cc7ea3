#ifndef CLI_OPEN_H
#define CLI_OPEN_H

#include "readers/recording.h"

/* Whether --format takes this name. */
bool is_format_name(const char *name);

/* Chooses the reader, by --format, the extension or the first bytes. Call recording_close whatever
 * the result. */
bool recording_open(recording *rec, const reading *request);

#endif
