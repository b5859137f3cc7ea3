/* ducc, through the module of shim_ducc.h. It races the real-to-real kinds, a batch to a call. */
#ifndef BENCH_PEER_DUCC_H
#define BENCH_PEER_DUCC_H

#include "peers.h"

/* Takes dlopen's handle, and returns whether it is that module's. */
bool bind_ducc(peer *library, void *handle);

#endif
