#include "io/completion/spreading.hpp"

#include <cmath>

#include "io/cells/values.hpp"
#include "io/words/date_rule.hpp"

namespace rondo::io {
namespace {

using Anchor = Frequency::Anchor;

constexpr int most_leeway = 3;

int squared_gaps(Weekdays weekdays) {
  int sum = 0;
  for (int weekday = 0; weekday < 7; ++weekday) {
    int gap = 1;
    while (gap < 7 && !weekdays[(weekday + gap) % 7]) ++gap;
    sum += weekdays[weekday] ? gap * gap : 0;
  }
  return sum;
}

class Spreader {
 public:
  Spreader(const Frequency& frequency, const Circumstances& circumstances, const Horizon& horizon)
      : frequency_(frequency),
        given_(circumstances),
        horizon_(horizon),
        first_(std::max(0, circumstances.first)),
        last_(std::min(horizon.days - 1, circumstances.last)) {
    for (Day day = 0; day < horizon.days; ++day) {
      if (given_.possible[day]) weekdays_.set(horizon.weekday(day));
    }
  }

  Spread run() {
    if (first_ > last_) return {};
    if (frequency_.anchor != Anchor::none) {
      const int period = frequency_.anchor == Anchor::week_of_cycle  ? frequency_.days
                         : frequency_.anchor == Anchor::week_of_year ? 2 * Frequency::week
                                                                     : 0;
      return listed(choices(), period, [&](Day day, int /*phase*/) { return is_anchored(frequency_, day, horizon_); });
    }
    if (given_.has_gaps && frequency_.weekdays.empty()) return bound({{"count", counts()}});
    if (frequency_.weekdays.empty() ? frequency_.days == 1 && frequency_.most_days == 0
                                    : frequency_.days == Frequency::week)
      return weekly(frequency_.weekdays.empty() ? std::vector{weekdays_} : choices());
    if (const std::optional<int> times = frequency_.whole_weekly()) {
      std::vector<Weekdays> all;
      for (int count = *times; count <= std::max(*times, frequency_.most_times); ++count) {
        for (const Weekdays choice : most_even(count, weekdays_)) all.push_back(choice);
      }
      return weekly(all);
    }
    if (frequency_.most_days > 0) return ongoing(frequency_.days, frequency_.most_days);
    const std::optional<int> gap = frequency_.whole_gap();
    // "12 times a year" is no whole number of days, and rounding would add a visit.
    const bool is_rounded = gap && *gap % Frequency::week != 0 && frequency_.times == std::floor(frequency_.times) &&
                            *gap * frequency_.times != frequency_.days;
    if (is_rounded && span() >= frequency_.days) return counted();
    const bool is_unbroken = !given_.has_days_off && (given_.possible & horizon_.all()) == horizon_.all();
    if (gap && (*gap % Frequency::week == 0 || is_unbroken)) return rhythmic(*gap);
    // Days off squeeze some gaps.
    if (gap) return ongoing(std::max(1, std::min(*gap / 2, squeezed_gap(frequency_.times))), *gap);
    return counted();
  }

 private:
  static Spread bound(Json rule) { return {std::move(rule), std::nullopt, true}; }

  int weekday_of(Day day) const { return modulo(horizon_.weekday(0) + day, 7); }
  /// Weeks start on Mondays, and that of day 0 is week 0.
  int week_of(Day day) const { return (horizon_.weekday(0) + day - weekday_of(day)) / 7; }
  int span() const { return last_ - first_ + 1; }

  /// The frequency's own choices of weekdays, without those that can never be kept; or else each possible weekday.
  std::vector<Weekdays> choices() const {
    if (frequency_.anchor == Anchor::day_of_month) return {Weekdays().set()};
    if (frequency_.weekdays.empty()) return most_even(1, weekdays_);
    std::vector<Weekdays> kept = frequency_.weekdays;
    std::erase_if(kept, [&](Weekdays choice) { return (choice & ~weekdays_).any(); });
    return kept.empty() ? frequency_.weekdays : kept;
  }

  /// A pattern for each choice and each phase, of those days on the choice's weekdays that are due in that phase.
  /// They repeat after `period` days, or never if that is 0.
  template <class IsDue>
  Spread listed(const std::vector<Weekdays>& choices, int period, IsDue is_due, int phases = 1) const {
    Json patterns = Json::array();
    const bool has_weeks = period % Frequency::week == 0 && period <= limits::cycle_days;
    Cycle cycle{has_weeks ? period : 0,
                {},
                has_weeks && frequency_.anchor == Anchor::week_of_cycle,
                std::max(first_, given_.next_due.value_or(0) - most_leeway),
                std::min(given_.last, limits::days - 1)};
    for (const Weekdays choice : choices) {
      for (int phase = 0; phase < phases; ++phase) {
        DaySet in_cycle;
        for (Day day = 0; day < cycle.days; ++day)
          in_cycle[day] = choice[day % Frequency::week] && is_due(day - horizon_.weekday(0), phase);
        if (in_cycle.any()) cycle.choices.push_back(in_cycle);
        Json days = Json::array();
        for (Day day = cycle.first_day; day <= last_; ++day) {
          if (choice[weekday_of(day)] && is_due(day, phase)) days.push_back(day_json(day, horizon_));
        }
        if (!days.empty()) patterns.push_back(std::move(days));
      }
    }
    Spread result = patterns.empty() ? Spread{} : bound({{"patterns", std::move(patterns)}});
    if (horizon_.start) result.cycle = std::move(cycle);
    return result;
  }

