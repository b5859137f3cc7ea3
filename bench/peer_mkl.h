/* oneMKL's libmkl_rt, through DFTI, its own interface, which its FFTW wrappers only add to. */
#ifndef BENCH_PEER_MKL_H
#define BENCH_PEER_MKL_H

#include "peers.h"

bool is_mkl(void *handle);

/* Takes dlopen's handle, and calls nothing yet. After a failure, dlerror has the cause. */
bool bind_mkl(peer *library, void *handle);

/* Loads oneMKL's layers, whose symbols become global, and fills in the version. */
void start_mkl(peer *library);

#endif
