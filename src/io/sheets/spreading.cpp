#include "io/sheets/spreading.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <unordered_map>

#include "io/cells/values.hpp"
#include "reach/reach.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr int longest_chosen_horizon = 84;

/// The days from one visit to the next, if that is a whole number to within what a spreadsheet rounds away.
std::optional<int> whole_gap(const Frequency& frequency) {
  const double gap = frequency.days / frequency.times;
  const bool whole = frequency.weekdays.empty() && gap <= limits::days && std::abs(gap - std::round(gap)) <= 0.02 * gap;
  return whole && (gap >= Frequency::week || frequency.times == 1) ? std::optional<int>(std::lround(gap))
                                                                   : std::nullopt;
}

/// Visits a week, if that is a whole number from 2.
std::optional<int> whole_weekly(const Frequency& frequency) {
  const double times = frequency.times * Frequency::week / frequency.days;
  return times >= 2 && times == std::floor(times) ? std::optional(static_cast<int>(times)) : std::nullopt;
}

/// The days after which the visits repeat.
int cycle_of(const Frequency& frequency) {
  if (!frequency.weekdays.empty() || whole_weekly(frequency)) return Frequency::week;
  if (const std::optional<int> gap = whole_gap(frequency)) return *gap;
  return frequency.times == std::floor(frequency.times) ? frequency.days : 2 * frequency.days;
}

int squared_gaps(Weekdays weekdays) {
  int sum = 0;
  for (int weekday = 0; weekday < 7; ++weekday) {
    int gap = 1;
    while (gap < 7 && !weekdays[(weekday + gap) % 7]) ++gap;
    sum += weekdays[weekday] ? gap * gap : 0;
  }
  return sum;
}

std::vector<Weekdays> most_even(std::size_t times, Weekdays possible) {
  std::vector<Weekdays> best;
  for (unsigned bits = 1; bits < 128; ++bits) {
    const Weekdays choice(bits);
    if (choice.count() != times || (choice & ~possible).any()) continue;
    if (!best.empty() && squared_gaps(choice) < squared_gaps(best.front())) best.clear();
    if (best.empty() || squared_gaps(choice) == squared_gaps(best.front())) best.push_back(choice);
  }
  return best;
}

/// For one customer.
class Spreader {
 public:
  Spreader(const Horizon& horizon, const DaySet& possible) : horizon_(horizon), possible_(possible) {
    for (Day day = 0; day < horizon.days; ++day) {
      if (possible[day]) weekdays_.set(horizon.weekday(day));
    }
  }

  Json visits(const Frequency& frequency) {
    if (!frequency.weekdays.empty()) return weekly(frequency.weekdays);
    if (frequency.days == 1) return weekly({weekdays_});
    if (const std::optional<int> times = whole_weekly(frequency)) {
      const std::vector<Weekdays> choices = most_even(*times, weekdays_);
      return choices.empty() ? Json{{"count", count(frequency)}} : weekly(choices);
    }
    const std::optional<int> gap = whole_gap(frequency);
    if (gap && (*gap % Frequency::week == 0 || possible_ == horizon_.all())) return rhythmic(*gap);
    // Days off stretch and squeeze the gaps.
    const double mean = frequency.days / frequency.times;
    const int slack = longest_pause();
    Json rule = {{"count", count(frequency)}};
    if (count(frequency) == 1) return rule;
    rule["min_gap"] = std::max(1, std::min(static_cast<int>(mean), horizon_.days / count(frequency)) - slack);
    rule["max_gap"] = static_cast<int>(std::ceil(std::max(mean, 1.0 * horizon_.days / count(frequency)))) + slack;
    return rule;
  }

  int count(const Frequency& frequency) const {
    return std::max(1, static_cast<int>(std::lround(frequency.times * horizon_.days / frequency.days)));
  }
  /// The visits that fall on closed dates whichever days are chosen.
  std::size_t dropped() const { return dropped_; }

 private:
  int longest_pause() const {
    int longest = 0;
    for (int step = 0, run = 0; step < 2 * horizon_.days; ++step) {
      run = possible_[step % horizon_.days] ? 0 : run + 1;
      longest = std::max(longest, run);
    }
    return longest;
  }

