// The insertion scan alone, and whole steps, on each instruction set: rondo_micro PROBLEM [Google Benchmark flags]
#include <benchmark/benchmark.h>
#include <hwy/targets.h>

#include <iostream>

#include "io/problem_file.hpp"
#include "search/annealing/chain.hpp"

namespace rondo::search {
namespace {

constexpr int warm_up_steps = 20'000;
constexpr int batch = 100;

/// Leaves the chain with a plan as the search meets it halfway through, and returns the temperature there.
double warm_up(const Instance& instance, AnnealingChain& chain) {
  chain.construct([] { return false; });
  chain.walk(warm_up_steps, instance.scales().leg_cost);
  return instance.scales().leg_cost;
}

/// Every position of the first day, for one customer after another.
void scan(benchmark::State& state, const Instance& instance) {
  AnnealingChain chain(instance, {}, 0);
  warm_up(instance, chain);
  std::vector<Candidate> candidates;
  std::int64_t positions = 0;
  for (const RouteId id : chain.solution().driven(0)) {
    const Route& route = chain.solution().route(id);
    for (const Block& block : route.blocks())
      candidates.push_back({.block = &block, .time_weight = 1, .rates = route.rates()});
    positions += route.size() + 1;
  }
  std::vector<Probe> probes;
  for (const int customer : instance.servable()) {
    const Day day = instance.client(customer).calendar->days().front();
    probes.push_back(probe_for(instance, instance.stop({.customer = customer}, day)));
  }
  std::vector<float> estimates(candidates.size() * Block::lanes);
  while (state.KeepRunningBatch(std::ssize(probes))) {
    for (const Probe& probe : probes)
      benchmark::DoNotOptimize(filter_insertions(instance.float_travel(), probe, candidates, estimates.data()));
  }
  state.SetItemsProcessed(state.iterations() * positions);
}

void steps(benchmark::State& state, const Instance& instance) {
  AnnealingChain chain(instance, {}, 0);
  const double temperature = warm_up(instance, chain);
  while (state.KeepRunningBatch(batch)) chain.walk(batch, temperature);
  state.SetItemsProcessed(state.iterations());
}

void run_all(const Problem& problem) {
  const Instance instance(problem, assess_access(problem));
  for (const auto& [name, measure] : {std::pair("scan/", &scan), std::pair("steps/", &steps)}) {
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      const auto on_target = [&instance, target, measure = measure](benchmark::State& state) {
        hwy::SetSupportedTargetsForTest(target);
        state.SetLabel(std::string(filter_target()));
        measure(state, instance);
      };
      benchmark::RegisterBenchmark((name + std::string(hwy::TargetName(target))).c_str(), on_target);
    }
  }
  benchmark::RunSpecifiedBenchmarks();
}

}  // namespace
}  // namespace rondo::search

int main(int count, char** words) try {
  benchmark::Initialize(&count, words);
  if (count != 2) {
    std::cerr << "usage: rondo_micro PROBLEM [--benchmark_...]\n";
    return 2;
  }
  rondo::search::run_all(rondo::io::read_problem(words[1]).problem);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
