/* A build of FFTW, through its guru interface. */
#ifndef BENCH_PEER_FFTW_H
#define BENCH_PEER_FFTW_H

#include "peers.h"

/* Fills in all but the name from dlopen's handles. After a failure, dlerror has the cause. */
bool bind_fftw(peer *library, void *f32_handle, void *f64_handle);

#endif