  Spread weekly(const std::vector<Weekdays>& choices) const {
    if (span() < horizon_.days || given_.next_due > most_leeway || horizon_.days < Frequency::week)
      return listed(choices, Frequency::week, [](Day /*day*/, int /*phase*/) { return true; });
    Json patterns = Json::array();
    for (const Weekdays choice : choices) patterns.push_back(selectors_json(to_selectors(choice)));
    return {{{"patterns", std::move(patterns)}}};
  }

  /// The fewest days by which a visit that is due then must be early or late, to be on a possible weekday.
  int leeway_for(Day due, Weekdays wanted) const {
    int leeway = 0;
    while (leeway < most_leeway && !wanted[weekday_of(due - leeway)] && !wanted[weekday_of(due + leeway)]) ++leeway;
    return leeway;
  }

  /// A service that starts on one of its own weekdays has its first visit then, and counts its weeks from there.
  std::optional<Day> first_visit(int gap) const {
    Weekdays fixed = frequency_.weekdays.empty() ? given_.weekdays : Weekdays();
    for (const Weekdays choice : frequency_.weekdays) fixed |= choice;
    const bool is_sure = fixed.count() == 1 || frequency_.weekdays.size() == 1;
    return given_.has_first && is_sure && fixed[weekday_of(given_.first)] && gap > Frequency::week &&
                   gap % Frequency::week == 0 && !given_.last_visit
               ? std::optional(given_.first)
               : std::nullopt;
  }

  Spread rhythmic(int gap) const {
    const std::optional<Day> start = first_visit(gap);
    Weekdays wanted = frequency_.weekdays.empty() ? weekdays_ : Weekdays();
    for (const Weekdays choice : frequency_.weekdays) wanted |= choice;
    if (std::ranges::any_of(frequency_.weekdays, [](Weekdays choice) { return choice.count() > 1; })) {
      const int weeks = gap / Frequency::week;
      const std::optional<Day> known = given_.next_due ? given_.next_due : start ? start : given_.last_visit;
      return listed(
          choices(), gap,
          [&](Day day, int phase) { return modulo(week_of(day) - (known ? week_of(*known) : phase), weeks) == 0; },
          known ? 1 : weeks);
    }
    Spread result{{{"every", gap}}};
    if (!frequency_.weekdays.empty()) result.rule["days"] = selectors_json(to_selectors(wanted));
    if (const std::optional<Day> due =
            given_.next_due || !start ? given_.next_due : std::max(*start, modulo(*start, gap))) {
      const int leeway = leeway_for(*due, wanted);
      if (*due - gap < 0) {
        result.last_visit = *due - gap;
        result.rule["leeway"] = leeway;
        return result;
      }
      // A first day alone would let the visit be up to a whole gap late.
      const auto is_due = [&](Day day, int phase) {
        return modulo(day - *due + leeway - phase, gap) == 0 && wanted[weekday_of(*due - leeway + phase)];
      };
      if (gap > Frequency::week) return listed({Weekdays().set()}, gap, is_due, 2 * leeway + 1);
      if (*due - leeway > last_) return {};
      if (*due - leeway > first_) result.rule["first_day"] = day_json(*due - leeway, horizon_);
      return result;
    }
    if (given_.must_repeat && horizon_.days % gap != 0 && !given_.last_visit)
      return listed(
          {Weekdays().set()}, gap,
          [&](Day day, int phase) { return modulo(day, gap) == phase && wanted[weekday_of(phase)]; },
          std::min(gap, horizon_.days));
    return result;
  }

  /// The longest run of days on which no visit is possible, counted round the horizon.
  int longest_pause() const {
    int longest = 0;
    for (int step = 0, run = 0; step < 2 * horizon_.days; ++step) {
      run = given_.possible[step % horizon_.days] ? 0 : run + 1;
      longest = std::max(longest, run);
    }
    return longest;
  }

  /// The same for an ordinary week.
  int longest_weekend() const {
    int longest = 0;
    for (int step = 0, run = 0; step < 14; ++step) {
      run = weekdays_[step % 7] || modulo(step - horizon_.weekday(0), 7) >= horizon_.days ? 0 : run + 1;
      longest = std::max(longest, run);
    }
    return longest;
  }

