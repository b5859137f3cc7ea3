/* What the summary and the plots say about a spectrum or a spectrogram. */
#ifndef CLI_WORDING_H
#define CLI_WORDING_H

#include "commands/analysis.h"

/* For a job that has concluded. */
caption word_caption(const analysis *job);

#endif
