#include "io/lists/phases.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/error.hpp"

namespace rondo::io {
namespace {

constexpr std::array terms{"service", "demand", "pickup", "windows"};

std::optional<Date> date_in(const Json& value) {
  return value.is_string() ? parse_date(value.get<std::string>()) : std::nullopt;
}

/// Gives a row's visits as a schedule, or nothing if they have a rule that no schedule says.
std::optional<Schedule> schedule_of(const Json& row) {
  Json visits = row.value("visits", Json::object());
  const auto take = [&](const char* key) {
    Json value = visits.value(key, Json());
    visits.erase(key);
    return value;
  };
  const Json words = take("frequency");
  Schedule schedule = read_schedule(words.is_string() ? words.get<std::string>() : "once", "");
  if (const Json patterns = take("patterns"); !patterns.is_null()) {
    if (patterns.size() != 1 ||
        !std::ranges::all_of(patterns[0], [](const Json& day) { return date_in(day).has_value(); }))
      return std::nullopt;
    schedule.phases.clear();
    for (const Json& day : patterns[0])
      schedule.phases.push_back({.rate = std::nullopt, .from = date_in(day), .until = date_in(day)});
  }
  std::string days;
  for (const Json& day : take("days"))
    days += (days.empty() ? "" : ",") + (day.is_string() ? day.get<std::string>() : "?");
  const std::optional<DateRule> allowed = days.empty() ? DateRule() : parse_date_rule(days);
  const std::array limits{take("first_day"), take("last_day"), take("next_due")};
  const auto is_undated = [](const Json& day) { return !day.is_null() && !date_in(day); };
  if (!visits.empty() || !allowed || std::ranges::any_of(limits, is_undated)) return std::nullopt;
  const auto& [first, last, due] = limits;
  for (Phase& phase : schedule.phases) {
    phase.when = phase.when & *allowed;
    if (!phase.from && !phase.follows) phase.from = date_in(phase.rate && !due.is_null() ? due : first);
    if (!phase.until) phase.until = date_in(!phase.rate && !due.is_null() ? due : last);
  }
  return schedule;
}

/// Gives the days on which the phase may have a visit, as far as the row alone tells.
DateRule days_of(const Phase& phase) {
  DateRule rule =
      DateRule::between(phase.from,
                        phase.from && phase.days > 0 ? *phase.from + std::chrono::days(phase.days - 1) : phase.until) &
      phase.when;
  if (!phase.rate) return rule;
  const Frequency& rate = *phase.rate;
  Weekdays weekdays;
  for (const Weekdays choice : rate.weekdays) weekdays |= choice;
  DateRule own = DateRule::on(weekdays.any() ? weekdays : ~weekdays);
  if (rate.anchor == Frequency::Anchor::week_of_cycle) {
    own.cycle_length = rate.days / Frequency::week;
    own.cycle = rate.ordinals.to_ulong();
  }
  for (int week = 1; week < std::ssize(own.weeks) && rate.anchor == Frequency::Anchor::week_of_year; ++week)
    own.weeks[week] = rate.ordinals[2 - week % 2];
  for (DateRule::Turns& turns : own.turns) {
    if (rate.anchor == Frequency::Anchor::weekday_of_month)
      turns &= (rate.ordinals.to_ulong() >> 1) | (rate.ordinals[0] ? 1U << 5 : 0U);
  }
  return rule & own;
}

bool is_appointment(const Phase& phase) { return !phase.rate && phase.from && phase.from == phase.until; }

bool overlap(const Phase& one, const Phase& other) {
  if (is_appointment(one) != is_appointment(other)) return false;
  constexpr int days_compared = 3 * 366;
  const Horizon calendar{
      1, std::max(one.from, other.from)
             .value_or(std::min(one.until, other.until).value_or(*make_date(2030, 1, 1)) - std::chrono::days(400))};
  const DateRule first = days_of(one);
  const DateRule second = days_of(other);
  for (Day day = 0; day < (is_appointment(one) ? 1 : days_compared); ++day) {
    if (first.contains(day, calendar) && second.contains(day, calendar)) return true;
  }
  return false;
}

struct Job {
  Record record;
  std::optional<Schedule> schedule;
  bool has_phases = false;

