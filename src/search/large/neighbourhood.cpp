#include "search/large/neighbourhood.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "search/data/curve.hpp"

namespace rondo::search {
namespace {

/// A shared customer ties two vehicles as much as so many neighbouring ones.
constexpr double shared_weight = 30;
/// A district takes so many idle vehicles, from up to so many times as far away as its first one comes.
constexpr int idle_vehicles = 2;
constexpr double idle_reach = 4;

}  // namespace

Neighbourhoods::Neighbourhoods(const Instance& instance, const Roster& roster, Random& random)
    : instance_(instance),
      roster_(roster),
      random_(random),
      taken_(roster.routes_of.size()),
      absent_of_(taken_.size()) {
  for (const Group& group : instance.groups()) {
    for (int vehicle = group.first_vehicle; vehicle < group.first_vehicle + group.count; ++vehicle) {
      if (roster.visits_of[vehicle] == 0) idle_.push_back(vehicle);
    }
  }
  for (const int customer : instance.servable()) {
    const int vehicle = roster.calls[customer].empty() ? nearest_vehicle(customer) : -1;
    if (vehicle >= 0) absent_of_[vehicle].push_back(customer);
  }
}

/// It is mostly that of a near neighbour, and otherwise any that may serve the customer.
int Neighbourhoods::nearest_vehicle(int customer) {
  const Problem& problem = instance_.problem();
  const auto may_serve = [&](int vehicle) { return problem.may_serve(vehicle, problem.customers()[customer]); };
  for (const int other : instance_.neighbours(customer)) {
    const std::vector<Roster::Call>& calls = roster_.calls[other];
    if (!calls.empty() && may_serve(calls.front().vehicle) && random_.chance(0.5)) return calls.front().vehicle;
  }
  const int count = static_cast<int>(taken_.size());
  for (int tried = 0, first = random_.below(count); tried < count; ++tried) {
    const int vehicle = (first + tried) % count;
    if (roster_.visits_of[vehicle] > 0 && may_serve(vehicle)) return vehicle;
  }
  return -1;
}

/// A neighbour that is farther away than the way to the depot and back does not count.
void Neighbourhoods::meet(int vehicle, std::vector<double>& closeness) const {
  for (const int customer : roster_.customers_of[vehicle]) {
    const Client& client = instance_.client(customer);
    for (int rank = 0; const int other : instance_.neighbours(customer)) {
      const double weight = rank++ == 0 ? shared_weight : 1.0 / rank;
      for (const Roster::Call& call : roster_.calls[other]) {
        if (call.vehicle != vehicle &&
            instance_.hop(client.place, instance_.client(other).place, 0).distance <= client.remoteness)
          closeness[call.vehicle] += weight / static_cast<double>(roster_.calls[other].size());
      }
    }
  }
}

void Neighbourhoods::add(int vehicle, Neighbourhood& chosen) const {
  chosen.vehicles.push_back(vehicle);
  chosen.visits += roster_.visits_of[vehicle];
  chosen.absent.insert(chosen.absent.end(), absent_of_[vehicle].begin(), absent_of_[vehicle].end());
}

Neighbourhood Neighbourhoods::grow(int seed, int vehicles, int visits) {
  Neighbourhood chosen;
  std::vector<double> closeness(taken_.size());
  for (int next = seed; next >= 0;) {
    taken_[next] = true;
    add(next, chosen);
    if (std::ssize(chosen.vehicles) >= vehicles || chosen.visits >= visits) break;
    meet(next, closeness);
    next = -1;
    double closest = 0;
    for (int other = 0; other < std::ssize(taken_); ++other) {
      const double drawn = taken_[other] ? 0 : std::sqrt(closeness[other]) * random_.unit();
      if (drawn > closest) std::tie(closest, next) = std::pair(drawn, other);
    }
  }
  add_idle_vehicles(chosen);
  std::ranges::sort(chosen.vehicles);
  return chosen;
}

/// It takes those that start nearest to one of its customers, and more of them where customers are absent.
void Neighbourhoods::add_idle_vehicles(Neighbourhood& chosen) {
  const Problem& problem = instance_.problem();
  const bool has_absent = !chosen.absent.empty();
  const int customer = random_.pick(has_absent ? chosen.absent : roster_.customers_of[chosen.vehicles.front()]);
  const auto way = [&](int vehicle) {
    const Place start = problem.depot_place(problem.entry_of(vehicle).start);
    const bool may_serve = problem.may_serve(vehicle, problem.customers()[customer]);
    return may_serve ? instance_.hop(start, instance_.client(customer).place, 0).distance : infinity;
  };
  random_.shuffle(idle_);
  std::ranges::stable_sort(idle_, std::greater{}, way);
  const double farthest =
      has_absent ? infinity : idle_reach * (way(chosen.vehicles.front()) + instance_.scales().leg_distance);
  for (auto left = idle_vehicles + (has_absent ? std::ssize(chosen.vehicles) : 0); left > 0; --left) {
    if (idle_.empty() || way(idle_.back()) > farthest) break;
    chosen.vehicles.push_back(idle_.back());
    idle_.pop_back();
  }
}

std::vector<Neighbourhood> Neighbourhoods::divide(int count) {
  std::vector<Neighbourhood> parts;
  if (roster_.driving.empty()) return parts;
  halve(roster_.driving, count, parts);
  std::size_t next = random_.below(std::ssize(parts));
  for (const int vehicle : idle_) add(vehicle, parts[next++ % parts.size()]);
  for (Neighbourhood& part : parts) std::ranges::sort(part.vehicles);
  return parts;
}

void Neighbourhoods::halve(std::vector<int> vehicles, int count, std::vector<Neighbourhood>& parts) {
  if (count < 2 || vehicles.size() < 2) {
    parts.emplace_back();
    for (const int vehicle : vehicles) add(vehicle, parts.back());
    return;
  }
  sort_along_a_line(vehicles);
  std::int64_t visits = 0;
  for (const int vehicle : vehicles) visits += roster_.visits_of[vehicle];
  auto cut = vehicles.begin();
  for (visits = visits * (count / 2) / count; visits >= 0 && cut + 1 != vehicles.end(); ++cut)
    visits -= roster_.visits_of[*cut];
  halve({vehicles.begin(), cut}, count / 2, parts);
  halve({cut, vehicles.end()}, count - count / 2, parts);
}

/// The line runs through two random customers.
void Neighbourhoods::sort_along_a_line(std::vector<int>& vehicles) {
  const auto draw = [&] { return instance_.client(random_.pick(roster_.customers_of[random_.pick(vehicles)])).place; };
  const Place first = draw();
  const Place last = draw();
  std::vector<double> position(taken_.size());
  for (const int vehicle : vehicles) {
    for (const int customer : roster_.customers_of[vehicle])
      position[vehicle] += along_line(instance_, first, last, instance_.client(customer).place);
    position[vehicle] /= static_cast<double>(roster_.customers_of[vehicle].size());
  }
  std::ranges::stable_sort(vehicles, {}, [&](int vehicle) { return position[vehicle]; });
}

int Neighbourhoods::largest_cluster() const {
  std::vector<bool> seen(taken_.size());
  int largest = 0;
  for (int first = 0; first < std::ssize(seen); ++first) {
    if (seen[first]) continue;
    seen[first] = true;
    int visits = 0;
    for (std::vector open{first}; !open.empty();) {
      const int vehicle = open.back();
      open.pop_back();
      visits += roster_.visits_of[vehicle];
      for (const int customer : roster_.customers_of[vehicle]) {
        for (const Roster::Call& call : roster_.calls[customer]) {
          if (!seen[call.vehicle]) open.push_back(call.vehicle);
          seen[call.vehicle] = true;
        }
      }
    }
    largest = std::max(largest, visits);
  }
  return largest;
}

}  // namespace rondo::search
