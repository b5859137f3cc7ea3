/* WAV. We walk the chunks ourselves, because libsndfile stops at the first `data` chunk and trusts
 * a wrapped length; it decodes the encodings that are not plain numbers. */
#ifndef CLI_WAV_H
#define CLI_WAV_H

#include "readers/recording.h"

#define WAV_CONTAINER "WAV"

bool wav_read(recording *rec, const reading *request);

/* Has libsndfile present the file as interleaved floats, and sets the format and the extent. It is
 * shown nothing past `end`, where the samples stop. */
bool wav_codec_open(recording *rec, unsigned encoding, uint64_t end);
bool wav_codec_read(recording *rec, uint64_t offset, uint8_t *bytes, size_t size, size_t *got);
void wav_codec_close(struct wav_codec *codec);

#endif
