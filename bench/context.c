#include "context.h"

#include "cases.h"
#include "cpu.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LINE_BYTES = 256 };

__attribute__((format(printf, 2, 3))) static void describe(const char *key, const char *format,
                                                           ...) {
    char value[LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    shim_add_context(key, value);
    printf("%-15s %s\n", key, value);
}

/* Leaves `value` alone if /proc/cpuinfo lacks the field. */
static void read_cpu_field(const char *field, char value[LINE_BYTES]) {
    FILE *file = fopen("/proc/cpuinfo", "r");
    if (!file) {
        return;
    }
    char line[LINE_BYTES];
    const size_t length = strlen(field);
    while (fgets(line, sizeof line, file)) {
        if (strncmp(line, field, length) == 0 && sscanf(line + length, " : %255[^\n]", value) > 0) {
            break;
        }
    }
    (void)fclose(file);
}

/* Virtual machines often hide the product's name, but not its family and model. */
static void describe_cpu(void) {
    char name[LINE_BYTES] = "unnamed CPU";
    char family[LINE_BYTES] = "";
    char model[LINE_BYTES] = "";
    read_cpu_field("model name", name);
    read_cpu_field("cpu family", family);
    read_cpu_field("model", model);
    if (family[0] && model[0]) {
        describe("cpu", "%s (family %s, model %s)", name, family, model);
    } else {
        describe("cpu", "%s", name);
    }
}

static void describe_peer(const peer *library) {
    char key[NAME_BYTES];
    (void)snprintf(key, sizeof key, "%s:%s", library->family, library->name);
    describe(key, "%s", library->version);
    (void)snprintf(key, sizeof key, "warning:%s", library->name);
    const char *unused = cpu_instructions_unused(library->instructions);
    if (strcmp(library->family, "mkl") == 0 && !cpu_is_intel()) {
        describe(key, "oneMKL takes slow code on CPUs that are not Intel's, so it is not counted");
    } else if (unused) {
        describe(key, "%s does not use this CPU's %s, so lfft's lead over it is overstated",
                 library->version, unused);
    }
}

void describe_context(const lfft_machine_info *machine, const char *mode) {
    describe_cpu();
    describe("intel", "%s", cpu_is_intel() ? "yes" : "no");
    describe("cores", "%d", machine->cores);
    describe("cache", "%zu KiB of L1 and %zu KiB of L2", machine->l1_bytes / KIB,
             machine->l2_bytes / KIB);
    describe("lfft", "%s", lfft_version());
    describe("isa", "%s", lfft_isa_name(machine->isa));
    describe("build", "%s", BUILD_DESCRIPTION);
    describe("mode", "%s", mode);
    if (baseline()) {
        describe("baseline", "lfft %s, %s", baseline()->version(), baseline()->path);
    }
    for (int i = 0; i < peer_count(); i++) {
        describe_peer(peer_at(i));
    }
}
