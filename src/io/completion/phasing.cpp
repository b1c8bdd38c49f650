#include "io/completion/phasing.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/error.hpp"

namespace rondo::io {
namespace {

/// A schedule without a start is followed from so long before the horizon, so that it passes each change of season.
constexpr int days_of_run_up = 53 * days_in_week;
/// After a pause that is so many weeks longer than its gap, a phase starts afresh.
constexpr int weeks_of_rest = 4;
constexpr int most_offsets = 13;

/// A phase, between two days.
struct Stage {
  const Phase* phase;
  Day first;
  Day last;
  /// The days from one visit to the next, or from one week of visits to the next.
  int gap;

  bool has_weeks() const { return gap % days_in_week == 0; }
};

int gap_of(const Phase& phase) {
  if (!phase.rate || phase.rate->days == 1 || phase.rate->whole_weekly() ||
      phase.rate->anchor != Frequency::Anchor::none)
    return days_in_week;
  return phase.rate->whole_gap().value_or(std::max(1, static_cast<int>(phase.rate->days / phase.rate->times)));
}

/// Gives about how many days it takes, or 0 if that is open.
int length_of(const Phase& phase) {
  if (phase.days > 0 || !phase.rate) return phase.days;
  const Frequency& rate = *phase.rate;
  const std::size_t per_turn =
      (rate.weekdays.empty() ? 1 : rate.weekdays.front().count()) * std::max<std::size_t>(1, rate.ordinals.count());
  return static_cast<int>(
      std::ceil(phase.visits * rate.days / std::max(rate.times, 1e-3) / static_cast<double>(per_turn)));
}

std::vector<Stage> stages_of(const Schedule& schedule, const Circumstances& given, const Horizon& horizon) {
  const auto day_of = [&](Date date) {
    return static_cast<Day>(
        std::clamp<std::int64_t>((date - horizon.start.value()).count(), -limits::days_back, limits::days_back));
  };
  std::vector<Stage> stages;
  Day next = given.first;
  for (const Phase& phase : schedule.phases) {
    if (!horizon.start && (phase.from || phase.until || phase.when.needs_dates()))
      throw InputError("", "names months or dates, but the plan has no date; add --start DATE");
    const bool needs_start = given.has_first || phase.days > 0 || phase.visits > 0 || !phase.rate;
    const Day first = phase.from      ? day_of(*phase.from)
                      : phase.follows ? next
                      : needs_start   ? given.first
                                      : -days_of_run_up;
    Day last = std::min(given.last, phase.until ? day_of(*phase.until) : limits::days_back);
    if (phase.days > 0) last = std::min(last, first + phase.days - 1);
    if (phase.follows) stages.back().last = std::min(stages.back().last, first - 1);
    next = !phase.rate && !phase.until ? first + days_in_week : phase.visits > 0 ? first + length_of(phase) : last + 1;
    stages.push_back({&phase, given.has_first ? std::max(first, given.first) : first, last, gap_of(phase)});
  }
  std::erase_if(stages, [](const Stage& stage) { return stage.phase->rate && stage.phase->rate->times == 0; });
  return stages;
}

class Phaser {
 public:
  Phaser(std::vector<Stage> stages, const Season& season, const Circumstances& given, const Horizon& horizon)
      : stages_(std::move(stages)), season_(season), given_(given), horizon_(horizon) {
    for (Day day = 0; day < horizon.days; ++day)
      possible_[horizon.weekday(day)] = possible_[horizon.weekday(day)] || given.possible[day];
  }

  Spread run() const {
    const auto is_over = [](const Stage& stage) { return stage.last < 0; };
    if (std::ranges::all_of(stages_, is_over)) return {};
    const auto is_active = [&](const Stage& stage) { return stage.last >= 0 && stage.first < horizon_.days; };
    std::vector<Stage> active;
    std::ranges::copy_if(stages_, std::back_inserter(active), is_active);
    const auto is_out = [&](const Stage& stage) { return !holds(stage, true); };
    if (std::ranges::count_if(active, is_out) + 1 == std::ssize(active)) {
      const Stage& only = *std::ranges::find_if_not(active, is_out);
      const bool spans_all = stages_.size() == 1 || (only.first <= 0 && only.last >= horizon_.days - 1);
      if (only.phase->rate && only.phase->visits == 0 && spans_all && holds(only, false)) return plainly(only);
    }
    return listed();
  }

 private:
  bool is_open(const Stage& stage, Day day) const {
    return stage.phase->when.contains(day, horizon_) && season_.contains(day, horizon_);
  }

  Weekdays possible_for(const Stage& stage) const {
    const Weekdays own = stage.phase->when.weekdays();
    return (own & possible_).any() ? own & possible_ : own;
  }

