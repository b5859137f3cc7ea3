#include "support/signals.h"

#include "support/files.h"
#include "support/memory.h"
#include "support/message.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/eventfd.h>
#include <time.h>
#include <unistd.h>

/* `timeout` signals the process and then its group, so interrupts this close count as one. */
enum { SAME_INTERRUPT_MS = 1000 };

enum { HANDLER_STACK_BYTES = 1 << 17 };

static struct {
    atomic_bool listed;
    int folder;
    char name[NAME_MAX + 1];
} unfinished[MAX_UNFINISHED_FILES];

static struct sigaction inherited[NSIG];
static atomic_bool holding;
static atomic_int held_signal;

static atomic_bool interrupt_ends_input;
static atomic_llong first_interrupt_ms;
static atomic_bool interrupted;
static int interrupt_event = -1; /* readable once `interrupted` is set */

static struct {
    uintptr_t start;
    size_t size;
    char line[PATH_MAX + 256];
} mapped;

void remove_unfinished_files(void) {
    for (size_t i = 0; i < LENGTH_OF(unfinished); i++) {
        if (unfinished[i].listed) {
            unlinkat(unfinished[i].folder, unfinished[i].name, 0);
        }
    }
}

void remove_at_exit(int folder, const char *name) {
    size_t i = 0;
    while (i + 1 < LENGTH_OF(unfinished) && unfinished[i].listed) {
        i++;
    }
    unfinished[i].folder = folder;
    snprintf(unfinished[i].name, sizeof unfinished[i].name, "%s", name);
    unfinished[i].listed = true;
}

void cancel_removal(int folder) {
    for (size_t i = 0; i < LENGTH_OF(unfinished); i++) {
        if (unfinished[i].folder == folder) {
            unfinished[i].listed = false;
        }
    }
}

void interrupt_input(void) {
    interrupted = true;
    (void)eventfd_write(interrupt_event, 1);
}

/* True for the first interrupt and its echoes. */
static bool take_interrupt(void) {
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    long long now = clock.tv_sec * 1000LL + clock.tv_nsec / 1000000;
    long long first = 0;
    if (atomic_compare_exchange_strong(&first_interrupt_ms, &first, now)) {
        interrupt_input();
        return true;
    }
    return now - first < SAME_INTERRUPT_MS;
}

static bool is_crash(int number) {
    return number == SIGSEGV || number == SIGBUS || number == SIGILL || number == SIGFPE ||
           number == SIGABRT || number == SIGTRAP || number == SIGSYS;
}

/* Whichever of the handler and signals_release takes the signal back out acts on it. */
static bool put_on_hold(int number) {
    held_signal = number;
    return holding || atomic_exchange(&held_signal, 0) == 0;
}

void explain_bus_errors(const void *start, size_t size, const char *message) {
    mapped.start = (uintptr_t)start;
    mapped.size = size;
    snprintf(mapped.line, sizeof mapped.line, "%.*s\n", (int)sizeof mapped.line - 2, message);
}

/* Every thread of a team may come here at once. */
_Noreturn static void exit_on_read_error(void) {
    static atomic_flag taken = ATOMIC_FLAG_INIT;
    while (atomic_flag_test_and_set(&taken)) {
        pause();
    }
    remove_unfinished_files();
    (void)write_fully(STDERR_FILENO, -1, mapped.line, strlen(mapped.line));
    _exit(EXIT_BAD_INPUT);
}

static void die_of(int number, siginfo_t *info, void *context) {
    remove_unfinished_files();
    /* MPI and the sanitizers print a backtrace. */
    const struct sigaction *before = &inherited[number];
    if (is_crash(number) && before->sa_handler != SIG_DFL && before->sa_flags & SA_SIGINFO) {
        before->sa_sigaction(number, info, context);
    }
    signal(number, SIG_DFL);
    raise(number);
}

static void on_signal(int number, siginfo_t *info, void *context) {
    int saved_errno = errno;
    if (number == SIGBUS && info->si_code > 0 &&
        (uintptr_t)info->si_addr - mapped.start < mapped.size) {
        exit_on_read_error();
    }
    bool ends_input = number == SIGINT && interrupt_ends_input && take_interrupt();
    if (!ends_input && (is_crash(number) || !put_on_hold(number))) {
        die_of(number, info, context);
    }
    errno = saved_errno;
}

static bool is_fatal(int number) {
    static const int survived[] = {SIGCHLD, SIGCONT, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH};
    for (size_t i = 0; i < LENGTH_OF(survived); i++) {
        if (number == survived[i]) {
            return false;
        }
    }
    return true;
}

/* A signal that is ignored, or that a library such as a profiler has a use for, is not fatal. */
static bool would_end_us(int number) {
    void (*handler)(int) = inherited[number].sa_handler;
    bool asks_to_end = number == SIGINT || number == SIGTERM || number == SIGHUP;
    return is_fatal(number) && handler != SIG_IGN &&
           (handler == SIG_DFL || asks_to_end || is_crash(number));
}

/* So that the handler can run when the stack has overflowed. */
static void provide_handler_stack(void) {
    static char bytes[HANDLER_STACK_BYTES];
    stack_t present;
    if (sigaltstack(NULL, &present) == 0 && present.ss_flags & SS_DISABLE) {
        sigaltstack(&(stack_t){.ss_sp = bytes, .ss_size = sizeof bytes}, NULL);
    }
}

void signals_install(void) {
    /* A limit on file size then shows as a failed write, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    provide_handler_stack();
    interrupt_event = eventfd(0, EFD_CLOEXEC);
    const struct sigaction action = {.sa_sigaction = on_signal,
                                     .sa_flags = SA_SIGINFO | SA_RESTART | SA_ONSTACK};
    for (int number = 1; number < NSIG; number++) {
        if (sigaction(number, NULL, &inherited[number]) == 0 && would_end_us(number)) {
            sigaction(number, &action, NULL);
        }
    }
    atexit(remove_unfinished_files);
}

void signals_hold(void) {
    holding = true;
}

void signals_release(void) {
    holding = false;
    int number = atomic_exchange(&held_signal, 0);
    if (number != 0) {
        raise(number);
    }
}

void let_interrupt_end_input(void) {
    interrupt_ends_input = true;
}

bool input_interrupted(void) {
    return interrupted;
}

bool wait_for_input(int descriptor) {
    struct pollfd watched[] = {{descriptor, POLLIN, 0}, {interrupt_event, POLLIN, 0}};
    while (!interrupted && poll(watched, LENGTH_OF(watched), -1) < 0 && errno == EINTR) {
    }
    return !interrupted;
}
