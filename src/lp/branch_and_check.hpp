// Branch and bound in which a caller judges every whole solution. Cbc has no dependable hook for that.
#pragma once

#include <functional>

#include "lp/mip.hpp"

namespace rondo::lp {

struct CheckOptions {
  Deadline deadline;
  /// Given a solution that is whole, returns the rows that it breaks. If there is none, the solution is dealt with, and
  /// the cutoff must have fallen to its cost.
  Separator check;
  std::function<double()> cutoff;
  /// Given the bound, now and then.
  std::function<void(double)> progress;
};

/// Integer variables are binary. Returns a cost that no solution below the cutoff beats.
double branch_and_check(const Model& model, const CheckOptions& options);

}  // namespace rondo::lp
