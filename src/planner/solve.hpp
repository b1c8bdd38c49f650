// Plans a problem, and checks the plan before it leaves.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>

#include "model/plan.hpp"
#include "model/problem.hpp"
#include "model/proof.hpp"
#include "model/workload.hpp"
#include "search/parts.hpp"

namespace rondo {

using Seconds = std::chrono::duration<double>;

enum class Method : std::uint8_t { search, decompose };

struct Progress {
  Cost cost;
  /// Required customers only.
  int unserved = 0;
};

/// With neither `time` nor `iterations`, the search ends when it has stalled, or after `default_time`.
struct SolveOptions {
  static constexpr Seconds default_time{60};

  Method method = Method::search;
  std::optional<Seconds> time;
  /// So much of the time is left for checking and writing the plan.
  Seconds spare_per_visit{8e-6};
  std::optional<std::int64_t> iterations;
  /// 0 means all cores.
  int threads = 0;
  std::uint64_t seed = 0;
  search::Parts parts;
  /// Polled from every thread. Once it says yes, the best plan so far is returned.
  std::function<bool()> cancelled;
  std::function<void(const Progress&)> progress;
};

/// The best plan found while the problem's balance was ignored.
struct Unbalanced {
  Cost cost;
  Workload workload;
};

struct Solved {
  Plan plan;
  std::int64_t iterations = 0;
  std::optional<Unbalanced> unbalanced;
};

/// Always returns a plan that keeps every rule, if need be by leaving customers out.
Solved solve(const Problem& problem, const SolveOptions& options);

/// A lower bound on the cost of any plan that serves all required customers. The proof has no routes.
Proof bound(const Problem& problem, const SolveOptions& options);

}  // namespace rondo
