#include "commands/library.h"

#include "support/message.h"

#include <inttypes.h>
#include <omp.h>
#include <stdlib.h>

bool check_status(lfft_status status) {
    const char *forced = getenv("LFFT_ISA");
    if (forced && (status == LFFT_ERROR_ISA_UNKNOWN || status == LFFT_ERROR_ISA_UNAVAILABLE)) {
        return fail("LFFT_ISA=%s: %s", forced, lfft_status_string(status));
    }
    return status == LFFT_OK || fail("%s", lfft_status_string(status));
}

bool check_length(uint64_t n, int exit_status, const char *subject) {
    if (n >= 1 && n <= LFFT_MAX_LENGTH) {
        return true;
    }
    record_error(exit_status, "%s: unsupported length %" PRIu64 ": lengths run from 1 to %d",
                 subject, n, LFFT_MAX_LENGTH);
    return false;
}

void spare_one_core(bool spare) {
    static int whole;
    static int reduced;
    if (whole == 0) {
        whole = omp_get_max_threads();
        /* A thread that OpenMP has bound passes its one place on to the reader. */
        int others = omp_get_proc_bind() == omp_proc_bind_false ? omp_get_num_procs() - 1 : 0;
        reduced = others > 0 && others < whole ? others : whole;
    }
    omp_set_num_threads(spare ? reduced : whole);
}
