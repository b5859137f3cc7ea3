#include "readers/dca1000.h"

#include "support/memory.h"
#include "support/message.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

/* A payload fits an Ethernet frame, and only the last of a capture is short. */
enum { HEADER_BYTES = 14, LEAST_FULL_PAYLOAD = 256, MOST_PAYLOAD = 1472 };

/* A longer jump, over 1 GB of samples, is damage rather than loss. */
enum { MOST_JUMP = 1 << 20, REMEMBERED = 4096 };

typedef struct packet {
    uint64_t number; /* from 1 */
    uint64_t size;
    uint64_t place; /* the bytes sent before it */
} packet;

typedef struct unpacking {
    input *in;
    int scratch;
    packet latest; /* the one with the highest number */
    uint64_t received;
    uint64_t end;
    uint32_t seen[REMEMBERED]; /* so that a repeat does not hide a loss */
} unpacking;

static packet parse_header(const uint8_t *bytes) {
    return (packet){load_unsigned(bytes, 4, false), load_unsigned(bytes + 4, 4, false),
                    load_unsigned(bytes + 8, 6, false)};
}

static bool could_be_first(packet p) {
    return p.number > 0 && p.size >= LEAST_FULL_PAYLOAD && p.size <= MOST_PAYLOAD &&
           p.place == (p.number - 1) * p.size;
}

/* The packets between the two must be able to hold the bytes between them. */
static bool could_follow(packet latest, packet p) {
    packet low = p.number > latest.number ? latest : p;
    packet high = p.number > latest.number ? p : latest;
    uint64_t jump = high.number - low.number;
    uint64_t least = jump > 0 ? low.size : 0;
    uint64_t most = jump > 0 ? low.size + (jump - 1) * MOST_PAYLOAD : 0;
    return p.number > 0 && p.size <= MOST_PAYLOAD && jump <= MOST_JUMP &&
           high.place >= low.place + least && high.place <= low.place + most;
}

static bool keep_payload(unpacking *job, packet p, const uint8_t *bytes, size_t size) {
    uint32_t *seen = &job->seen[p.number % REMEMBERED];
    job->received += *seen != p.number;
    *seen = (uint32_t)p.number;
    job->latest = p.number > job->latest.number ? p : job->latest;
    job->end = size > 0 ? larger(job->end, p.place + size) : job->end;
    return write_fully(job->scratch, (int64_t)p.place, bytes, size) ||
           fail("cannot copy %s to a scratch file: %s", job->in->name, strerror(errno));
}

/* Each read takes a payload and the header after it. */
static bool copy_packets(unpacking *job, uint64_t offset, packet p) {
    for (;;) {
        if (!could_follow(job->latest, p)) {
            return fail("%s: the DCA1000 packet header at byte %" PRIu64 " is damaged, or starts "
                        "another capture; cut the file there",
                        job->in->name, offset);
        }
        uint8_t bytes[MOST_PAYLOAD + HEADER_BYTES];
        size_t got;
        if (!input_read(job->in, offset + HEADER_BYTES, bytes, p.size + HEADER_BYTES, &got) ||
            !keep_payload(job, p, bytes, smaller(got, p.size))) {
            return false;
        }
        if (got < p.size + HEADER_BYTES) {
            if (got != p.size) {
                warning("%s ends inside a DCA1000 packet", job->in->name);
            }
            return true;
        }
        offset += HEADER_BYTES + p.size;
        p = parse_header(bytes + p.size);
    }
}

static void report(const unpacking *job) {
    uint64_t sent = job->latest.number;
    if (job->received < sent) {
        warning("%s lost %" PRIu64 " of its %" PRIu64 " DCA1000 packets: zeros stand in for them",
                job->in->name, sent - job->received, sent);
    } else {
        note("%s: leaving out the headers of its %" PRIu64 " DCA1000 packets", job->in->name, sent);
    }
}

/* A file cut from a longer one may start inside a packet. The header after that is not packet 1's,
 * whose zeros sparse samples could match. Returns `size` if there is none. */
static size_t find_header(const uint8_t *bytes, size_t size) {
    for (size_t offset = 0; offset + HEADER_BYTES <= size; offset++) {
        packet p = parse_header(bytes + offset);
        if (could_be_first(p) && (offset == 0 || p.number > 1)) {
            return offset;
        }
    }
    return size;
}

bool dca1000_remove_headers(input *in) {
    uint8_t start[MOST_PAYLOAD + 2 * HEADER_BYTES];
    bool visible;
    size_t got;
    if (!input_look_ahead(in, sizeof start, &visible) ||
        !input_read(in, 0, start, sizeof start, &got)) {
        return false;
    }
    size_t offset = find_header(start, got);
    if (offset == got) {
        return true;
    }
    if (offset > 0) {
        warning("%s starts inside a DCA1000 packet: ignoring its first %zu bytes", in->name,
                offset);
    }
    unpacking job = {.in = in};
    if (!open_scratch_file(&job.scratch)) {
        return false;
    }
    bool ok = copy_packets(&job, offset, parse_header(start + offset));
    if (ok) {
        report(&job);
    }
    input_substitute(in, job.scratch, job.end);
    return ok;
}
