#include "calendar/listing.hpp"

#include <algorithm>

#include "base/random.hpp"
#include "calendar/remainder.hpp"
#include "routing/gap_path.hpp"

namespace rondo::calendar {
namespace {

/// Draws end when so many in a row bring nothing new, or at the limit.
constexpr int idle_draws = 25;
constexpr int most_draws = 300;
/// A day of lateness outweighs all that random prices can add up to.
constexpr double late_day_price = 1e4;

void draw_patterns(const Customer& customer, const Horizon& horizon, const DaySet& open, Day end,
                   const std::function<bool(const Pattern&)>& offer) {
  GapPath path(horizon);
  Random random(end);
  std::vector<double> prices(horizon.days, 1e-3);
  // Of patterns with the same choice, it prefers those whose early visits carry little.
  const auto price = [&](Day day, int span) {
    return open[day] && customer.visits.days[day] ? prices[day] + 1e-6 * span * (end + 1 - std::min(day, end))
                                                  : infinity;
  };
  const int most = std::get<GapRule>(customer.visits.rule).max_gap.value_or(0);
  const auto lateness = [&](Day from, Day to) { return late_day_price * (to - from - most); };
  for (int draw = 0, idle = 0; draw < most_draws && idle < idle_draws; ++draw) {
    // The first draw shows whether it can wait.
    for (Day day = 0; day < end; ++day) prices[day] = draw == 0 ? 1 : 2 * random.unit() - 1;
    if (path.cheapest(customer.visits, customer.basis, price, lateness, draw) == infinity) return;
    idle = offer(path.pattern()) ? 0 : idle + 1;
  }
}

/// Gives what is left of the windows beside the visits that are settled.
std::vector<Window> spaced_windows(const Customer& customer, std::vector<Window> left) {
  for (const Minutes start : customer.earlier_starts) {
    for (const Window window : std::exchange(left, {})) {
      const Window before{std::max(window.from, start - customer.time_band),
                          std::min(window.to, start - customer.time_spread)};
      const Window after{std::max(window.from, start + customer.time_spread),
                         std::min(window.to, start + customer.time_band)};
      if (customer.time_spread == Minutes(0)) {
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

bool has_past_or_end(const Visits& visits, const Horizon& horizon) {
  return visits.last_visit || visits.next_visit || visits.is_ongoing() || visits.is_bounded(horizon);
}

bool repeats_weekly(const DaySet& days, const Horizon& horizon) {
  return ((days ^ (days >> 7)) & (horizon.all() >> 7)).none();
}

bool is_closed_on_dates(const Customer& customer, const Horizon& horizon) {
  return std::ranges::any_of(customer.terms.variants(),
                             [&](const auto& terms) { return !repeats_weekly(terms.days, horizon); });
}

bool has_dates_off(const VehicleEntry& entry, const Horizon& horizon) {
  const auto is_weekly = [&](const auto& shift) { return repeats_weekly(shift.days, horizon); };
  return !repeats_weekly(entry.days, horizon) || !std::ranges::all_of(entry.shift.variants(), is_weekly);
}

}  // namespace

Listing list_choices(const Customer& customer, const Horizon& horizon, const DaySet& open, Day end,
                     const std::function<bool(const Pattern&)>& accepts) {
  Listing listing;
  const auto offer = [&](const Pattern& pattern) {
    return accepts(pattern) &&
           listing.choices.emplace(Pattern(pattern.begin(), std::ranges::lower_bound(pattern, end)), pattern).second;
  };
  if (may_go_without(customer.visits, horizon)) offer({});
  const auto listed = list_patterns(customer.visits.within(open), horizon);
  if (!listed) {
    listing.is_complete = false;
    draw_patterns(customer, horizon, open, end, offer);
    return listing;
  }
  const Day deadline = first_deadline(customer.visits).value_or(horizon.days);
  for (const Pattern& pattern : *listed) {
    if (pattern.front() > deadline && !listing.choices.empty()) break;
    offer(pattern);
  }
  return listing;
}

Customer with_choices(const Customer& customer, const Horizon& horizon, const Choices& choices) {
  Customer result = customer;
  const LoadEnds ends(customer.visits, horizon);
  std::vector<Pattern> patterns;
  std::map<Day, int> spans;
  for (const auto& [days, whole] : choices) {
    if (!days.empty()) patterns.push_back(days);
    for (int visit = 0; visit < std::ssize(days); ++visit)
      spans[days[visit]] = std::max(spans[days[visit]], load_span(customer.basis, whole, visit, ends));
  }
  result.visits = {.rule = std::move(patterns), .first_day = customer.visits.first_day};
  result.basis = LoadBasis::per_visit;
  for (const auto& [day, span] : spans) {
    if (span > 1) result.terms.set(DaySet().set(day), customer.terms_of_visit(day, span, horizon));
  }
  // A visit on another day would carry another load.
  if (customer.basis != LoadBasis::per_visit) result.flexibility = {.stand_ins = customer.flexibility.stand_ins};
  return result;
}

std::optional<PlainProblem> without_calendar(const Problem& problem) {
  const Horizon& horizon = problem.horizon();
  const auto is_plain = [&](const Customer& customer) {
    return !customer.flexibility.any() && customer.earlier_starts.empty() && !has_past_or_end(customer.visits, horizon);
  };
  if (std::ranges::all_of(problem.customers(), is_plain)) return std::nullopt;
  ProblemData data = problem.data();
  const bool fleet_has_dates =
      std::ranges::any_of(data.fleet, [&](const VehicleEntry& entry) { return has_dates_off(entry, horizon); });
  bool is_equivalent = true;
  for (Customer& customer : data.customers) {
    if (customer.flexibility.any() && (fleet_has_dates || is_closed_on_dates(customer, horizon))) is_equivalent = false;
    if (has_past_or_end(customer.visits, horizon)) {
      const Listing listing = list_choices(customer, horizon, ordinary_weekdays(problem, customer), horizon.days,
                                           [](const Pattern&) { return true; });
      const Day deadline = first_deadline(customer.visits).value_or(horizon.days);
      const auto is_late = [&](const auto& choice) { return !choice.first.empty() && choice.first.front() > deadline; };
      is_equivalent = is_equivalent && listing.is_complete && customer.basis == LoadBasis::per_visit &&
                      std::ranges::none_of(listing.choices, is_late);
      if (may_go_without(customer.visits, horizon)) customer.penalty = Cost(0);
      customer = with_choices(customer, horizon, listing.choices);
    }
    if (!customer.earlier_starts.empty()) {
      is_equivalent = false;
      customer.terms = customer.terms.map([&](Terms terms) {
        terms.windows = spaced_windows(customer, terms.windows);
        return terms;
      });
      customer.earlier_starts.clear();
    }
    customer.flexibility = {};
  }
  return PlainProblem{Problem(std::move(data)), is_equivalent};
}

}  // namespace rondo::calendar
