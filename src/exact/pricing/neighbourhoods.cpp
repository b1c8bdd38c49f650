#include "exact/pricing/neighbourhoods.hpp"

#include <algorithm>

namespace rondo::exact {
namespace {

/// Whether a route could go from one to the other and back, on the first day of the one.
bool may_return(const Instance& instance, int one, int other) {
  const Day day = instance.parts()[instance.first_part(one, 0)].day;
  const Terms& own = instance.terms(one, day);
  const Terms& theirs = instance.terms(other, day);
  if (own.windows.size() != 1 || theirs.windows.size() != 1) return true;
  const Minutes there =
      std::max(theirs.windows[0].from, own.windows[0].from + own.service + Minutes(instance.least_time(one, other)));
  return there <= theirs.windows[0].to &&
         there + theirs.service + Minutes(instance.least_time(other, one)) <= own.windows[0].to;
}

}  // namespace

Neighbourhoods::Neighbourhoods(const Instance& instance, int size)
    : members_(instance.customers() + 1), ranks_(members_.size() * members_.size()) {
  for (int site = 0; site < instance.customers(); ++site) {
    add(site, site);
    std::vector<std::pair<Distance, int>> near;
    for (int other = 0; other < instance.customers(); ++other) {
      if (other != site && may_return(instance, other, site))
        near.emplace_back(instance.leg(0, site, other).distance + instance.leg(0, other, site).distance, other);
    }
    std::ranges::sort(near);
    for (int rank = 0; rank < std::min<int>(size - 1, std::ssize(near)); ++rank) add(site, near[rank].second);
  }
}

void Neighbourhoods::add(int site, int customer) {
  if (bit(site, customer) != 0) return;
  members_[site].push_back(customer);
  ranks_[site * members_.size() + customer] = static_cast<std::uint8_t>(members_[site].size());
}

bool Neighbourhoods::allows(const Route& route) const {
  Memory memory = 0;
  int site = static_cast<int>(members_.size()) - 1;
  for (const Step step : route.steps) {
    if (recalls(site, memory, step.customer)) return false;
    memory = carry(std::exchange(site, step.customer), memory, step.customer) | 1;
  }
  return true;
}

bool Neighbourhoods::forbid_cycles(const Route& route, int most) {
  bool has_grown = false;
  for (auto first = route.steps.begin(); first != route.steps.end(); ++first) {
    const int customer = first->customer;
    const auto again = std::ranges::find(first + 1, route.steps.end(), customer, &Step::customer);
    const auto has_room = [&](Step step) {
      return bit(step.customer, customer) != 0 || std::ssize(members_[step.customer]) < most;
    };
    if (again == route.steps.end() || !std::all_of(first, again, has_room)) continue;
    std::for_each(first, again, [&](Step step) { add(step.customer, customer); });
    has_grown = true;
  }
  return has_grown;
}

}  // namespace rondo::exact
