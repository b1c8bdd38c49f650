// How steady a plan's rounds are, and how well its drivers keep out of each other's areas.
#pragma once

#include <span>
#include <vector>

#include "model/plan.hpp"
#include "model/problem.hpp"

namespace rondo {

/// A visit that starts more than so much earlier or later than the one before on that weekday has shifted.
inline constexpr Minutes steady_limit{90};

struct Encounter {
  Day day = 0;
  int vehicle = 0;
  Minutes start;
};

/// Gives each customer's visits in the order of their days. The routes name the problem's vehicles and customers.
std::vector<std::vector<Encounter>> calls_of(const Problem& problem, std::span<const PlannedRoute> routes);
/// Gives the vehicle that makes the most of the visits, of which there is at least one.
int main_driver(std::span<const Encounter> calls);

struct Untidiness {
  Untidiness(const Problem& problem, std::span<const PlannedRoute> routes);

  /// This share of the visits that repeat an earlier one's weekday has shifted.
  double shifted = 0;
  /// This share of the served customers lies inside the convex hull of another driver's customers.
  double intruding = 0;
};

}  // namespace rondo
