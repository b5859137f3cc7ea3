/* What a reader is. A format is one file that defines such a function, and one line of the table in
 * open.c. */
#ifndef CLI_READER_H
#define CLI_READER_H

#include "readers/recording.h"

/* Given rec->data, open and unread, it sets the container, the format and where the values lie, and
 * whatever else the file states. What it allocates, recording_close frees, even after a failure. */
typedef bool reader(recording *rec, const reading *request);

reader npy_read, sigmf_read_archive, wav_read;

#endif
