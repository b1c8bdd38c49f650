// Where the vehicles of a plan spend their nights away from home.
#pragma once

#include <map>
#include <span>
#include <string>
#include <utility>

#include "model/plan.hpp"
#include "model/problem.hpp"

namespace rondo {

struct Stay {
  const Site* site = nullptr;
  Place place = nowhere;
  /// This is the first night in a row, or the second, and so on.
  int night = 1;
};

/// The routes may be in any order. One that stays out with no known place to stay at has no stay.
class Stays {
 public:
  Stays(const Problem& problem, std::span<const PlannedRoute> routes);

  /// Each is null if the vehicle is at home then.
  const Stay* before(const PlannedRoute& route) const { return after(route.day - 1, route.vehicle); }
  const Stay* after(const PlannedRoute& route) const { return after(route.day, route.vehicle); }
  const Stay* after(Day day, const std::string& vehicle) const;

  /// The route's vehicle is one of the problem's.
  Place start_of(const PlannedRoute& route) const;
  Place end_of(const PlannedRoute& route) const;

 private:
  const Problem& problem_;
  std::map<std::pair<Day, std::string>, Stay> stays_;
};

}  // namespace rondo
