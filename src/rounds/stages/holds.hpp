// Plans a problem in which some customers are held to their days or drivers, and lets go of those that cannot be.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/clock.hpp"
#include "calendar/exception_rules.hpp"
#include "planner/solve.hpp"
#include "rounds/plans/changes.hpp"

namespace rondo {

struct Hold {
  /// The customer as it is once the hold is given up. A hold without one is never given up.
  std::optional<Customer> loose = std::nullopt;
  /// A lock goes before everybody else, and is given up only if its own customer would lose a visit. Any other hold is
  /// given up as soon as anybody is left out.
  bool is_lock = false;
  /// It falls short already, so it may not take the room of an equal who does not.
  bool is_behind = false;
};

struct Held {
  /// The problem that the plan belongs to.
  Problem problem;
  Solved solved;
  /// For each customer whose hold was given up, why it could not be kept. That is empty if it only had to make room.
  std::map<std::string, std::string> excuses;
};

/// There is a hold for each customer.
Held solve_held(ProblemData data, const std::vector<Hold>& holds, const SolveOptions& options);

/// Holds the customer to the days or the drivers of these visits. Gives the reason if its rules no longer allow that.
/// `rules` is null unless the visits may have exceptions.
std::string apply_lock(const Problem& problem, const Lock& lock, const Roster::mapped_type& visits,
                       const calendar::ExceptionRules* rules, Customer& customer);

/// The customer with these due days as its only pattern. Its loads count as they did.
void keep_days(Pattern days, const Horizon& horizon, Customer& customer);
/// These two are for a customer that has only one pattern.
const Pattern& pinned_days(const Customer& customer);
void drop_due_day(Day due, const Horizon& horizon, Customer& customer);

/// Gives a change of the kind `lock_broken` for each of these changes that a lock forbids.
std::vector<Change> broken_locks(std::span<const Change> changes, std::span<const Lock> locks,
                                 const std::map<std::string, std::string>& excuses);
std::string excuse_of(const std::string& id, const std::map<std::string, std::string>& excuses);

/// The options with a share of their budget.
SolveOptions part_of(SolveOptions options, double share);
/// The options with what is left of their budget after a search that began at `start`.
SolveOptions rest_of(SolveOptions options, Time start, std::int64_t iterations);

}  // namespace rondo
