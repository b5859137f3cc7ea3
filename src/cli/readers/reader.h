/* What a reader is. A format is one file that defines such a function, and one line of the table in
 * containers.c. */
#ifndef CLI_READER_H
#define CLI_READER_H

#include "readers/recording.h"

/* Given rec->data, open and unread, it sets the container, the format and where the values lie, and
 * whatever else the file states. What it allocates, recording_close frees, even after a failure.
 * An archive's reader may instead make rec->data one of its members, and set no container. */
typedef bool reader(recording *rec, const reading *request);

reader archive_read, c16_read, c8_read, gqrx_read, list_read, mat_read, npy_read, sdriq_read,
    sound_read, wav_read;

/* This one is given rec->format too. */
reader raw_read;

/* The options that only some formats take. */
enum { TAKES_MEMBER = 1, TAKES_LENGTH = 2, TAKES_VARIABLE = 4 };

/* A new string: the name of the .TXT file that a PortaPack writes beside a recording. */
char *portapack_settings_path(const char *path, const char *extension);

/* Whether an NPY file holds more than one number, and not text, flags or objects. */
bool npy_has_numbers(input *in, bool *has);

#endif