  /// Whether the stage is in season on any of its possible days in the horizon, or else on all of them.
  bool holds(const Stage& stage, bool on_any) const {
    for (Day day = 0; day < horizon_.days; ++day) {
      if (possible_for(stage)[horizon_.weekday(day)] && is_open(stage, day) == on_any) return on_any;
    }
    return !on_any;
  }

  Spread plainly(const Stage& stage) const {
    Circumstances own = given_;
    std::tie(own.first, own.last) = std::pair(stage.first, stage.last);
    own.has_first = given_.has_first || stage.phase->from;
    own.possible &= horizon_.on(possible_for(stage));
    Frequency rate = stage.phase->rate.value();
    const Weekdays allowed = stage.phase->when.weekdays();
    Spread result = spread(rate, own, horizon_);
    result.is_bound = true;
    if (result.rule.is_null() || result.rule.contains("patterns")) return result;
    if (stage.first > 0) result.rule.emplace("first_day", day_json(stage.first, horizon_));
    if (stage.last < horizon_.days - 1) result.rule["last_day"] = day_json(stage.last, horizon_);
    for (int weekday = 0; weekday < days_in_week && !allowed.all() && rate.weekdays.empty(); ++weekday) {
      if (allowed[weekday]) result.rule["days"].push_back(weekday_keys[weekday]);
    }
    return result;
  }

  /// Gives the weekdays of the stage's visits, with this one among them if it can be.
  Weekdays choice_of(const Stage& stage, int weekday) const {
    const Weekdays possible = possible_for(stage);
    const std::optional<Frequency>& rate = stage.phase->rate;
    if (!rate && stage.last - stage.first + 1 < days_in_week) return stage.first == stage.last ? ~Weekdays() : possible;
    if (rate && rate->anchor == Frequency::Anchor::day_of_month) return ~Weekdays();
    if (rate && rate->weekdays.empty() && (rate->days == 1 || !stage.has_weeks())) return possible;
    const std::vector<Weekdays> choices = rate && !rate->weekdays.empty()
                                              ? rate->weekdays
                                              : most_even(rate ? rate->whole_weekly().value_or(1) : 1, possible);
    const auto own = std::ranges::find_if(choices, [&](Weekdays choice) { return choice.test(weekday); });
    return own != choices.end() ? *own : choices.front();
  }

  Spread listed() const {
    int offsets = 1;
    std::array<int, days_in_week> misfits{};
    for (const Stage& stage : stages_) {
      offsets = std::clamp(stage.gap / days_in_week, offsets, most_offsets);
      for (int weekday = 0; weekday < days_in_week; ++weekday)
        misfits[weekday] += choice_of(stage, weekday)[weekday] ? 0 : 1;
    }
    std::set<Sequel> sequels;
    for (int weekday = 0; weekday < days_in_week; ++weekday) {
      for (int offset = 0; offset < offsets && misfits[weekday] == std::ranges::min(misfits); ++offset)
        sequels.insert(follow(weekday, offset));
    }
    std::set<Pattern> patterns;
    for (const Sequel& sequel : sequels) patterns.insert(sequel.days);
    patterns.erase(Pattern());
    Spread result{.rule = nullptr, .is_bound = true};
    for (const Pattern& pattern : patterns) {
      Json& days = result.rule["patterns"].emplace_back();
      for (const Day day : pattern) days.push_back(day_json(day, horizon_));
    }
    if (horizon_.start) result.cycle = Cycle{.sequels = {sequels.begin(), sequels.end()}};
    return result;
  }

  /// How far one stage has come.
  struct Progress {
    Weekdays choice;
    std::optional<Day> last = std::nullopt;
    /// A stage that starts afresh has its first visit no sooner than this.
    std::optional<Day> ready = std::nullopt;
    int visits = 0;
  };

  /// This is the latest visit of any rhythm.
  struct Latest {
    Day day;
    int gap;
    const Stage* stage;
  };

  /// A rhythm that goes on beside another has no say in that one's gaps.
  bool has_ended(const Latest& latest, Day today) const {
    return !is_on(*latest.stage, today + modulo(latest.day - today, days_in_week));
  }

  /// Walks through the calendar on this weekday. A phase that skips weeks starts `offset` weeks late.
  Sequel follow(int weekday, int offset) const {
    std::vector<Progress> progress;
    Day day = 0;
    bool counts = false;
    for (const Stage& stage : stages_) {
      progress.push_back({choice_of(stage, weekday)});
      day = std::min(day, stage.first);
      counts = counts || stage.phase->visits > 0;
    }
    Sequel sequel;
    std::optional<Latest> latest;
    if (given_.last_visit && !counts) {
      sequel.before = *given_.last_visit;
      day = *given_.last_visit + 1;
      for (std::size_t index = 0; index < stages_.size(); ++index) {
        if (!is_on(stages_[index], day - 1)) continue;
        progress[index].last = day - 1;
        latest = {day - 1, stages_[index].gap, &stages_[index]};
      }
    }
    for (; day < horizon_.days; ++day) {
      bool has_visit = false;
      for (std::size_t index = 0; index < stages_.size(); ++index) {
        const Stage& stage = stages_[index];
        Progress& own = progress[index];
        const int most = stage.phase->rate ? stage.phase->visits : 1;
        if (!own.choice[horizon_.weekday(day)] || !is_on(stage, day) || (most > 0 && own.visits == most) ||
            !is_due(stage, own, day, stage.has_weeks() ? offset : weekday, latest))
          continue;
        own = {own.choice, day, std::nullopt, own.visits + 1};
        if (stage.phase->rate)
          latest = {day, stage.gap / static_cast<int>(stage.has_weeks() ? own.choice.count() : 1), &stage};
        has_visit = true;
      }
      if (has_visit && day < 0) sequel.before = day;
      if (has_visit && day >= 0) sequel.days.push_back(day);
    }
    return sequel;
  }

