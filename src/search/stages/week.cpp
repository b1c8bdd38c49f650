#include "search/stages/week.hpp"

#include <algorithm>
#include <unordered_set>

#include "search/coupling/constraints.hpp"

namespace rondo::search {
namespace {

constexpr int week = 7;
/// A smaller problem is searched well as it is.
constexpr int least_weekly_customers = 30;

template <class T>
bool repeats_weekly(const ByDay<T>& values, Day day, int days) {
  for (Day later = day + week; later < days; later += week) {
    if (&values.on(later) != &values.on(day)) return false;
  }
  return true;
}

/// The first week of each of the customer's patterns that is the same in all weeks.
std::vector<Pattern> weekly_patterns(const Instance& instance, const Client& client) {
  std::vector<Pattern> weekly;
  if (client.basis != LoadBasis::per_visit && !client.calendar->ends().wraps) return weekly;
  for (const Pattern& pattern : client.calendar->patterns()) {
    if (!client.calendar->allows(pattern)) continue;
    const Pattern first(pattern.begin(), std::ranges::lower_bound(pattern, week));
    Pattern repeated;
    for (Day day = 0; day < instance.days(); ++day) {
      if (std::ranges::binary_search(first, day % week)) repeated.push_back(day);
    }
    const auto steady = [&](Day day) { return repeats_weekly(client.tasks, day, instance.days()); };
    if (repeated == pattern && std::ranges::all_of(first, steady)) weekly.push_back(first);
  }
  return weekly;
}

/// Counts the drive from the nearest customer that is visited at least as often, as if the rarer were inserted later.
Terms weekly_burden(const Instance& instance, int index) {
  const Client& client = instance.client(index);
  const auto rank = [&](int customer) {
    return std::pair(instance.client(customer).calendar->least_visits(), customer);
  };
  const std::span near = instance.neighbours(index);
  const auto before = std::ranges::find_if(near, [&](int other) { return rank(other) > rank(index); });
  const double drive =
      before == near.end() ? 0 : instance.hop(instance.client(*before).place, client.place, client.setup).time;
  const double visits = 1.0 * client.calendar->least_visits() * week / instance.days();
  Terms burden = instance.problem().customers()[index].terms.on(client.calendar->days().front());
  burden.service = Minutes(visits * (burden.service.value() + drive));
  for (double& amount : burden.demand) amount *= client.basis == LoadBasis::per_visit ? visits : week;
  return burden;
}

void add_burden(Customer& host, const Terms& burden) {
  const auto visits = static_cast<double>(std::get<std::vector<Pattern>>(host.visits.rule).front().size());
  const double loads = host.basis == LoadBasis::per_visit ? visits : week;
  host.terms = host.terms.map([&](Terms terms) {
    terms.service = Minutes(std::min(limits::number, terms.service.value() + burden.service.value() / visits));
    for (std::size_t unit = 0; unit < terms.demand.size(); ++unit)
      terms.demand[unit] = std::min(limits::number, terms.demand[unit] + burden.demand[unit] / loads);
    return terms;
  });
}

}  // namespace

std::optional<Problem> typical_week(const Instance& instance) {
  const Problem& problem = instance.problem();

  if (instance.days() < 2 * week || !traits_of(instance).repeats_weekly) return std::nullopt;
  std::vector<Customer> customers;
  std::vector<int> numbers(instance.customers(), -1);
  int visits = 0;
  for (const int index : instance.servable()) {
    std::vector<Pattern> patterns = weekly_patterns(instance, instance.client(index));
    if (patterns.empty()) continue;
    numbers[index] = static_cast<int>(customers.size());
    visits += instance.client(index).calendar->least_visits();
    Customer& customer = customers.emplace_back(problem.customers()[index]);
    customer.visits = {std::move(patterns)};
    customer.flexibility = {};
    if (customer.penalty) customer.penalty = Cost(customer.penalty->value() * week / instance.days());
  }
  if (std::ssize(customers) < least_weekly_customers || 2 * visits < instance.visits()) return std::nullopt;

  for (const int index : instance.servable()) {
    const std::span near = instance.neighbours(index);
    const auto host = std::ranges::find_if(near, [&](int other) { return numbers[other] >= 0; });
    if (numbers[index] < 0 && host != near.end()) add_burden(customers[numbers[*host]], weekly_burden(instance, index));
  }
  ProblemData data = problem.data_without_customers();
  data.horizon = {week, problem.horizon().start, true};
  data.customers = std::move(customers);
  for (VehicleEntry& entry : data.fleet) {
    entry.rates.per_horizon = Cost(entry.rates.per_horizon.value() * week / instance.days());
    const DaySet days = entry.days;
    for (Day day = 0; day < week; ++day) {
      int weeks = 0;
      int usual = 0;
      for (Day later = day; later < instance.days(); later += week, ++weeks)
        usual += days[later] && &entry.shift.on(later) == &entry.shift.on(day) ? 1 : 0;
      // Where exceptions are allowed, a holiday does not close its weekday.
      entry.days[day] = instance.has_exceptions() ? 2 * usual >= weeks : usual == weeks;
    }
  }
  return Problem(std::move(data));
}

std::vector<PlannedRoute> repeat_week(const Instance& instance, std::span<const PlannedRoute> routes) {
  const Problem& problem = instance.problem();
  const auto can_come = [&](const PlannedStop& stop, const PlannedRoute& route, Day day) {
    return problem.entry_of(problem.find_vehicle(route.vehicle).value()).days[day] &&
           instance.client(problem.find_customer(stop.id).value()).calendar->has(day);
  };
  // A customer that allows no exceptions needs all its visits or none.
  std::unordered_set<std::string> dropped;
  std::vector<PlannedRoute> repeated;
  for (const PlannedRoute& route : routes) {
    for (Day day = route.day; day < instance.days(); day += week) {
      repeated.emplace_back(route).day = day;
      std::erase_if(repeated.back().stops, [&](const PlannedStop& stop) {
        if (stop.kind != StopKind::customer || can_come(stop, route, day)) return false;
        if (instance.client(problem.find_customer(stop.id).value()).exceptions == nullptr) dropped.insert(stop.id);
        return true;
      });
    }
  }
  for (PlannedRoute& route : repeated)
    std::erase_if(route.stops, [&](const PlannedStop& stop) { return dropped.contains(stop.id); });
  std::erase_if(repeated, [](const PlannedRoute& route) {
    return std::ranges::count(route.stops, StopKind::customer, &PlannedStop::kind) == 0;
  });
  return repeated;
}

}  // namespace rondo::search
