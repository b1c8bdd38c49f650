// How often each customer is visited at the least, whatever the calendar does to its visits.
#pragma once

#include <span>
#include <vector>

#include "model/problem.hpp"
#include "reach/reach.hpp"
#include "routing/proof.hpp"

namespace rondo::bounds {

struct Need {
  /// It is 0 for a customer who may go without, or cannot be served.
  int visits = 0;
  /// A tour lasts from leaving home to coming back, and can make up to so many of them.
  int on_a_tour = 1;
  /// Its visits fall on all the days of one of these. The list is empty if that is not known.
  std::vector<DaySet> patterns = {};

  int tours() const { return (visits + on_a_tour - 1) / on_a_tour; }
};

/// Gives one for each customer.
///
/// A count holds for every plan that gives the customer a pattern in time, with all the visits that its open days can
/// take. If the options have a complete plan, it also holds for every plan with as many visits as that one. If they
/// have none, any visit may be late.
std::vector<Need> needs_of(const Problem& problem, std::span<const Access> access, const ProofOptions& options);

/// For each customer, this says whether it is a small job at the address of one that needs at least as many tours. Such
/// jobs add next to nothing to a bound, but each multiplies the routes that pricing must tell apart.
std::vector<bool> covered_jobs(const Problem& problem, std::span<const Need> needs);

/// Gives the most days that one tour of these vehicles can take.
int longest_tour(const VehicleEntry& entry, const Horizon& horizon);

}  // namespace rondo::bounds
