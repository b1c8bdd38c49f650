// Judges a plan by the problem alone. It shares no evaluation with any method, so that it can catch their mistakes.
#pragma once

#include <string>
#include <vector>

#include "check/visit_count.hpp"
#include "model/plan.hpp"
#include "model/problem.hpp"

namespace rondo::check {

struct Fault {
  /// A fixed word for programs; `detail` is a sentence for people.
  std::string rule;
  std::string detail;
  /// Where it is one route's own.
  std::optional<Day> day = std::nullopt;
  std::string vehicle = {};
};

struct Verdict {
  Cost cost;
  std::vector<Fault> faults;
  /// Required customers without a visit. A plan that lists them as unserved is valid, but not complete.
  std::vector<std::string> missing;

  VisitCount visits = {};

  bool is_complete() const { return visits.lost() == 0; }
  bool valid() const { return faults.empty(); }
};

Verdict check(const Problem& problem, const Plan& plan);

/// For a plan of Rondo's own, where a fault is a bug. Throws std::logic_error.
void require_valid(const Problem& problem, const Plan& plan);

}  // namespace rondo::check
