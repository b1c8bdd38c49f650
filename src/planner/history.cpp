#include "planner/history.hpp"

#include <algorithm>
#include <set>

#include "base/random.hpp"
#include "check/visit_days.hpp"
#include "model/features.hpp"
#include "routing/gap_path.hpp"

namespace rondo {
namespace {

/// A gap rule may have billions of patterns. Draws end when so many in a row bring nothing new, or at the limit.
constexpr int idle_draws = 25;
constexpr int most_draws = 300;
/// More than random prices can add up to.
constexpr double settled_reward = 1e4;

Pattern between(const Pattern& pattern, Day first, Day end) {
  return {std::ranges::lower_bound(pattern, first), std::ranges::lower_bound(pattern, end)};
}

}  // namespace

History::History(const Problem& problem)
    : problem_(problem), visits_(problem.customers().size()), intended_(visits_.size()), outlooks_(visits_.size()) {}

void History::add(std::span<const PlannedRoute> routes) {
  for (const PlannedRoute& route : routes) {
    routes_.push_back(route);
    for (const PlannedStop& stop : route.stops) {
      if (stop.kind == StopKind::customer)
        visits_[problem_.find_customer(stop.id).value()].push_back(
            {route.day, problem_.find_vehicle(route.vehicle).value(), stop.start});
    }
  }
}

/// A pattern counts if it has just the settled visits, and asks no more load of them than they have carried.
History::Outlook History::outlook(int customer, Day first, Day end) const {
  const Customer& own = problem_.customers()[customer];
  const Horizon& horizon = problem_.horizon();
  Pattern settled(visits_[customer].size());
  std::ranges::transform(visits_[customer], settled.begin(), &Visit::day);
  const auto carried = [&](const Pattern& pattern, Day day) {
    return check::days_carried(own.basis, pattern, day, horizon);
  };
  DaySet open = own.visits.days;
  for (Day day = first; day < horizon.days; ++day) {
    const auto works = [&](const VehicleEntry& entry) { return entry.days[day]; };
    if (own.terms.on(day).windows.empty() || std::ranges::none_of(problem_.fleet(), works)) open.reset(day);
  }
  Outlook outlook;
  const auto offer = [&](const Pattern& pattern) {
    const auto fits = [&](Day day) {
      return day < first ? carried(pattern, day) <= carried(intended_[customer], day) : open[day];
    };
    return !pattern.empty() && between(pattern, 0, first) == settled && std::ranges::all_of(pattern, fits) &&
           !check::pattern_fault(own.visits, pattern, horizon) &&
           outlook.emplace(between(pattern, first, end), pattern).second;
  };
  offer(intended_[customer]);
  if (const auto listed = list_patterns(own.visits, horizon)) {
    std::ranges::for_each(*listed, offer);
    return outlook;
  }
  GapPath path(horizon);
  Random random(first);
  std::vector<double> prices(horizon.days, 1e-3);
  const auto price = [&](Day day, int span) {
    if (day >= first) return open[day] ? prices[day] + 1e-6 * span * (end + 1 - std::min(day, end)) : infinity;
    return std::ranges::binary_search(settled, day) && span <= carried(intended_[customer], day) ? -settled_reward
                                                                                                 : infinity;
  };
  for (int draw = 0, idle = 0; draw < most_draws && idle < idle_draws; ++draw) {
    // The first draw shows whether it can wait.
    for (Day day = first; day < end; ++day) prices[day] = draw == 0 ? 1 : 2 * random.unit() - 1;
    if (path.cheapest(std::get<GapRule>(own.visits.rule), own.basis, price, settled.empty() ? draw : 0) == infinity)
      break;
    idle = offer(path.pattern()) ? 0 : idle + 1;
  }
  return outlook;
}

std::vector<Window> History::spaced_windows(int customer, const std::vector<Window>& windows) const {
  const Customer& own = problem_.customers()[customer];
  std::vector<Window> left = windows;
  for (const Visit& visit : visits_[customer]) {
    for (const Window window : std::exchange(left, {})) {
      const Window before{std::max(window.from, visit.start - own.time_band),
                          std::min(window.to, visit.start - own.time_spread)};
      const Window after{std::max(window.from, visit.start + own.time_spread),
                         std::min(window.to, visit.start + own.time_band)};
      if (own.time_spread == Minutes(0)) {
        left.push_back({before.from, after.to});
      } else {
        left.insert(left.end(), {before, after});
      }
    }
    std::erase_if(left, [](Window window) { return window.from > window.to; });
  }
  left.resize(std::min<std::size_t>(left.size(), limits::windows_per_day));
  return left;
}

Customer History::restate(int customer, const Outlook& outlook) const {
  const Customer& own = problem_.customers()[customer];
  Customer result = own;
  std::vector<Pattern> patterns;
  std::map<Day, int> spans;
  for (const auto& [days, whole] : outlook) {
    if (!days.empty()) patterns.push_back(days);
    for (const Day day : days)
      spans[day] = std::max(spans[day], check::days_carried(own.basis, whole, day, problem_.horizon()));
  }
  result.visits = {std::move(patterns)};
  result.basis = LoadBasis::per_visit;
  if (own.is_spaced())
    result.terms = own.terms.map([&](const Terms& terms) {
      return Terms{spaced_windows(customer, terms.windows), terms.demand, terms.service};
    });
  for (const auto& [day, span] : spans) {
    Terms terms = result.terms.on(day);
    for (double& amount : terms.demand) amount *= span;
    if (span > 1) result.terms.set(DaySet().set(day), std::move(terms));
  }
  if (own.same_driver && !visits_[customer].empty())
    result.vehicles = {problem_.vehicles()[visits_[customer].front().vehicle].name};
  return result;
}

std::vector<Prospect> History::prospects(Day first, Day end, const std::function<bool(const Customer&)>& is_known) {
  std::vector<Prospect> prospects;
  for (int index = 0; index < std::ssize(visits_); ++index) {
    if (!is_known(problem_.customers()[index])) continue;
    const Outlook& own = outlooks_[index] = outlook(index, first, end);
    const bool can_wait = own.contains({});
    if (own.size() > (can_wait ? 1 : 0))
      prospects.push_back({index, restate(index, own), !visits_[index].empty(), can_wait});
  }
  return prospects;
}

/// With charges for the horizon, each vehicle is an entry of its own, and those that have driven are paid for.
std::vector<VehicleEntry> History::fleet_for(Day first, Day end) const {
  std::vector<VehicleEntry> fleet(problem_.fleet().begin(), problem_.fleet().end());
  if (uses(problem_, Feature::per_horizon)) {
    std::set<std::string> used;
    for (const PlannedRoute& route : routes_) used.insert(route.vehicle);
    fleet.clear();
    for (const auto& [name, entry] : problem_.vehicles()) {
      VehicleEntry& single = fleet.emplace_back(problem_.fleet()[entry]);
      single.id = name;
      single.count.reset();
      if (used.contains(name)) single.rates.per_horizon = Cost(0);
    }
  }
  for (VehicleEntry& entry : fleet) entry.days &= (every_day() >> (limits::days - (end - first))) << first;
  return fleet;
}

Problem History::remainder(Day first, Day end, std::span<const Prospect> prospects) const {
  ProblemData data = problem_.data_without_customers();
  data.fleet = fleet_for(first, end);
  for (const Prospect& prospect : prospects) {
    Customer& customer = data.customers.emplace_back(prospect.customer);
    if (!customer.vehicles || !uses(problem_, Feature::per_horizon)) continue;
    std::vector<std::string> names;
    for (int vehicle = 0; vehicle < std::ssize(problem_.vehicles()); ++vehicle) {
      if (problem_.may_serve(vehicle, customer)) names.push_back(problem_.vehicles()[vehicle].name);
    }
    customer.vehicles = std::move(names);
  }
  return Problem(std::move(data));
}

void History::settle(std::span<const PlannedRoute> routes, Day end) {
  const std::vector<Pattern> days = check::visit_days(problem_, routes);
  for (std::size_t index = 0; index < days.size(); ++index) {
    if (!days[index].empty()) intended_[index] = outlooks_[index].at(days[index]);
  }
  std::vector<PlannedRoute> driven;
  std::ranges::copy_if(routes, std::back_inserter(driven), [&](const PlannedRoute& route) { return route.day < end; });
  std::ranges::stable_sort(driven, {}, &PlannedRoute::day);
  add(driven);
}

}  // namespace rondo