  bool can_take(const Job& other) const {
    static const std::set<std::string> own{"service", "demand",     "pickup", "windows", "by_day",
                                           "visits",  "last_visit", "meta",   "name"};
    const auto agrees = [&](const auto& item) {
      return own.contains(item.first) || record.json.value(item.first, Json()) == item.second;
    };
    const auto clashes = [&](const Phase& phase) {
      return std::ranges::any_of(schedule->phases, [&](const Phase& known) { return overlap(known, phase); });
    };
    return schedule && other.schedule &&
           std::ranges::all_of(other.record.json.get_ref<const Json::object_t&>(), agrees) &&
           std::ranges::none_of(other.schedule->phases, clashes);
  }

  void take(const Job& other) {
    const Json& row = other.record.json;
    Json own = Json::object();
    for (const char* key : terms) {
      const bool names_hours = key == std::string_view("windows") && record.json.contains("by_day");
      if (row.contains(key) && (names_hours || row[key] != record.json.value(key, Json()))) own[key] = row[key];
    }
    for (const Phase& phase : other.schedule.value().phases) {
      add_terms(days_of(phase), own);
      const Json by_day = row.value("by_day", Json::object());
      for (const auto& [key, entry] : by_day.items()) {
        const std::optional<DateRule> days = parse_date(key) ? std::nullopt : parse_date_rule(key);
        if (days) add_terms(days_of(phase) & *days, entry);
        if (!days) record.json["by_day"][key].update(entry);
      }
      schedule.value().phases.push_back(phase);
    }
    if (row.contains("last_visit"))
      record.json["last_visit"] = std::max(row["last_visit"], record.json.value("last_visit", Json()));
    has_phases = true;
  }

  void add_terms(const DateRule& days, const Json& own) {
    if (own.empty() || days.weekdays().none()) return;
    if (!days.is_weekly()) return record.json["by_day"][days.text()].update(own);
    for (const Selector& weekday : to_selectors(days.weekdays()))
      record.json["by_day"][std::get<std::string>(weekday)].update(own);
  }
};

}  // namespace

std::vector<Record> join_phases(std::vector<Record> rows) {
  const Json first = rows.front().json;
  std::vector<Job> parts;
  for (Record& row : rows) {
    for (const auto& [key, value] : first.items()) {
      const bool is_own = key == "visits" || key == "last_visit" || key == "by_day" ||
                          (key == "windows" && !parts.empty() && first.contains("by_day"));
      if (!is_own && !row.json.contains(key)) row.json[key] = value;
    }
    if (!row.is_idle || (parts.empty() && &row == &rows.back())) parts.push_back({row, schedule_of(row.json)});
  }
  // The usual terms are those of a row that recurs.
  std::ranges::stable_partition(parts,
                                [](const Job& part) { return !part.schedule || part.schedule->phases.front().rate; });
  std::vector<Job> jobs;
  for (Job& part : parts) {
    const auto job = std::ranges::find_if(jobs, [&](const Job& known) { return known.can_take(part); });
    if (job != jobs.end())
      job->take(part);
    else
      jobs.push_back(std::move(part));
  }
  std::vector<Record> records;
  for (Job& job : jobs) {
    Json& json = records.emplace_back(std::move(job.record)).json;
    if (job.has_phases) json["visits"] = {{"frequency", schedule_text(job.schedule.value())}};
    if (records.size() > 1 && json["id"].is_string())
      json["id"] = fmt::format("{} ({})", json["id"].get<std::string>(), records.size());
  }
  return records;
}

}  // namespace rondo::io
