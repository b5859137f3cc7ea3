#include "cpu.h"

#include <string.h>

typedef struct instruction_set {
    const char *name;      /* as oneMKL writes it */
    const char *fftw_name; /* in FFTW's version */
} instruction_set;

bool cpu_is_intel(void) {
#if defined(__x86_64__)
    return __builtin_cpu_is("intel");
#else
    return false;
#endif
}

static instruction_set widest_instructions(void) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f")) {
        return (instruction_set){"AVX-512", "-avx512"};
    }
    if (__builtin_cpu_supports("avx2")) {
        return (instruction_set){"AVX2", "-avx2"};
    }
#elif defined(__aarch64__)
    return (instruction_set){"NEON", "-neon"};
#endif
    return (instruction_set){NULL, NULL};
}

const char *cpu_instructions_unused(const char *instructions) {
    const instruction_set widest = widest_instructions();
    const bool used = !widest.name || strstr(instructions, widest.name) ||
                      strstr(instructions, widest.fftw_name) ||
                      strstr(instructions, "AVX10"); /* which includes both of x86's */
    return used ? NULL : widest.name;
}
