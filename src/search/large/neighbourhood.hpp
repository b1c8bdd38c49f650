// Chooses the vehicles that are searched together.
#pragma once

#include <vector>

#include "base/random.hpp"
#include "search/large/district.hpp"

namespace rondo::search {

/// The vehicles of a district, in ascending order, and the absent customers that lie among theirs.
struct Neighbourhood {
  std::vector<int> vehicles;
  std::vector<int> absent;
  int visits = 0;
};

class Neighbourhoods {
 public:
  Neighbourhoods(const Instance& instance, const Roster& roster, Random& random);

  /// Adds vehicles whose customers are near, until there are so many vehicles or visits. It avoids those that an
  /// earlier call has taken.
  Neighbourhood grow(int seed, int vehicles, int visits);
  /// Divides all vehicles into so many neighbourhoods of about as many visits, by straight cuts in random directions.
  /// There are fewer if too few vehicles drive.
  std::vector<Neighbourhood> divide(int count);
  bool is_taken(int vehicle) const { return taken_[vehicle]; }
  /// The most visits in a set of vehicles that are tied to each other by the customers that they share.
  int largest_cluster() const;

 private:
  void meet(int vehicle, std::vector<double>& closeness) const;
  void add(int vehicle, Neighbourhood& chosen) const;
  void add_idle_vehicles(Neighbourhood& chosen);
  void halve(std::vector<int> vehicles, int count, std::vector<Neighbourhood>& parts);
  void sort_along_a_line(std::vector<int>& vehicles);
  int nearest_vehicle(int customer);

  const Instance& instance_;
  const Roster& roster_;
  Random& random_;
  std::vector<bool> taken_;
  std::vector<int> idle_;
  /// Each customer without a visit is offered to one vehicle.
  std::vector<std::vector<int>> absent_of_;
};

}  // namespace rondo::search
