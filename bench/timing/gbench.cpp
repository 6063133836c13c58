#include "gbench.h"

#include <benchmark/benchmark.h>
#include <map>
#include <sstream>
#include <string>
#include <vector>

namespace {

// Google Benchmark's CSV reporter rounds to six digits and is deprecated, so runs are taken here.
class SampleReporter : public benchmark::BenchmarkReporter {
  public:
    SampleReporter(const gbench_job *jobs, size_t job_count, const gbench_settings &settings)
        : settings_(settings) {
        for (size_t i = 0; i < job_count; i++)
            contexts_[jobs[i].name] = jobs[i].context;
        json_.SetOutputStream(&text_);
    }

    bool ReportContext(const Context &context) override {
        json_.ReportContext(context);
        preamble_ = text_.str();
        text_.str("");
        return true;
    }

    void ReportRuns(const std::vector<Run> &runs) override {
        json_.ReportRuns(runs);
        for (const Run &run : runs)
            if (run.run_type == Run::RT_Iteration)
                settings_.sample(contexts_.at(run.run_name.function_name),
                                 run.real_accumulated_time / static_cast<double>(run.iterations));
    }

    void AppendJson(FILE *file) const {
        fseek(file, 0, SEEK_END);
        const std::string chunk = (ftell(file) == 0 ? preamble_ : ",\n") + text_.str();
        fwrite(chunk.data(), 1, chunk.size(), file);
        fflush(file);
    }

  private:
    const gbench_settings &settings_;
    std::map<std::string, void *> contexts_;
    benchmark::JSONReporter json_;
    std::ostringstream text_;
    std::string preamble_;
};

void TimeJob(benchmark::State &state, const gbench_job *job, const gbench_settings *settings) {
    settings->before(job->context);
    for (auto iteration : state) {
        (void)iteration;
        settings->iterate(job->context);
        benchmark::ClobberMemory();
    }
    settings->after(job->context, static_cast<double>(state.iterations()));
    state.SetItemsProcessed(state.iterations() * static_cast<int64_t>(job->items));
}

} // namespace

void gbench_run(const gbench_job *jobs, size_t job_count, const gbench_settings *settings) {
    // The filter is spelled out because BENCHMARK_FILTER in the environment would set it.
    static char program[] = "shadebench", filter[] = "--benchmark_filter=all",
                interleave[] = "--benchmark_enable_random_interleaving=true";
    char *arguments[] = {program, filter, interleave, nullptr};
    int argument_count = 3;
    benchmark::Initialize(&argument_count, arguments);

    // MinTime, unlike the flag of that name, means the same in 1.7 and 1.8.
    for (size_t i = 0; i < job_count; i++)
        benchmark::RegisterBenchmark(jobs[i].name, TimeJob, &jobs[i], settings)
            ->UseRealTime()
            ->MinTime(settings->min_time)
            ->Repetitions(static_cast<int>(settings->repetitions));
    SampleReporter reporter(jobs, job_count, *settings);
    benchmark::RunSpecifiedBenchmarks(&reporter);
    benchmark::ClearRegisteredBenchmarks();
    if (settings->json)
        reporter.AppendJson(settings->json);
}

void gbench_end_json(FILE *written, FILE *document) {
    rewind(written);
    bool is_empty = true;
    for (int c; (c = fgetc(written)) != EOF; is_empty = false)
        fputc(c, document);
    fputs(is_empty ? "{\"benchmarks\": []}\n" : "\n  ]\n}\n", document);
}
