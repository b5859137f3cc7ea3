#ifndef CLI_OPEN_H
#define CLI_OPEN_H

#include "readers/recording.h"

/* Reads what the file states, and applies the options. Call recording_close whatever the result. */
bool recording_open(recording *rec, const reading *request);

#endif
