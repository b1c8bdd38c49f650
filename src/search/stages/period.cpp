#include "search/stages/period.hpp"

#include <algorithm>
#include <unordered_set>

#include "search/coupling/constraints.hpp"
#include "search/large/excerpt.hpp"

namespace rondo::search {
namespace {

constexpr int week = 7;
/// A smaller problem is searched well as it is.
constexpr int least_periodic_customers = 30;
constexpr double least_periodic_share = 0.3;
/// A longer period is taken if this share of the visits repeats only in it.
constexpr double least_further_share = 0.05;

template <class T>
bool repeats(const ByDay<T>& values, Day day, int period, int days) {
  for (Day later = day + period; later < days; later += period) {
    if (&values.on(later) != &values.on(day)) return false;
  }
  return true;
}

/// Gives the first period of each of the customer's patterns that is the same in all periods.
std::vector<Pattern> periodic_patterns(const Instance& instance, const Client& client, int period) {
  std::vector<Pattern> periodic;
  if (client.basis != LoadBasis::per_visit && !client.calendar->ends().wraps) return periodic;
  // The same times in every period keep a band, but break a spread.
  if (client.spread > 0) return periodic;
  for (const Pattern& pattern : client.calendar->patterns()) {
    if (!client.calendar->allows(pattern)) continue;
    const Pattern first(pattern.begin(), std::ranges::lower_bound(pattern, period));
    const auto repeated_day = [&](std::size_t visit) {
      return first[visit % first.size()] + static_cast<int>(visit / first.size()) * period;
    };
    if (first.empty() || repeated_day(pattern.size()) < instance.days()) continue;
    std::size_t visit = 0;
    if (!std::ranges::all_of(pattern, [&](Day day) { return day == repeated_day(visit++); })) continue;
    const auto steady = [&](Day day) { return repeats(client.tasks, day, period, instance.days()); };
    if (std::ranges::all_of(first, steady)) periodic.push_back(first);
  }
  return periodic;
}

/// Counts the drive from the nearest customer that is visited at least as often, as if the rarer were inserted later.
Terms mean_burden(const Instance& instance, int index, int period) {
  const Client& client = instance.client(index);
  const auto rank = [&](int customer) {
    return std::pair(instance.client(customer).calendar->least_visits(), customer);
  };
  const std::span near = instance.neighbours(index);
  const auto before = std::ranges::find_if(near, [&](int other) { return rank(other) > rank(index); });
  const double drive =
      before == near.end() ? 0 : instance.hop(instance.client(*before).place, client.place, client.setup).time;
  const double visits = 1.0 * client.calendar->least_visits() * period / instance.days();
  Terms burden = instance.problem().customers()[index].terms.on(client.calendar->days().front());
  burden.service = Minutes(visits * (burden.service.value() + drive));
  for (Load* const load : {&burden.demand, &burden.pickup}) {
    for (double& amount : *load) amount *= client.basis == LoadBasis::per_visit ? visits : period;
  }
  return burden;
}

/// Adds multiples of another's service time and of its loads.
void add_work(Terms& terms, const Terms& other, double services, double loads) {
  terms.service = Minutes(std::min(limits::number, terms.service.value() + services * other.service.value()));
  for (const auto load : {&Terms::demand, &Terms::pickup}) {
    (terms.*load).resize(std::max((terms.*load).size(), (other.*load).size()));
    for (std::size_t unit = 0; unit < (other.*load).size(); ++unit)
      (terms.*load)[unit] = std::min(limits::number, (terms.*load)[unit] + loads * (other.*load)[unit]);
  }
}

void add_burden(Customer& host, const Terms& burden, int period) {
  const auto visits = static_cast<double>(std::get<std::vector<Pattern>>(host.visits.rule).front().size());
  host.terms = host.terms.map([&](Terms terms) {
    add_work(terms, burden, 1 / visits, 1 / (host.basis == LoadBasis::per_visit ? visits : period));
    return terms;
  });
}

bool fleet_repeats(const Instance& instance, int period) {
  return std::ranges::all_of(instance.groups(), [&](const Group& group) {
    for (Day day = period; day < instance.days(); ++day) {
      if (group.days[day] != group.days[day % period]) return false;
    }
    return true;
  });
}

double periodic_share(const Instance& instance, int period) {
  int customers = 0;
  double visits = 0;
  for (const int index : instance.servable()) {
    if (periodic_patterns(instance, instance.client(index), period).empty()) continue;
    ++customers;
    visits += instance.client(index).calendar->least_visits();
  }
  return customers < least_periodic_customers ? 0 : visits / instance.visits();
}

Problem fold(const Instance& instance, int period) {
  const Problem& problem = instance.problem();
  std::vector<Customer> customers;
  std::vector<int> numbers(instance.customers(), -1);
  for (const int index : instance.servable()) {
    std::vector<Pattern> patterns = periodic_patterns(instance, instance.client(index), period);
    if (patterns.empty()) continue;
    numbers[index] = static_cast<int>(customers.size());
    Customer& customer = customers.emplace_back(problem.customers()[index]);
    customer.visits = {std::move(patterns)};
    customer.flexibility = {};
    if (customer.penalty) customer.penalty = Cost(customer.penalty->value() * period / instance.days());
  }

  for (const int index : instance.servable()) {
    if (numbers[index] >= 0) continue;
    const std::span near = instance.neighbours(index);
    const auto host = std::ranges::find_if(near, [&](int other) { return numbers[other] >= 0; });
    if (host != near.end()) add_burden(customers[numbers[*host]], mean_burden(instance, index, period), period);
  }
  ProblemData data = Excerpts(problem).with(std::move(customers));
  data.horizon = {period, problem.horizon().start, true};

  for (VehicleEntry& entry : data.fleet) {
    entry.rates.per_horizon = Cost(entry.rates.per_horizon.value() * period / instance.days());
    const DaySet days = entry.days;
    for (Day day = 0; day < period; ++day) {
      int periods = 0;
      int usual = 0;
      for (Day later = day; later < instance.days(); later += period, ++periods)
        usual += days[later] && &entry.shift.on(later) == &entry.shift.on(day) ? 1 : 0;
      // Where exceptions are allowed, a holiday does not close its weekday.
      entry.days[day] = instance.has_exceptions() ? 2 * usual >= periods : usual == periods;
    }
  }
  return Problem(std::move(data));
}

}  // namespace

std::optional<Period> typical_period(const Instance& instance) {
  const Traits traits = traits_of(instance);
  if (!traits.repeats_weekly) return std::nullopt;
  // Under a band, a customer's visits can only move together, so each level that shortens the horizon pays.
  const double further = traits.ties_starts ? 0 : least_further_share;
  int best = 0;
  double most = least_periodic_share;
  for (int period = 1; 2 * period <= instance.days() && most < 1; ++period) {
    const bool is_weekly = period % week == 0;
    if (!is_weekly && (instance.days() % period != 0 || !fleet_repeats(instance, period))) continue;
    const double share = periodic_share(instance, period);
    // A period that ignores the weekdays is taken only if everything repeats in it.
    if (is_weekly ? share > most + (best == 0 ? 0 : further) : share == 1)
      std::tie(best, most) = std::pair(period, share);
  }
  if (best == 0) return std::nullopt;
  return Period{fold(instance, best), most};
}

std::vector<PlannedRoute> repeat_period(const Instance& instance, int period, std::span<const PlannedRoute> routes) {
  const Problem& problem = instance.problem();
  const auto can_come = [&](const PlannedStop& stop, const PlannedRoute& route, Day day) {
    return problem.entry_of(problem.find_vehicle(route.vehicle).value()).days[day] &&
           instance.client(problem.find_customer(stop.id).value()).calendar->has(day);
  };
  // A customer that allows no exceptions needs all its visits or none.
  std::unordered_set<std::string> dropped;
  std::vector<PlannedRoute> repeated;
  for (const PlannedRoute& route : routes) {
    for (Day day = route.day; day < instance.days(); day += period) repeated.emplace_back(route).day = day;
  }
  for (PlannedRoute& route : repeated) {
    std::erase_if(route.stops, [&](const PlannedStop& stop) {
      if (stop.kind != StopKind::customer || can_come(stop, route, route.day)) return false;
      if (instance.client(problem.find_customer(stop.id).value()).exceptions == nullptr) dropped.insert(stop.id);
      return true;
    });
  }
  for (PlannedRoute& route : repeated)
    std::erase_if(route.stops, [&](const PlannedStop& stop) { return dropped.contains(stop.id); });
  std::erase_if(repeated, [](const PlannedRoute& route) {
    return std::ranges::count(route.stops, StopKind::customer, &PlannedStop::kind) == 0;
  });
  return repeated;
}

}  // namespace rondo::search
