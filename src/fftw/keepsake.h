/* Wisdom in a process without FFTW. lfft has no use for it, but programs read their wisdom file and
 * then write it anew, so the text that was last imported is kept for them. */
#ifndef LFFT_FFTW_KEEPSAKE_H
#define LFFT_FFTW_KEEPSAKE_H

#include "interface.h"

#include <lfft/lfft.h>

/* Reads one list in parentheses. If there is no whole one, the earlier text stays. */
bool lfft_keepsake_import(lfft_precision precision, fftw_read_char_func read_char, void *data);

/* With nothing kept, this writes a list that says so. */
void lfft_keepsake_export(lfft_precision precision, fftw_write_char_func write_char, void *data);

bool lfft_keepsake_exists(lfft_precision precision);
void lfft_keepsake_forget(lfft_precision precision);

#endif
