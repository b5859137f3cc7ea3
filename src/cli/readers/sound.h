/* Whatever libsndfile decodes. */
#ifndef CLI_SOUND_H
#define CLI_SOUND_H

#include "readers/recording.h"

/* Has libsndfile present the file as interleaved floats, and sets the format and the extent. It is
 * shown nothing past `end`, where the samples stop. */
bool sound_decode(recording *rec, unsigned encoding, uint64_t end);

#endif
