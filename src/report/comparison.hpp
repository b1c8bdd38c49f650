// What-ifs side by side.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/outcome.hpp"

namespace rondo::report {

inline constexpr std::string_view loss_warning =
    "a plan that loses visits costs less for that alone; add a vehicle or hours, or solve it to see its reasons";

struct Comparison {
  /// Of the settings that vary.
  std::vector<std::string> names;
  std::vector<Outcome> outcomes;
};

/// For a terminal: a table with a bar for each cost.
std::string to_text(const Comparison& comparison);
std::string to_csv(const Comparison& comparison);
/// A bar for each cost, which stands out where customers are left out.
std::string to_svg(const Comparison& comparison);

}  // namespace rondo::report
