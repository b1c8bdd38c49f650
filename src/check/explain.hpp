// Says why customers are not in a plan.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "model/plan.hpp"
#include "reach/reach.hpp"

namespace rondo::check {

/// A rule that stands in a customer's way, and what to do about it, both as parts of a sentence.
struct Hurdle {
  std::string_view rule;
  std::string_view remedy;
};

/// What experiments have shown about a customer who was left out. Whatever was not tried is absent.
struct Finding {
  /// Whether an optional customer could be added to the plan if no price were too high.
  std::optional<bool> has_room;
  /// Whether a plan was found in which it has the fleet to itself.
  std::optional<bool> fits_alone;
  /// Such a plan was found once all these were lifted.
  std::vector<Hurdle> hurdles;
};

/// One entry for each customer that no route visits. `tried_everyone` is false if time ran out before some were first
/// considered. The routes keep every rule, and state their returns. `findings` is by customer, or empty.
std::vector<Unserved> explain_absences(const Problem& problem, std::span<const Access> access,
                                       std::span<const PlannedRoute> routes, bool tried_everyone,
                                       std::span<const Finding> findings = {});

/// Whether a reason says that no plan at all could serve the customer.
bool is_impossible(const Unserved& absent);

}  // namespace rondo::check
