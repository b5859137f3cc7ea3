/* The files of TI's DCA1000 recorders: the header that may still precede each UDP packet's samples,
 * and the numbered parts into which a long capture is cut. */
#ifndef CLI_DCA1000_H
#define CLI_DCA1000_H

#include "readers/input.h"

/* If `in` starts with such a header, puts the samples in order in a scratch file, with zeros for
 * lost packets, makes `in` read that, and sets *origin to the bytes that were sent before them. A
 * followed pipe is put in order as it is read. Otherwise *origin is UNKNOWN_SIZE. */
bool dca1000_unpack(input *in, uint64_t *origin);

/* Whether the path is that of a part, NAME_Raw_N.bin. If so, *origin is the size of those before
 * it, or UNKNOWN_SIZE if one of them is not beside it. */
bool dca1000_locate_part(const char *path, uint64_t *origin);

#endif
