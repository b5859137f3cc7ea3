/* The tuned frequency and the rate, where a file gives them in passing. */
#ifndef CLI_STATED_H
#define CLI_STATED_H

#include "readers/recording.h"

/* Each does nothing if the recording already has one, or if the value is 0, NaN or absurd. `source`
 * completes "from", and must outlive the recording. */
void state_frequency(recording *rec, double hertz, const char *source);
void state_rate(recording *rec, double hertz, const char *source);

/* States what the name gives, if it is one that a known recorder writes for I and Q. */
void tune_by_name(recording *rec, const char *path);

/* Reads the ASCII of a short text in any common encoding. The caller frees *text. */
bool read_ascii(input *in, extent where, char **text);

/* The number in `key=123` or `key="123"`, or NaN. */
double number_after(const char *text, const char *key);

#endif
