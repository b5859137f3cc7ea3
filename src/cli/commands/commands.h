#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "options.h"

bool run_spectrum(const options *opts);
bool run_spectrogram(const options *opts);
bool run_channelize(const options *opts);
bool run_doppler(const options *opts);
bool run_detect(const options *opts);
bool run_transform(const options *opts);
bool run_explain(const options *opts);
bool run_info(const options *opts);
bool run_demo(const options *opts);

#endif
