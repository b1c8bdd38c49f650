#include "exact/data/domain.hpp"

#include <algorithm>
#include <cmath>

#include "routing/gap_path.hpp"

namespace rondo::exact {

Domain::Domain(const Instance& instance)
    : instance_(&instance),
      open_parts_(instance.parts().size(), true),
      required_(instance.customers()),
      arcs_(cell(instance.days(), 0, 0, 0), true) {}

bool Domain::allows(const Schedule& schedule) const {
  const DaySet& required = required_[instance_->parts()[schedule.front()].customer];
  std::size_t met = 0;
  for (const int part : schedule) {
    if (!open_parts_[part]) return false;
    met += required[instance_->parts()[part].day] ? 1 : 0;
  }
  return met == required.count();
}

bool Domain::allows(const Route& route) const {
  bool allowed = std::ranges::all_of(
      route.steps, [&](Step step) { return is_open(instance_->find_part(step.customer, route.day, step.span)); });
  route.for_each_leg(instance_->depot(),
                     [&](int from, int to) { allowed = allowed && has_arc(route.day, route.group, from, to); });
  return allowed;
}

bool Domain::is_kept_by(int customer, const DayMap& map) const {
  for (int part = instance_->first_part(customer, 0); part < instance_->first_part(customer + 1, 0); ++part) {
    const Part& own = instance_->parts()[part];
    if (is_open(part) != is_open(instance_->find_part(customer, map[own.day], own.span))) return false;
  }
  return alike(required_[customer], map);
}

void Domain::require(int customer, Day day) {
  required_[customer].set(day);
  propagate(customer);
}

void Domain::forbid(int customer, Day day) {
  for (int part = instance_->first_part(customer, day); part < instance_->first_part(customer, day + 1); ++part)
    open_parts_[part] = false;
  propagate(customer);
}

void Domain::close(int part) {
  open_parts_[part] = false;
  propagate(instance_->parts()[part].customer);
}

/// Closes the parts that no allowed schedule has, and requires the days that all have.
void Domain::propagate(int customer) {
  const Client& client = instance_->client(customer);
  if (client.gaps) return;
  const int first = instance_->first_part(customer, 0);
  std::vector<bool> used(instance_->first_part(customer + 1, 0) - first);
  std::optional<DaySet> certain;
  for (const Schedule& schedule : client.schedules) {
    if (!allows(schedule)) continue;
    DaySet days;
    for (const int part : schedule) {
      used[part - first] = true;
      days.set(instance_->parts()[part].day);
    }
    certain = certain.value_or(days) & days;
  }
  std::copy(used.begin(), used.end(), open_parts_.begin() + first);
  if (certain && !may_skip(customer)) required_[customer] = *certain;
}

std::pair<double, Schedule> Domain::cheapest_schedule(int customer, const std::function<double(int)>& weight) const {
  std::pair<double, Schedule> best{infinity, {}};
  const auto offer = [&](const Schedule& schedule) {
    if (schedule.empty() || !allows(schedule)) return;
    double sum = 0;
    for (const int part : schedule) sum += weight(part);
    if (sum < best.first) best = {sum, schedule};
  };
  const Client& client = instance_->client(customer);
  std::ranges::for_each(client.schedules, offer);
  if (client.gaps) offer(cheapest_by_gaps(customer, weight));
  return best;
}

/// A required day earns more than any choice of the others could.
Schedule Domain::cheapest_by_gaps(int customer, const std::function<double(int)>& weight) const {
  double reward = 0;
  for (int part = instance_->first_part(customer, 0); part < instance_->first_part(customer + 1, 0); ++part)
    reward += 2 * std::abs(weight(part));
  reward = reward > 0 ? reward : 1;
  const auto weight_on = [&](Day day, int span) {
    const int part = instance_->find_part(customer, day, span);
    return part == no_part || !is_open(part) ? infinity : weight(part) - (required_[customer][day] ? reward : 0);
  };
  const Client& client = instance_->client(customer);
  const Horizon& horizon = instance_->problem().horizon();
  GapPath path(horizon, GapPath::Effort::exhaustive);
  Schedule schedule;
  if (path.cheapest(*client.gaps, client.source->basis, weight_on) == infinity) return schedule;
  for (int visit = 0; visit < std::ssize(path.pattern()); ++visit)
    schedule.push_back(instance_->find_part(customer, path.pattern()[visit],
                                            load_span(client.source->basis, path.pattern(), visit, horizon)));
  return schedule;
}

}  // namespace rondo::exact
