/* hwloc prints when it cannot read the machine, or when the kernel's account of it is at odds with
 * itself, as in some containers and virtual machines. The library promises silence. */
#ifndef LFFT_MACHINE_SILENCE_H
#define LFFT_MACHINE_SILENCE_H

#include <stdbool.h>

/* Call it once, before hwloc. A setting of HWLOC_HIDE_ERRORS stands. False if memory is lacking. */
bool lfft_silence_hwloc(void);

#endif