  Json weekly(const std::vector<Weekdays>& choices) {
    std::vector<DaySet> patterns;
    Json named = Json::array();
    for (const Weekdays choice : choices) {
      named.push_back(selectors_json(to_selectors(choice)));
      DaySet& days = patterns.emplace_back();
      for (Day day = 0; day < horizon_.days; ++day) days[day] = choice[horizon_.weekday(day)];
    }
    Json listed = least_dropped(patterns);
    return {{"patterns", dropped_ == 0 ? named : listed}};
  }

  Json rhythmic(int gap) {
    std::vector<DaySet> patterns(std::min(gap, horizon_.days));
    for (Day day = 0; day < horizon_.days; ++day) patterns[day % gap].set(day);
    Json listed = least_dropped(patterns);
    const bool fits = !horizon_.cyclic || horizon_.days % gap == 0;
    return dropped_ == 0 && fits ? Json{{"every", gap}} : Json{{"patterns", std::move(listed)}};
  }

  /// The patterns that lose the fewest visits to closed dates, without those visits. One that needs a weekday that is
  /// never possible is no candidate.
  Json least_dropped(const std::vector<DaySet>& patterns) {
    Json listed = Json::array();
    for (const DaySet& pattern : patterns) {
      Json days = Json::array();
      bool candidate = true;
      for (Day day = 0; day < horizon_.days; ++day) {
        if (pattern[day] && possible_[day]) days.push_back(day + 1);
        candidate = candidate && (!pattern[day] || weekdays_[horizon_.weekday(day)]);
      }
      const std::size_t lost = pattern.count() - days.size();
      if (!candidate || days.empty() || (!listed.empty() && lost > dropped_)) continue;
      if (lost < dropped_) listed.clear();
      dropped_ = lost;
      listed.push_back(std::move(days));
    }
    return listed;
  }

  const Horizon& horizon_;
  DaySet possible_;
  Weekdays weekdays_;
  std::size_t dropped_ = 0;
};

}  // namespace

void choose_horizon(Document& document) {
  std::int64_t common = Frequency::week;
  int longest = 1;
  for (const auto& [id, frequency] : document.frequencies) {
    const int cycle = cycle_of(frequency);
    longest = std::max(longest, cycle);
    if (cycle % Frequency::week == 0 && common <= limits::days) common = std::lcm<std::int64_t>(common, cycle);
  }
  Json& horizon = document.json["horizon"];
  if (!horizon.is_object()) return;
  if (!horizon.contains("days")) {
    const int weeks = std::min(52, (longest + Frequency::week - 1) / Frequency::week);
    horizon["days"] = common <= longest_chosen_horizon && common >= longest ? common : weeks * Frequency::week;
    document.notes.push_back(fmt::format("planning {} days; --days changes that", horizon["days"].dump()));
  }
  if (document.frequencies.empty() || !horizon["days"].is_number_integer()) return;
  const auto days = horizon["days"].get<std::int64_t>();
  if (!horizon.contains("cyclic") && days % common != 0) horizon["cyclic"] = false;
  if (longest > days && longest > Frequency::week) {
    document.warnings.push_back(fmt::format(
        "some customers are due only every {} days, but each is visited at least once in these {}; raise --days",
        longest, days));
  }
}

void spread_visits(Document& document, const Problem& draft) {
  const std::vector<Access> access = assess_access(draft);
  std::vector<std::string> shortened;
  for (const auto& [id, frequency] : document.frequencies) {
    const std::optional<int> index = draft.find_customer(id);
    if (!index) continue;
    Json& visits = document.json["customers"][*index]["visits"];
    // A customer that cannot be served at all keeps its limits, so that the reason given is the real one.
    if (access[*index].days.none()) continue;
    Spreader spreader(draft.horizon(), access[*index].days);
    const bool has_gaps = visits.contains("min_gap") || visits.contains("max_gap");
    const Json rule = has_gaps ? Json{{"count", spreader.count(frequency)}} : spreader.visits(frequency);
    if (rule.contains("patterns") || visits.is_null()) {
      visits = rule;
    } else {
      visits.update(rule);
    }
    if (spreader.dropped() > 0) shortened.push_back(id);
  }
  if (shortened.empty()) return;
  document.warnings.push_back(
      fmt::format("{} customer(s), {} among them, have visits that fall on closed dates or days off; those are dropped",
                  shortened.size(), in_quotes(shortened.front())));
}

}  // namespace rondo::io
