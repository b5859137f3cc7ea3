/* A capture from TI's DCA1000 that still has a header before each UDP packet's samples. */
#ifndef CLI_DCA1000_H
#define CLI_DCA1000_H

#include "readers/input.h"

/* If `in` starts with such a header, puts the samples in order in a scratch file, with zeros for
 * lost packets, and makes `in` read that. Otherwise does nothing. */
bool dca1000_remove_headers(input *in);

#endif
