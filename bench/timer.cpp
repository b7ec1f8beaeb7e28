#include "timer.h"

#include <algorithm>
#include <benchmark/benchmark.h>
#include <vector>

namespace {

struct Turn {
    double seconds_per_call = 0;
    benchmark::IterationCount calls = 0;
};

class TurnReporter : public benchmark::BenchmarkReporter {
  public:
    bool ReportContext(const Context & /*context*/) override {
        return true;
    }
    void ReportRuns(const std::vector<Run> &runs) override {
        const Run &run = runs.front();
        turn_ = {run.real_accumulated_time / static_cast<double>(run.iterations), run.iterations};
    }
    [[nodiscard]] Turn turn() const {
        return turn_;
    }

  private:
    Turn turn_;
};

/* With `calls` at 0, Google Benchmark finds how many fill `seconds`. */
Turn take_turn(const timing &subject, benchmark::IterationCount calls, double seconds) {
    auto *entry = benchmark::RegisterBenchmark("turn", [&](benchmark::State &state) {
        if (calls > 1) {
            subject.work(subject.context); /* the turn before has evicted the caches */
        }
        while (state.KeepRunning()) {
            subject.work(subject.context);
        }
    });
    entry->UseRealTime();
    if (calls > 0) {
        entry->Iterations(calls);
    } else {
        entry->MinTime(seconds);
    }
    TurnReporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter, "turn");
    benchmark::ClearRegisteredBenchmarks();
    return reporter.turn();
}

void summarise(std::vector<double> &samples, timing &result) {
    std::sort(samples.begin(), samples.end());
    const size_t count = samples.size();
    result.median = (samples[(count - 1) / 2] + samples[count / 2]) / 2;
    result.least = samples.front();
    result.most = samples.back();
}

} // namespace

void time_in_turn(timing *timings, size_t count, size_t rounds, double seconds) {
    std::vector<benchmark::IterationCount> calls(count);
    for (size_t i = 0; i < count; i++) {
        calls[i] = take_turn(timings[i], 0, seconds).calls;
    }
    std::vector<std::vector<double>> samples(count);
    for (size_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < count; i++) {
            samples[i].push_back(take_turn(timings[i], calls[i], seconds).seconds_per_call);
        }
    }
    for (size_t i = 0; i < count; i++) {
        summarise(samples[i], timings[i]);
    }
}
