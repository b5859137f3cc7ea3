/* Which instruction sets the CPU and the operating system support together. */
#ifndef LFFT_MACHINE_CPU_H
#define LFFT_MACHINE_CPU_H

#include <lfft/lfft.h>

/* AVX2 includes FMA; AVX-512 means F, DQ, BW and VL. Cheap after the first call. */
bool lfft_cpu_supports(lfft_isa isa);

bool lfft_cpu_is_intel(void);

/* AMD's Zen 5, or a later one of its cores. */
bool lfft_cpu_is_from_zen5(void);

/* Intel's Sapphire Rapids, or a later Xeon: they have AVX-512 in half precision. */
bool lfft_cpu_is_from_sapphire_rapids(void);

#endif
