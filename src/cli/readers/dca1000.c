#include "readers/dca1000.h"

#include "support/memory.h"
#include "support/message.h"
#include "support/text.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* A payload fits an Ethernet frame, and only the last of a capture is short. */
enum { HEADER_BYTES = 14, LEAST_FULL_PAYLOAD = 256, USUAL_PAYLOAD = 1456, MOST_PAYLOAD = 1472 };

/* A longer jump, over 1 GB of samples, is damage rather than loss. */
enum { MOST_JUMP = 1 << 20, REMEMBERED = 4096 };

/* How far a followed pipe may run past a missing packet, before that counts as lost. */
enum { PATIENCE_BYTES = 128 << 10 };

typedef struct packet {
    uint64_t number; /* from 1 */
    uint64_t size;
    uint64_t place; /* the bytes sent before it */
} packet;

typedef struct unpacking {
    input *in;
    uint64_t offset; /* of the next header */
    bool is_cut;
    packet first;  /* that the samples have room for */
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

static void count_packet(unpacking *job, packet p, size_t size) {
    uint32_t *seen = &job->seen[p.number % REMEMBERED];
    job->received += *seen != p.number;
    *seen = (uint32_t)p.number;
    job->latest = p.number > job->latest.number ? p : job->latest;
    job->end = size > 0 ? larger(job->end, p.place - job->first.place + size) : job->end;
}

/* Reads the packet at job->offset. *size is its bytes that are there, and *found false at the end.
 */
static bool read_packet(unpacking *job, packet *p, uint8_t *payload, size_t *size, bool *found) {
    uint8_t header[HEADER_BYTES];
    size_t got;
    if (!input_read(job->in, job->offset, header, sizeof header, &got)) {
        return false;
    }
    *found = got == sizeof header;
    job->is_cut |= got > 0 && !*found;
    if (!*found) {
        return true;
    }
    *p = parse_header(header);
    if (!could_follow(job->latest, *p)) {
        return fail("%s: the DCA1000 packet header at byte %" PRIu64 " is damaged, or starts "
                    "another capture; cut the file there",
                    job->in->name, job->offset);
    }
    bool ok = input_read(job->in, job->offset + HEADER_BYTES, payload, p->size, size);
    job->is_cut |= *size < p->size;
    job->offset += HEADER_BYTES + *size;
    return ok;
}

static void report(const unpacking *job) {
    uint64_t sent = job->latest.number - job->first.number + 1;
    if (job->is_cut) {
        warning("%s ends inside a DCA1000 packet", job->in->name);
    }
    if (job->received < sent) {
        warning("%s lost %" PRIu64 " of its %" PRIu64 " DCA1000 packets: zeros stand in for them",
                job->in->name, sent - job->received, sent);
    } else {
        note("%s: leaving out the headers of its %" PRIu64 " DCA1000 packets", job->in->name, sent);
    }
}

static bool copy_packets(unpacking *job, int scratch) {
    for (;;) {
        uint8_t payload[MOST_PAYLOAD];
        packet p;
        size_t size;
        bool found;
        if (!read_packet(job, &p, payload, &size, &found)) {
            return false;
        }
        if (!found) {
            report(job);
            return true;
        }
        if (p.place >= job->first.place) {
            count_packet(job, p, size);
            if (!write_fully(scratch, (int64_t)(p.place - job->first.place), payload, size)) {
                return fail("cannot copy %s to a scratch file: %s", job->in->name, strerror(errno));
            }
        }
    }
}

/* A ring of the bytes from `passed` on. Each is passed as soon as it is there, or given up. */
typedef struct sorter {
    byte_stream base;
    input source;
    unpacking job;
    uint64_t passed;
    uint64_t overdue; /* the bytes before it are not waited for */
    bool has_ended;
    packet waiting; /* for room in the ring, if it has a size */
    uint8_t payload[MOST_PAYLOAD];
    uint8_t bytes[PATIENCE_BYTES];
    bool is_there[PATIENCE_BYTES];
} sorter;

static size_t pass_bytes(sorter *s, uint8_t *bytes, size_t size) {
    size_t at = s->passed % PATIENCE_BYTES;
    size = smaller(size, PATIENCE_BYTES - at);
    const bool *missing = memchr(s->is_there + at, false, size);
    if (s->passed < s->overdue) {
        size = smaller(size, s->overdue - s->passed);
    } else if (missing) {
        size = missing - (s->is_there + at);
    }
    memcpy(bytes, s->bytes + at, size);
    memset(s->bytes + at, 0, size);
    memset(s->is_there + at, false, size);
    s->passed += size;
    return size;
}

static void store_waiting(sorter *s) {
    uint64_t place = s->waiting.place - s->job.first.place;
    for (size_t done = 0, size; done < s->waiting.size; done += size) {
        size_t at = (place + done) % PATIENCE_BYTES;
        size = smaller(s->waiting.size - done, PATIENCE_BYTES - at);
        memcpy(s->bytes + at, s->payload + done, size);
        memset(s->is_there + at, true, size);
    }
    s->waiting.size = 0;
}

static bool await_packet(sorter *s) {
    unpacking *job = &s->job;
    packet p;
    size_t size;
    bool found;
    if (!read_packet(job, &p, s->payload, &size, &found)) {
        return false;
    }
    if (!found) {
        report(job);
        s->has_ended = true;
        s->overdue = job->end;
    } else if (p.place >= job->first.place + s->passed) {
        count_packet(job, p, size);
        s->waiting = (packet){p.number, size, p.place};
        s->overdue = larger(job->end, PATIENCE_BYTES) - PATIENCE_BYTES;
    }
    return true;
}

static bool read_sorted(byte_stream *self, void *bytes, size_t size, size_t *got) {
    sorter *s = (sorter *)self;
    for (;;) {
        if (s->passed >= s->overdue) {
            store_waiting(s);
        }
        *got = pass_bytes(s, bytes, size);
        if (*got > 0 || s->has_ended) {
            return true;
        }
        if (!await_packet(s)) {
            return false;
        }
    }
}

static void close_sorter(byte_stream *self) {
    sorter *s = (sorter *)self;
    if (!s->has_ended && error_status() == 0) {
        report(&s->job);
    }
    input_close(&s->source);
    free(s);
}

static void interpose_sorter(input *in, const unpacking *job) {
    sorter *s = allocate(1, sizeof *s);
    s->base = (byte_stream){.read = read_sorted, .close = close_sorter, .stored = UNKNOWN_SIZE};
    s->source = *in;
    s->source.is_followed = false;
    s->job = *job;
    s->job.in = &s->source;
    input_from_stream(in, &s->source, &s->base);
    in->is_followed = true;
}

/* Sparse samples can look like one header, so the next must follow it. Only a file that starts with
 * the board's usual size of packet needs no second. */
static bool confirm_header(input *in, uint64_t offset, packet p, bool *confirmed) {
    uint8_t bytes[HEADER_BYTES];
    uint64_t place = offset + HEADER_BYTES + p.size;
    bool visible;
    size_t got;
    if (!input_look_ahead(in, place + HEADER_BYTES, &visible) ||
        !input_read(in, place, bytes, sizeof bytes, &got)) {
        return false;
    }
    *confirmed = offset == 0 && p.size == USUAL_PAYLOAD;
    if (got == sizeof bytes && !*confirmed) {
        packet next = parse_header(bytes);
        *confirmed = next.number != p.number && next.size > 0 && could_follow(p, next) &&
                     next.place == (next.number - 1) * p.size;
    }
    return true;
}

/* A file cut from a longer one may start inside a packet. */
static bool find_header(input *in, size_t *offset, packet *p, bool *found) {
    uint8_t start[MOST_PAYLOAD + 2 * HEADER_BYTES];
    bool visible;
    size_t got = 0;
    bool ok = input_look_ahead(in, sizeof start, &visible) &&
              input_read(in, 0, start, sizeof start, &got);
    *found = false;
    for (size_t i = 0; ok && !*found && i + HEADER_BYTES <= got; i++) {
        *offset = i;
        *p = parse_header(start + i);
        ok = !could_be_first(*p) || confirm_header(in, i, *p, found);
    }
    return ok;
}

bool dca1000_unpack(input *in, uint64_t *origin) {
    size_t offset;
    packet p;
    bool found;
    *origin = UNKNOWN_SIZE;
    bool ok = find_header(in, &offset, &p, &found);
    if (!found) {
        return ok;
    }
    if (offset > 0) {
        warning("%s starts inside a DCA1000 packet: ignoring its first %zu bytes", in->name,
                offset);
    }
    /* A few missing packets were lost, and many are in an earlier file. */
    unpacking job = {.in = in,
                     .offset = offset,
                     .first = p.number > REMEMBERED ? p : (packet){1, 0, 0},
                     .latest = p};
    *origin = job.first.place;
    if (in->is_followed) {
        interpose_sorter(in, &job);
        return true;
    }
    int scratch;
    if (!open_scratch_file(&scratch)) {
        return false;
    }
    ok = copy_packets(&job, scratch);
    input_substitute(in, scratch, job.end);
    return ok;
}

bool dca1000_locate_part(const char *path, uint64_t *origin) {
    static const char mark[] = "_Raw";
    const char *name = base_name(path);
    const char *last = strrchr(name, '_');
    if (!last || (size_t)(last - name) < strlen(mark) || !isdigit((unsigned char)last[1]) ||
        strncasecmp(last - strlen(mark), mark, strlen(mark)) != 0) {
        return false;
    }
    char *rest;
    unsigned long number = strtoul(last + 1, &rest, 10);
    /* The size of a compressed part says nothing. */
    *origin = number == 0 || strcasecmp(rest, ".bin") == 0 ? 0 : UNKNOWN_SIZE;
    for (unsigned long i = 0; i < number && *origin != UNKNOWN_SIZE; i++) {
        char *earlier = format_text("%.*s_%lu%s", (int)(last - path), path, i, rest);
        struct stat status;
        *origin = stat(earlier, &status) == 0 ? *origin + (uint64_t)status.st_size : UNKNOWN_SIZE;
        free(earlier);
    }
    return true;
}
