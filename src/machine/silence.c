#include "machine/silence.h"

#include <hwloc.h>
#include <stdlib.h>
#include <unistd.h>

/* From <hwloc/plugins.h>, which would need libltdl's header. */
int hwloc_hide_errors(void);

/* hwloc's only switch is a variable, which it reads once. setenv() could free the environment under
 * another thread's getenv(), and would pass the variable on to children. So a longer copy stands in
 * for the moment of that reading. It is kept, since another thread may still be looking at it. */
static char **volatile stand_in;

bool lfft_silence_hwloc(void) {
    static char setting[] = "HWLOC_HIDE_ERRORS=2";
    char **own = environ;
    size_t count = 0;
    while (own != NULL && own[count] != NULL) {
        count++;
    }
    char **copy = stand_in = malloc((count + 2) * sizeof *copy);
    if (copy == NULL) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        copy[i] = own[i];
    }
    copy[count] = setting; /* last, since getenv() takes the first */
    copy[count + 1] = NULL;
    __atomic_store_n(&environ, copy, __ATOMIC_RELEASE);
    (void)hwloc_hide_errors();
    /* If another thread has called setenv() meanwhile, its environment stays. */
    (void)__atomic_compare_exchange_n(&environ, &copy, own, false, __ATOMIC_RELEASE,
                                      __ATOMIC_RELAXED);
    return true;
}
