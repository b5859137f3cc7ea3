#include "commands/library.h"

#include "support/message.h"

#include <inttypes.h>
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
