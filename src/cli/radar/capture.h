/* What a TI .cfg file, and the samples themselves, say about a raw capture's order. */
#ifndef CLI_RADAR_CAPTURE_H
#define CLI_RADAR_CAPTURE_H

#include "options.h"
#include "radar/echoes.h"
#include "readers/ti_config.h"

/* Settles the recording's format, and gives the options its shape, axes and order of I and Q. */
bool radar_capture_settle(recording *rec, options *opts, const ti_config *config,
                          chirp_layout *layout);

/* Once its length is known: fails if a capture seems to start inside a frame. */
bool radar_capture_check(recording *rec, const options *opts, const chirp_layout *layout);

/* The values before the first whole frame, in a file that continues another. */
bool radar_capture_lead(const recording *rec, const options *opts, uint64_t frame_values,
                        uint64_t *lead);

#endif
