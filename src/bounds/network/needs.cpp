#include "bounds/network/needs.hpp"

#include <algorithm>
#include <array>

#include <map>
#include "routing/gap_path.hpp"

namespace rondo::bounds {
namespace {

/// A day of lateness outweighs any number of visits.
constexpr double late_day = 1e4;
/// Longer lists of patterns, and those of more customers, would take more time and memory than they are worth.
constexpr std::size_t most_listed = 400;
constexpr std::size_t most_with_patterns = 3500;

/// A small job takes at most this share of any vehicle's day, and of its capacity.
constexpr double small_job_share = 0.03;

/// A job whose days must differ from the other's adds visits to their address.
bool may_share_days(const Need& job, const Need& other) {
  return job.patterns.empty() || other.patterns.empty() || std::ranges::any_of(job.patterns, [&](const DaySet& days) {
           return std::ranges::any_of(other.patterns, [&](const DaySet& own) { return (days & ~own).none(); });
         });
}

bool is_small_job(const Problem& problem, const Customer& customer) {
  const Terms& terms = customer.terms.usual();
  return customer.basis == LoadBasis::per_visit && std::ranges::all_of(problem.fleet(), [&](const VehicleEntry& entry) {
           const Window shift = entry.shift.usual();
           for (std::size_t unit = 0; unit < entry.capacity.size(); ++unit) {
             if (std::max(terms.demand[unit], terms.pickup_in(unit)) > small_job_share * entry.capacity[unit])
               return false;
           }
           return terms.service.value() <=
                  small_job_share * std::min(shift.to - shift.from, entry.max_duration).value();
         });
}

/// Gives, for each driver whom the customer may have, the days on which a visit has a chance. Skipping a visit that has
/// such a day in reach is a loss.
std::vector<DaySet> chances(const Problem& problem, const Customer& customer) {
  DaySet open;
  const bool has_span = std::holds_alternative<Rhythm>(customer.visits.rule);
  for (Day day = 0; day < problem.horizon().days; ++day) {
    open[day] = !customer.terms.on(day).windows.empty() &&
                (!has_span || (customer.visits.first_day <= day && day <= customer.visits.last_day));
  }
  const bool has_one_driver = customer.same_driver && !customer.flexibility.stand_ins;
  std::vector<DaySet> all;
  for (const int vehicle : problem.vehicle_groups().first(problem.vehicle_groups().size() - 1)) {
    if (!problem.may_serve(vehicle, customer)) continue;
    if (has_one_driver || all.empty()) all.emplace_back();
    all.back() |= open & problem.entry_of(vehicle).days;
  }
  return all;
}

/// Gives all days of the weekdays that occur among these.
DaySet weekdays_of(const DaySet& days, const Horizon& horizon) {
  std::array<bool, 7> occurs{};
  for (Day day = 0; day < horizon.days; ++day) occurs[day % 7] = occurs[day % 7] || days[day];
  DaySet all;
  for (Day day = 0; day < horizon.days; ++day) all[day] = occurs[day % 7];
  return all;
}

/// Each due visit takes the earliest free day in reach, which places as many as can be placed.
int placeable(const Customer& customer, const Pattern& pattern, const DaySet& chance, const Horizon& horizon) {
  int placed = 0;
  Day day = 0;
  for (const Day due : pattern) {
    const auto [first, last] = customer.move_range(due, pattern, horizon);
    for (day = std::max(day, first); day <= last && !chance[day];) ++day;
    if (day > last) continue;
    ++placed;
    ++day;
  }
  return placed;
}

/// Keeps the patterns that start in time or, if there is none, those that start first.
void keep_punctual(std::vector<Pattern>& patterns, const Visits& visits) {
  const std::optional<Day> deadline = first_deadline(visits);
  if (!deadline || patterns.empty()) return;
  const Day latest = std::max(*deadline, std::ranges::min(patterns).front());
  std::erase_if(patterns, [&](const Pattern& pattern) { return pattern.front() > latest; });
}

/// A visit is due on one of `due`, and is made if it has a chance.
int least_made(const Customer& customer, const Horizon& horizon, const DaySet& due, const DaySet& chance,
               bool is_punctual) {
  if (auto patterns = list_patterns(customer.visits.within(due), horizon)) {
    if (is_punctual) keep_punctual(*patterns, customer.visits);
    int least = patterns->empty() ? 0 : horizon.days;
    for (const Pattern& pattern : *patterns) least = std::min(least, placeable(customer, pattern, chance, horizon));
    return least;
  }
  // Without the gap round the cycle, one shortest path is enough, and the count can only fall.
  Horizon straight = horizon;
  straight.cyclic = false;
  GapPath path(straight);
  const auto& rule = std::get<GapRule>(customer.visits.rule);
  const auto price = [&](Day day, int) {
    return due[day] && customer.visits.days[day] ? (chance[day] ? 1 : 0) : infinity;
  };
  const auto lateness = [&](Day from, Day to) {
    return is_punctual && rule.ongoing ? late_day * (to - from - rule.max_gap.value_or(0)) : 0;
  };
  if (path.cheapest(customer.visits, LoadBasis::per_visit, price, lateness) == infinity) return 0;
  return static_cast<int>(std::ranges::count_if(path.pattern(), [&](Day day) { return chance[day]; }));
}

int least_visits(const Problem& problem, const Customer& customer, const DaySet& possible, bool is_punctual) {
  const Horizon& horizon = problem.horizon();
  const Flexibility& allowed = customer.flexibility;
  if (!allowed.skip_visits) {
    const auto* const rule = std::get_if<GapRule>(&customer.visits.rule);
    if (rule != nullptr && !rule->ongoing) {
      const int gap = customer.visits.wraps(horizon) ? rule->max_gap.value_or(horizon.days) : horizon.days;
      return std::max(rule->least, (horizon.days - 1) / gap + 1);
    }
    return least_made(customer, horizon, allowed.may_move() ? every_day() : possible, every_day(), is_punctual);
  }
  // An optional customer may lose any visit, and the plan is still complete. So may one with a cover limit.
  if (customer.penalty || allowed.cover_limit) return 0;
  std::optional<int> least;
  for (const DaySet& chance : chances(problem, customer)) {
    const int made = least_made(customer, horizon, weekdays_of(chance, horizon), chance, is_punctual);
    least = std::min(least.value_or(made), made);
  }
  return least.value_or(0);
}

int least_gap(const Visits& visits, const Horizon& horizon) {
  if (const auto* const rule = std::get_if<GapRule>(&visits.rule)) return rule->most > 1 ? rule->min_gap : horizon.days;
  if (const auto* const rhythm = std::get_if<Rhythm>(&visits.rule)) return rhythm->gap;
  int gap = horizon.days;
  for (const Pattern& pattern : std::get<std::vector<Pattern>>(visits.rule)) {
    for (std::size_t visit = 1; visit < pattern.size(); ++visit)
      gap = std::min(gap, pattern[visit] - pattern[visit - 1]);
  }
  return gap;
}

Need need_of(const Problem& problem, int customer, const DaySet& possible, std::optional<int> planned, int tour_days) {
  const Customer& own = problem.customers()[customer];
  const Horizon& horizon = problem.horizon();
  const Flexibility& allowed = own.flexibility;
  if (may_go_without(own.visits, horizon) || (own.visits.last_visit >= 0 && allowed.skip_visits)) return {};
  const int gap = std::max(1, least_gap(own.visits, horizon) - 2 * own.longest_move());
  Need need{.visits = std::max(1, least_visits(problem, own, possible, planned.has_value())),
            .on_a_tour = (tour_days - 1) / gap + 1};
  if (planned > 0) need.visits = std::min(need.visits, *planned);
  if (allowed.may_move() || allowed.skip_visits || tour_days > 1 || problem.customers().size() > most_with_patterns)
    return need;
  const auto patterns = list_patterns(own.visits.within(possible), horizon);
  if (!patterns || patterns->size() > most_listed) return need;
  for (const Pattern& pattern : *patterns) {
    DaySet& days = need.patterns.emplace_back();
    for (const Day day : pattern) days.set(day);
  }
  return need;
}

std::vector<int> count_visits(const Problem& problem, std::span<const PlannedRoute> routes) {
  std::vector<int> visits(problem.customers().size());
  for (const PlannedRoute& route : routes) {
    for (const PlannedStop& stop : route.stops) {
      if (stop.kind == StopKind::customer) ++visits[problem.find_customer(stop.id).value()];
    }
  }
  return visits;
}

}  // namespace

std::vector<Need> needs_of(const Problem& problem, std::span<const Access> access, const ProofOptions& options) {
  int tour_days = 1;
  for (const VehicleEntry& entry : problem.fleet())
    tour_days = std::max(tour_days, longest_tour(entry, problem.horizon()));
  const std::vector<int> planned = count_visits(problem, options.start);
  // A customer for whom there is no time left counts as one who may go without.
  std::vector<Need> needs(access.size());
  for (int index = 0; index < std::ssize(access) && !options.deadline.passed(); ++index) {
    if (!access[index].possible()) continue;
    needs[index] = need_of(problem, index, access[index].days,
                           options.start_cost ? std::optional(planned[index]) : std::nullopt, tour_days);
  }
  return needs;
}

std::vector<bool> covered_jobs(const Problem& problem, std::span<const Need> needs) {
  std::map<std::variant<Point, Place>, std::vector<int>> addresses;
  for (int index = 0; index < std::ssize(needs); ++index) {
    const Customer& customer = problem.customers()[index];
    if (needs[index].visits == 0 || customer.penalty) continue;
    const bool has_point = customer.point && problem.travel().settings().metric != Metric::matrix;
    (has_point ? addresses[*customer.point] : addresses[problem.customer_place(index)]).push_back(index);
  }
  std::vector<bool> is_covered(needs.size());
  for (const auto& [address, jobs] : addresses) {
    const int first = std::ranges::max(jobs, {}, [&](int job) {
      return std::pair(needs[job].tours(), problem.customers()[job].terms.usual().service);
    });
    for (const int job : jobs)
      is_covered[job] =
          job != first && may_share_days(needs[job], needs[first]) && is_small_job(problem, problem.customers()[job]);
  }
  return is_covered;
}

int longest_tour(const VehicleEntry& entry, const Horizon& horizon) {
  int longest = 1;
  for (int day = 0, run = 0; day < horizon.days; ++day) {
    run = entry.days[day] ? run + 1 : 0;
    longest = std::max(longest, run);
  }
  return std::min(longest - 1, entry.nights.most) + 1;
}

}  // namespace rondo::bounds
