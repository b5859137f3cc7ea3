/* One channel of a recording, on its way through a command that streams it. */
#ifndef CLI_SOURCE_H
#define CLI_SOURCE_H

#include "commands/selection.h"
#include "options.h"
#include "readers/channel.h"

/* Ctrl-C then ends an input of unknown length. Call recording_close whatever the result. */
bool source_open(recording *rec, channel *signal, const options *opts);

/* Hands the samples from `first` to `end`, or to the end of a pipe, to `take` block by block. */
typedef bool block_taker(void *context, const uint8_t *samples, size_t count);
bool source_stream(channel *signal, uint64_t first, uint64_t end, block_taker *take, void *context);

/* Has a compressed file checked to its end, unless --count spares the user that wait. */
bool source_finish(recording *rec, const selection *part);

/* Tells the user if Ctrl-C ended the input. */
void note_interruption(void);

#endif
