/* `lfft spectrum` on 1 GB of cu8 from the page cache, at a long frame against a short one. */
#include "cases.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SHORT_FRAME = 64, RECORDING_BYTES = 1000 * 1000 * 1000, SAMPLE_BYTES = 2 };

/* The file has no name, so nothing is left behind however the run ends. */
static FILE *write_noise(size_t bytes) {
    FILE *file = tmpfile();
    fill_int16((int16_t *)buffer(BUFFER_INPUT), MIB / sizeof(int16_t));
    for (size_t done = 0; file && done < bytes; done += MIB) {
        const size_t size = bytes - done < MIB ? bytes - done : MIB;
        if (fwrite(buffer(BUFFER_INPUT), size, 1, file) != 1 || fflush(file) != 0) {
            (void)fclose(file);
            return NULL;
        }
    }
    return file;
}

static void close_recording(contender *c) {
    (void)fclose(c->state);
}

static bool spectrum_succeeds(FILE *recording, size_t n) {
    char path[32];
    char length[32];
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", fileno(recording));
    (void)snprintf(length, sizeof length, "%zu", n);
    char *const arguments[] = {LFFT_TOOL, "spectrum", path, "--format", "cu8", "-n", length, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child;
    int status = -1;
    if (posix_spawn(&child, LFFT_TOOL, &actions, NULL, arguments, environ) == 0) {
        waitpid(child, &status, 0);
    }
    posix_spawn_file_actions_destroy(&actions);
    return status == 0;
}

static void run_tool(contender *c) {
    if (!spectrum_succeeds(c->state, c->problem.n)) {
        c->failure = LFFT_TOOL " spectrum failed";
    }
}

static contender *add_tool(race *r, const char *name, FILE *recording, size_t n, size_t samples) {
    contender *c = race_add(r, "%s", name);
    c->problem.n = n;
    c->items = samples;
    c->state = recording;
    c->run = run_tool;
    return c;
}

static void enter_tool(race *r, const problem *p) {
    const size_t samples = affordable_bytes(RECORDING_BYTES) / SAMPLE_BYTES;
    FILE *recording = write_noise(samples * SAMPLE_BYTES);
    if (!recording) {
        race_fail(r, "there is no room in /tmp for the recording");
        return;
    }
    r->real_time = true;
    contender *first = add_tool(r, "lfft", recording, p->n, samples);
    first->release = close_recording;
    add_tool(r, "at-64", recording, SHORT_FRAME, samples);
    if (!spectrum_succeeds(recording, p->n)) {
        race_fail(r, "%s spectrum failed", LFFT_TOOL);
    }
}

void suite_tool(void) {
    if (!LFFT_TOOL[0]) {
        (void)fprintf(stderr, "lfft-bench: the tool suite is left out: LFFT_BUILD_CLI is off\n");
        return;
    }
    for (const size_t *n = lengths_or(LENGTHS(1024)); *n; n++) {
        const problem p = {.n = *n, .count = RECORDING_BYTES / SAMPLE_BYTES / *n};
        add_case((bench_case){.problem = p, .enter = enter_tool, .unit = "ns a sample"},
                 "tool/spectrum");
    }
}
