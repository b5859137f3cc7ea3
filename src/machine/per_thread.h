/* State that each calling thread has to itself. */
#ifndef LFFT_MACHINE_PER_THREAD_H
#define LFFT_MACHINE_PER_THREAD_H

/* This model never allocates, even in a library that dlopen() has loaded. */
#define LFFT_PER_THREAD _Thread_local __attribute__((tls_model("initial-exec")))

#endif