  /// The shortest gap that so many visits may need, to get round the longest pause.
  int squeezed_gap(double times) const {
    return std::min(static_cast<int>(frequency_.days / times), span() / count_of(times, frequency_.days)) -
           longest_pause();
  }

  Spread ongoing(int least, int most) const {
    most = std::min(std::max(most, least + longest_weekend()), limits::days);
    Spread result{{{"ongoing", true}, {"min_gap", least}, {"max_gap", most}}};
    if (const std::optional<Day> due = given_.next_due; due && *due - most < 0) {
      result.last_visit = *due - most;
    } else if (due && *due - most + 1 > first_) {
      if (*due > last_) return {};
      result.rule["first_day"] = day_json(*due - most + 1, horizon_);
    } else if (!given_.last_visit && most > span()) {
      // Nobody knows when its last visit was, so it gets one.
      return bound({{"count", 1}});
    }
    return result;
  }

  int count_of(double times, int days) const {
    return std::max(1, static_cast<int>(std::lround(times * span() / days)));
  }

  Json counts() const {
    const int usual = count_of(frequency_.times, frequency_.days);
    const int least = frequency_.most_days > 0 ? count_of(1, frequency_.most_days) : usual;
    const int most = frequency_.most_times > 0 ? count_of(frequency_.most_times, frequency_.days) : usual;
    return least == most ? Json(least) : Json::array({least, most});
  }

  /// Days off stretch and squeeze the gaps.
  Spread counted() const {
    Json rule = {{"count", counts()}};
    if (rule["count"] == 1) return bound(std::move(rule));
    const double most_times = std::max<double>(frequency_.times, frequency_.most_times);
    const double longest =
        std::max(frequency_.days / frequency_.times, 1.0 * horizon_.days / count_of(frequency_.times, frequency_.days));
    rule["min_gap"] = std::max(1, squeezed_gap(most_times));
    rule["max_gap"] = static_cast<int>(std::ceil(longest)) + longest_pause() + horizon_.days - span();
    return bound(std::move(rule));
  }

  const Frequency& frequency_;
  const Circumstances& given_;
  const Horizon& horizon_;
  /// The service's span within the horizon.
  Day first_;
  Day last_;
  Weekdays weekdays_;
};

}  // namespace

std::vector<Weekdays> most_even(std::size_t times, Weekdays possible) {
  std::vector<Weekdays> best;
  for (unsigned bits = 1; bits < 128; ++bits) {
    const Weekdays choice(bits);
    if (choice.count() != times || (choice & possible).count() < std::min(times, possible.count())) continue;
    if (!best.empty() && squared_gaps(choice) < squared_gaps(best.front())) best.clear();
    if (best.empty() || squared_gaps(choice) == squared_gaps(best.front())) best.push_back(choice);
  }
  return best;
}

bool is_anchored(const Frequency& frequency, Day day, const Horizon& horizon) {
  const Ordinals& ordinals = frequency.ordinals;
  int week = (horizon.weekday(0) + day - horizon.weekday(day)) / 7 + 1;
  if (frequency.anchor == Anchor::week_of_cycle) {
    const std::size_t own = modulo(week - 1, frequency.days / Frequency::week) + 1;
    return own < ordinals.size() && ordinals[own];
  }
  int of_month = modulo(day, Frequency::month) + 1;
  int month_days = Frequency::month;
  if (horizon.start) {
    namespace chrono = std::chrono;
    const chrono::year_month_day date(*horizon.start + chrono::days(day));
    of_month = static_cast<int>(static_cast<unsigned>(date.day()));
    month_days = static_cast<int>(static_cast<unsigned>((date.year() / date.month() / chrono::last).day()));
    week = week_of_year(date);
  }
  if (frequency.anchor == Anchor::week_of_year) return ordinals[2 - modulo(week, 2)];
  if (frequency.anchor == Anchor::weekday_of_month)
    return ordinals[(of_month + 6) / 7] || (ordinals[0] && of_month + 7 > month_days);
  return ordinals[of_month] || (of_month == month_days && (ordinals[0] || (ordinals >> month_days).any()));
}

Spread spread(const Frequency& frequency, const Circumstances& circumstances, const Horizon& horizon) {
  return Spreader(frequency, circumstances, horizon).run();
}

bool needs_possible_days(const Frequency& frequency) {
  if (!frequency.weekdays.empty()) return frequency.weekdays.size() > 1;
  return frequency.anchor != Anchor::none || frequency.whole_gap().value_or(1) % Frequency::week != 0;
}

Json day_json(Day day, const Horizon& horizon) {
  return horizon.start ? Json(format_date(*horizon.start + std::chrono::days(day))) : Json(day + 1);
}

}  // namespace rondo::io
