// The figures by which what-ifs are compared.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/plan.hpp"

namespace rondo {

struct Outcome {
  /// Of the settings that vary.
  std::vector<std::string> values;
  Status status = Status::feasible;
  Cost cost = {};
  /// Without the penalties of those left out.
  Cost driving_cost = {};
  Distance distance = {};
  Minutes work = {};
  int served = 0;
  int customers = 0;
  int routes = 0;
  int vehicles = 0;
  /// So many customers have other days or another driver than in an old plan, which saves this share of its cost.
  std::optional<int> changed = std::nullopt;
  std::optional<double> saving = std::nullopt;
  int visits_made = 0;
  int visits_due = 0;
  /// These make the plan partial.
  int visits_lost = 0;

  double cost_per_customer() const { return served > 0 ? driving_cost.value() / served : 0; }
};

}  // namespace rondo
