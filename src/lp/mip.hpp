// Solves an integer program with Cbc. Its numbers may have any unit.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "base/clock.hpp"
#include "lp/model.hpp"

namespace rondo::lp {

/// Given the variables' values, returns rows that they break, and that no wanted solution breaks.
using Separator = std::function<std::vector<Row>(std::span<const double>)>;

struct MipOptions {
  Deadline deadline;
  /// Only cheaper solutions are looked for.
  double cutoff = infinity;
  /// Its rows strengthen the model. Cbc may still return a solution that breaks one.
  Separator separate = nullptr;
  /// Whether the model is wrong without those rows. Then neither Cbc's heuristics nor its own cuts run.
  bool needs_cuts = false;
  /// Whether some row's big M dwarfs the differences that matter. Cbc's own cuts can then remove solutions, so they
  /// stay off too.
  bool is_delicate = false;
  /// Given the best cost and the bound, now and then.
  std::function<void(double, double)> progress = nullptr;
};

struct MipResult {
  /// The best solution, and its cost.
  std::optional<std::vector<double>> values;
  double cost = infinity;
  /// No solution costs less. It is at most the cutoff.
  double bound = -infinity;
  bool finished = false;
};

MipResult solve_mip(const Model& model, const MipOptions& options);

}  // namespace rondo::lp
