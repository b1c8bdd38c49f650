// The ways to add one customer's visit to a route, as the checker prices them.
#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "check/driving.hpp"
#include "model/stays.hpp"

namespace rondo {

struct Insertion {
  Day day = 0;
  /// The stops go before so many of the route's own, of which a break is none.
  std::size_t position = 0;
  /// These are the visit, and any facility or supply point that it needs.
  std::vector<PlannedStop> stops;
  /// The other stops keep their times as far as they can, for the sake of a band or a spread.
  bool keeps_times = false;
  Cost cost = {};
};

class Insertions {
 public:
  Insertions(const Problem& problem, const Plan& plan, int customer);

  /// The customer with its rule for the open days.
  const Customer& customer() const { return rules().customers()[customer_]; }
  /// Whether a rule ties the times or the legs of one vehicle to those of another.
  bool ties_vehicles() const { return ties_vehicles_; }
  const std::vector<PlannedRoute>& routes_of(int vehicle) const { return routes_[vehicle]; }

  /// The loads of the visits that are priced from now on are those of this pattern.
  void set_pattern(const Pattern& pattern);
  /// Gives the price of the shortest detour, or infinity if the day has no time for any.
  Cost least_cost(Day day, int vehicle);
  /// Gives the cheapest ways that keep the route's own rules, in the order of their costs.
  const std::vector<Insertion>& cheapest(Day day, int vehicle);

  /// Makes the insertion among the routes of this vehicle, and gives the route that it has changed.
  PlannedRoute& insert(const Insertion& insertion, int vehicle, std::vector<PlannedRoute>& routes) const;
  check::Verdict judge(std::vector<PlannedRoute> routes) const;

 private:
  struct Gap {
    Cost detour;
    std::size_t position = 0;
  };

  const Problem& rules() const { return rules_ ? *rules_ : problem_; }
  const std::vector<Gap>& gaps(Day day, int vehicle);
  std::vector<Gap> find_gaps(Day day, int vehicle) const;
  std::vector<std::vector<PlannedStop>> errands(int vehicle) const;

  const Problem& problem_;
  const std::optional<Problem> rules_;
  const int customer_;
  const int frozen_days_;
  const std::vector<Exception> exceptions_;
  const Stays stays_;
  bool ties_vehicles_ = false;
  check::Calls calls_;
  std::vector<std::vector<PlannedRoute>> routes_;
  std::map<std::pair<Day, int>, std::vector<Gap>> gaps_;
  /// These are by day, vehicle, and the number of days whose load the visit carries.
  std::map<std::tuple<Day, int, int>, std::vector<Insertion>> cheapest_;
};

}  // namespace rondo
