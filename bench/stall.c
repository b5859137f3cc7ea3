#include "stall.h"

#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <unistd.h>

enum { STALL_MS = 25, LONGEST_WAIT_MS = 2000 };

static atomic_bool stalled;

static void stall(int signal_number) {
    (void)signal_number;
    atomic_store(&stalled, true);
    poll(NULL, 0, STALL_MS);
}

/* A signal to the process goes to a thread that does not block it. */
bool stall_a_worker(void) {
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = stall, .sa_flags = SA_RESTART}, NULL);
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGUSR1);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    atomic_store(&stalled, false);
    kill(getpid(), SIGUSR1);
    for (int waited = 0; waited < LONGEST_WAIT_MS && !atomic_load(&stalled); waited++) {
        poll(NULL, 0, 1);
    }
    const bool taken = atomic_load(&stalled);
    pthread_sigmask(SIG_UNBLOCK, &signals, NULL);
    return taken;
}

void wait_out_stall(void) {
    poll(NULL, 0, 2 * STALL_MS);
}
