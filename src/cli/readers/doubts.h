#ifndef CLI_DOUBTS_H
#define CLI_DOUBTS_H

#include "readers/recording.h"

/* Looks at some of the integers, and says if the reading, though legal, is probably not the one
 * meant. A live pipe is not waited for. */
bool voice_doubts(recording *rec, const reading *request);

#endif
