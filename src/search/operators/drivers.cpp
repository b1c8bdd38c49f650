#include "search/operators/drivers.hpp"

#include <algorithm>

namespace rondo::search {
namespace {

constexpr std::size_t near_drivers = 4;
constexpr std::size_t driver_links = 40;

}  // namespace

void Drivers::offer(int group) {
  if (group != any_group && admits_[group] != 0 && std::ranges::count(offered_, group) == 0) offered_.push_back(group);
}

bool Drivers::is_unused(int group) const {
  for (Day day = 0; day < instance_.days(); ++day) {
    const RouteId id = solution_.first_route(day, group);
    if (id != no_route && !solution_.route(id).empty()) return false;
  }
  return true;
}

std::span<const int> Drivers::likely(int customer, int previous) {
  admits_ = instance_.client(customer).admits;
  offered_.clear();
  offer(previous);
  if (const auto* const rules = instance_.client(customer).exceptions; rules != nullptr && rules->usual_driver() >= 0)
    offer(instance_.group_of(rules->usual_driver()));
  const std::span neighbours = instance_.neighbours(customer);
  for (const int neighbour : neighbours.first(std::min(neighbours.size(), driver_links))) {
    if (offered_.size() >= near_drivers) break;
    offer(solution_.group_of(neighbour));
  }
  const std::span groups = instance_.groups();
  for (int group = 0, covered = -1; group < std::ssize(groups); ++group) {
    if (groups[group].kind == covered || !solution_.has_vehicle(group) || !is_unused(group)) continue;
    covered = groups[group].kind;
    offer(group);
  }
  if (const int group = random_.below(std::ssize(groups)); !is_unused(group)) offer(group);
  return offered_;
}

std::span<const int> Drivers::others() {
  const std::size_t tried = offered_.size();
  for (int group = 0; group < std::ssize(instance_.groups()); ++group) {
    if (!is_unused(group)) offer(group);
  }
  return std::span(offered_).subspan(tried);
}

}  // namespace rondo::search
