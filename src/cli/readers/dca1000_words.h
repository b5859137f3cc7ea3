/* How the 16-bit words of a DCA1000 capture hold its numbers, which only they can show: the width
 * and the sign of each, and which of the board's four lanes carry nothing. */
#ifndef CLI_DCA1000_WORDS_H
#define CLI_DCA1000_WORDS_H

#include "readers/recording.h"

/* Four lanes, of an I and a Q each. */
enum { CAPTURE_SLOTS = 8 };

typedef struct capture {
    decoder base;
    uint64_t origin; /* the bytes sent before the file's first, or UNKNOWN_SIZE */
    unsigned bits;
    uint16_t flip;    /* the bits that make a word two's complement */
    bool sign_unsure; /* so strong a signal might as well be in the other code */
    bool has_empty_slots;
    size_t slots; /* that are kept */
    uint8_t slot[CAPTURE_SLOTS];
    size_t shuffled; /* real samples were paired as if from this many lanes, or 1 */
} capture;

/* Reads raw int16, which may be a capture. It is rec->state from then on. */
bool capture_read(recording *rec, const reading *request);

/* NULL unless capture_read has read the recording. */
capture *capture_of(const recording *rec);

/* Looks at the first words. `bits` is the ADC's width, or 16 if unknown. Lanes of zeros are kept if
 * they may be `idle_receivers`. */
bool capture_survey(recording *rec, const reading *request, unsigned bits, bool idle_receivers);

/* Makes the recording follow its capture's fields, and returns how many words it then has: of
 * a pipe that goes on, so far. */
uint64_t capture_apply(recording *rec);

/* Where a value lies in the input of raw samples or of an array. */
uint64_t stored_offset(const recording *rec, uint64_t value);

/* Adds those to the summary. */
void capture_tell(recording *rec);

#endif
