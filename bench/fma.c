#include "fma.h"

enum { REPEATS = 256, CHAINS = 12 };

/* Assembly, so that no optimisation level can merge the chains or keep them in memory. Twelve
 * chains hide the latency of two FMA pipes. */
#define EACH_CHAIN(instruction) ".irp i,0,1,2,3,4,5,6,7,8,9,10,11\n" instruction "\n.endr\n"

#if defined(__x86_64__)

#define FMA_LOOP(reg)                                                                              \
    int repeats = REPEATS;                                                                         \
    __asm__ volatile("vzeroall\n1:\n" EACH_CHAIN("vfmadd231ps %%" reg "12, %%" reg "12, %%" reg    \
                                                 "\\i") "dec %0\njnz 1b\nvzeroupper"               \
                     : "+r"(repeats)                                                               \
                     :                                                                             \
                     : "cc", "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7",       \
                       "xmm8", "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15")

static void run_avx2(contender *c) {
    (void)c;
    FMA_LOOP("ymm");
}

static void run_avx512(contender *c) {
    (void)c;
    FMA_LOOP("zmm");
}

#elif defined(__aarch64__)

static void run_neon(contender *c) {
    (void)c;
    long repeats = REPEATS;
    __asm__ volatile("movi v12.4s, #0\n" EACH_CHAIN("movi v\\i\\().4s, #0") "1:\n" EACH_CHAIN(
                         "fmla v\\i\\().4s, v12.4s, v12.4s") "subs %0, %0, #1\nb.ne 1b"
                     : "+r"(repeats)
                     :
                     : "cc", "v0", "v1", "v2", "v3", "v4", "v5", "v6", "v7", "v8", "v9", "v10",
                       "v11", "v12");
}

#endif

static void (*const loops[LFFT_ISA_NEON + 1])(contender *) = {
    [LFFT_ISA_AUTO] = NULL,
#if defined(__x86_64__)
    [LFFT_ISA_AVX2] = run_avx2,
    [LFFT_ISA_AVX512] = run_avx512,
#elif defined(__aarch64__)
    [LFFT_ISA_NEON] = run_neon,
#endif
};

void enter_fma(race *r, const problem *p) {
    (void)p;
    for (lfft_isa isa = LFFT_ISA_AVX2; isa <= LFFT_ISA_NEON; isa++) {
        if (loops[isa] && lfft_isa_available(isa)) {
            contender *c = race_add(r, "%s", lfft_isa_name(isa));
            c->run = loops[isa];
            c->items = REPEATS * CHAINS;
        }
    }
}