  bool is_on(const Stage& stage, Day day) const {
    return day >= stage.first && day <= stage.last && is_open(stage, day);
  }

  bool is_due(const Stage& stage, Progress& own, Day day, int offset, std::optional<Latest> latest) const {
    const std::optional<Frequency>& rate = stage.phase->rate;
    if (!rate) return true;
    if (rate->anchor != Frequency::Anchor::none) return is_anchored(*rate, day, horizon_);
    if (own.last && day - *own.last <= stage.gap + weeks_of_rest * days_in_week) {
      const int weeks = (day - horizon_.weekday(day) - *own.last + horizon_.weekday(*own.last)) / days_in_week;
      if (stage.has_weeks()) return weeks == 0 ? own.choice.count() > 1 : weeks * days_in_week >= stage.gap;
      Day next = day + 1;
      while (!own.choice[horizon_.weekday(next)]) ++next;
      return next - *own.last > stage.gap;
    }
    // A start on one of its own weekdays is its first visit.
    const bool is_fixed = !rate->weekdays.empty();
    if (!own.ready && is_fixed && day == stage.first && (stage.phase->from || given_.has_first)) return true;
    if (!own.ready) own.ready = day + offset * (stage.has_weeks() ? days_in_week : 1) % stage.gap;
    const bool is_too_soon = latest && has_ended(*latest, day) && !is_fixed && own.choice.count() == 1 &&
                             day - latest->day <= std::min(stage.gap, latest->gap) - days_in_week / 2 - 1;
    return day >= *own.ready && !is_too_soon;
  }

  const std::vector<Stage> stages_;
  const Season& season_;
  const Circumstances& given_;
  const Horizon& horizon_;
  Weekdays possible_;
};

}  // namespace

Season::Season(const Json& customer) {
  const auto rule_of = [](const std::string& text) {
    const std::optional<DateRule> rule = text.size() == 3 && parse_weekday(text) ? std::nullopt : parse_date_rule(text);
    return rule && !rule->is_weekly() && !parse_date(text) ? rule : std::nullopt;
  };
  const auto is_open = [](const Json& terms) {
    return member(terms, "windows").is_null() || !member(terms, "windows").empty();
  };
  if (is_open(customer)) usually_open_.set();
  if (const Json& by_day = member(customer, "by_day"); by_day.is_object()) {
    for (const auto& [text, terms] : by_day.get_ref<const Json::object_t&>()) {
      if (!terms.contains("windows")) continue;
      if (const std::optional<int> weekday = parse_weekday(text)) usually_open_[*weekday] = is_open(terms);
      const std::optional<DateRule> rule = rule_of(text);
      if (rule && (is_open(terms) || (!rule->is_brief() && !rule->has_turns())))
        hours_.emplace_back(*rule, is_open(terms));
    }
  }
  const Json& days = member(member(customer, "visits"), "days");
  if (std::ranges::none_of(days, [&](const Json& day) { return day.is_string() && rule_of(day); })) return;
  for (const Json& day : days) {
    if (auto rule = day.is_string() ? parse_date_rule(day.get<std::string>()) : std::nullopt)
      allowed_.push_back(std::move(*rule));
  }
}

bool Season::contains(Day day, const Horizon& horizon) const {
  bool is_open = hours_.empty() || usually_open_[horizon.weekday(day)];
  for (const auto& [rule, opens] : hours_) is_open = rule.contains(day, horizon) ? opens : is_open;
  const auto has_it = [&](const DateRule& rule) { return rule.contains(day, horizon); };
  return is_open && (allowed_.empty() || std::ranges::any_of(allowed_, has_it));
}

Spread spread(const Schedule& schedule, const Season& season, const Circumstances& circumstances,
              const Horizon& horizon) {
  if (schedule.is_plain() && season.is_all_year())
    return spread(schedule.phases.front().rate.value(), circumstances, horizon);
  std::vector<Stage> stages = stages_of(schedule, circumstances, horizon);
  return Phaser(std::move(stages), season, circumstances, horizon).run();
}

}  // namespace rondo::io
