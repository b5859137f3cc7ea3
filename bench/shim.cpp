#include "shim.h"

#include <benchmark/benchmark.h>

#include <string>
#include <vector>

struct shim_state {
    benchmark::State *state;
};

namespace {

// The cases print tables of their own, with a column for each contender.
class SilentReporter : public benchmark::BenchmarkReporter {
    bool ReportContext(const Context & /*context*/) override {
        return true;
    }
    void ReportRuns(const std::vector<Run> & /*runs*/) override {}
};

} // namespace

void shim_register(const char *name, int iterations, void (*body)(shim_state *, const void *),
                   const void *argument) {
    const auto run = [=](benchmark::State &state) {
        shim_state wrapper{&state};
        body(&wrapper, argument);
    };
    // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the registry owns it.
    benchmark::RegisterBenchmark(name, run)->Iterations(iterations)->UseRealTime();
}

bool shim_keep_running(shim_state *state) {
    return state->state->KeepRunning();
}

void shim_set_counter(shim_state *state, const char *name, double value) {
    state->state->counters[name] = value;
}

void shim_set_label(shim_state *state, const char *label) {
    state->state->SetLabel(label);
}

void shim_set_error(shim_state *state, const char *message) {
    state->state->SkipWithError(message);
}

void shim_add_context(const char *key, const char *value) {
    benchmark::AddCustomContext(key, value);
}

bool shim_run(const char *filter, const char *json_path) {
    std::string program = "lfft-bench";
    std::string output = std::string("--benchmark_out=") + (json_path ? json_path : "");
    char *arguments[] = {&program.front(), &output.front(), nullptr};
    int count = 2;
    benchmark::Initialize(&count, arguments);
    SilentReporter reporter;
    const bool matched = benchmark::RunSpecifiedBenchmarks(&reporter, filter) > 0;
    benchmark::Shutdown();
    return matched;
}
