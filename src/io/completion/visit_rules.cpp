#include "io/completion/visit_rules.hpp"

#include <fmt/core.h>

#include <list>
#include <numeric>
#include <unordered_map>

#include "base/error.hpp"
#include "io/completion/phasing.hpp"
#include "io/document/leave.hpp"
#include "io/schema/problem_json.hpp"
#include "io/schema/selectors.hpp"
#include "reach/reach.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

bool has_visits_key(const Json& customer, std::string_view key) {
  const Json& visits = member(customer, "visits");
  return !member(visits, key).is_null();
}

/// A long list has few different frequencies.
class FrequencyReader {
 public:
  /// Nothing if the customer has none, or wants a single visit.
  const Schedule* of(const Json& customer, std::size_t index) {
    if (!has_visits_key(customer, "frequency")) return nullptr;
    const Schedule& schedule = read(customer, index);
    return schedule.is_plain() && !schedule.phases.front().rate ? nullptr : &schedule;
  }

 private:
  const Schedule& read(const Json& customer, std::size_t index) {
    const Json& words = customer["visits"]["frequency"];
    const auto known = words.is_string() ? known_.find(words.get_ref<const std::string&>()) : known_.end();
    if (known != known_.end()) return known->second;
    const Node node(words, fmt::format("customers[{}].visits.frequency", index));
    const std::string text = node.text();
    try {
      return known_.emplace(text, read_schedule(text, "")).first->second;
    } catch (const InputError& error) {
      node.fail(error.what());
    }
  }

  std::unordered_map<std::string, Schedule> known_;
};

/// The days after which the visits repeat.
int cycle_of(const Frequency& frequency) {
  if (frequency.times == 0 || frequency.whole_weekly()) return Frequency::week;
  if (const std::optional<int> gap = frequency.whole_gap()) return *gap;
  if (frequency.most_days > 0) return frequency.most_days;
  return frequency.times == std::floor(frequency.times) ? frequency.days : 2 * frequency.days;
}

/// A course of visits has no cycle, so it counts with its length.
int cycle_of(const Schedule& schedule) {
  int longest = 1;
  int course = 0;
  for (const Phase& phase : schedule.phases) {
    longest = std::max(longest, phase.rate ? cycle_of(*phase.rate) : 1);
    course += phase.days;
  }
  return std::max(longest, course);
}

/// A customer with a frequency, whose `visits` have been taken out of the problem.
struct Wish {
  std::size_t index = 0;
  const Schedule* schedule = nullptr;
  Json visits;
  Season season;

  /// Gives its one frequency, if that holds all year.
  const Frequency* frequency() const {
    return schedule->is_plain() && season.is_all_year() ? &schedule->phases.front().rate.value() : nullptr;
  }
};

/// The problem without its vehicles' dates off, and with only the `chosen` customers unless a matrix needs them all.
Problem draft_without_holidays(Json& problem, std::span<const std::size_t> chosen, const GivenMatrices& matrices) {
  Json vehicles = Node(problem).at("vehicles").json();
  for (Json& vehicle : problem["vehicles"]) {
    if (!vehicle.contains("days_off") || !vehicle["days_off"].is_array()) continue;
    std::erase_if(vehicle["days_off"].get_ref<Json::array_t&>(),
                  [](const Json& day) { return !day.is_string() || !parse_weekday(day.get<std::string>()); });
  }
  std::vector<std::string> ignored;
  auto& customers = problem["customers"].get_ref<Json::array_t&>();
  Json::array_t others;
  const auto exchange_chosen = [&](Json::array_t& all, Json::array_t& some) {
    for (std::size_t at = 0; at < some.size(); ++at) std::swap(some[at], all[chosen[at]]);
  };
  std::optional<Problem> draft;
  const auto read_draft = [&] {
    ProblemData data = read_problem_data(problem, ignored);
    if (!matrices.ids.empty()) fill_in(matrices, data);
    // A day that only a moved visit may take is no day for a visit to be due on.
    for (Customer& customer : data.customers) {
      customer.flexibility = {};
      customer.visits.last_visit.reset();
    }
    draft.emplace(std::move(data));
  };
  if (!problem.contains("travel") || !problem["travel"].contains("ids")) {
    others.resize(chosen.size());
    exchange_chosen(customers, others);
    std::swap(customers, others);
    try {
      read_draft();
    } catch (const InputError&) {
      // Among all customers, the error has its right place.
    }
    std::swap(customers, others);
    exchange_chosen(customers, others);
  }
  if (!draft) read_draft();
  problem["vehicles"] = std::move(vehicles);
  return std::move(*draft);
}

/// For each wish, the days on which its customer could be visited if there were no holidays. Where that does not
/// matter, or the customer cannot be served at all, it is every day, and the plan gives the real reason.
std::vector<DaySet> possible_days(std::span<const Wish> wishes, bool must_repeat, const Horizon& horizon,
                                  const GivenMatrices& matrices, Json& problem) {
  const auto matters = [&](const Wish& wish) {
    return wish.frequency() == nullptr || needs_possible_days(*wish.frequency()) || wish.visits.contains("next_due") ||
           must_repeat;
  };
  std::vector<std::size_t> chosen;
  for (const Wish& wish : wishes) {
    if (matters(wish)) chosen.push_back(wish.index);
  }
  const std::vector<Access> access =
      chosen.empty() ? std::vector<Access>() : assess_access(draft_without_holidays(problem, chosen, matrices));
  std::vector<DaySet> possible(wishes.size(), horizon.all());
  for (std::size_t at = 0, next = 0; at < wishes.size() && next < chosen.size(); ++at) {
    if (wishes[at].index != chosen[next]) continue;
    const DaySet& days = access[access.size() == chosen.size() ? next : chosen[next]].days;
    if (days.any()) possible[at] = days;
    ++next;
  }
  return possible;
}

Circumstances circumstances_of(const Wish& wish, const Json& customer, const Horizon& horizon) {
  Circumstances circumstances;
  circumstances.has_gaps = wish.visits.contains("min_gap") || wish.visits.contains("max_gap");
  const auto day_at = [&](const Json& owner, const char* prefix, const char* key) -> std::optional<Day> {
    if (!owner.contains(key) || owner[key].is_null()) return std::nullopt;
    const Node node(owner[key], fmt::format("customers[{}].{}{}", wish.index, prefix, key));
    return *prefix == 0 ? read_past_day(node, horizon)
                        : std::clamp(read_day(node, horizon), -limits::days_back, limits::days_back);
  };
  circumstances.first = day_at(wish.visits, "visits.", "first_day").value_or(0);
  circumstances.has_first = day_at(wish.visits, "visits.", "first_day").has_value();
  if (circumstances.has_first && wish.visits.contains("days"))
    circumstances.weekdays =
        named_weekdays(Node(wish.visits["days"], fmt::format("customers[{}].visits.days", wish.index)));
  circumstances.last = day_at(wish.visits, "visits.", "last_day").value_or(limits::days);
  circumstances.next_due = day_at(wish.visits, "visits.", "next_due");
  circumstances.last_visit = day_at(customer, "", "last_visit");
  if (circumstances.last < circumstances.first && wish.visits.contains("first_day") && wish.visits.contains("last_day"))
    throw InputError(fmt::format("customers[{}].visits.last_day", wish.index),
                     "comes before the first day; swap the two");
  return circumstances;
}

Spread spread_of(const Wish& wish, const Circumstances& circumstances, const Horizon& horizon) try {
  if (wish.frequency() != nullptr && wish.frequency()->times == 0) return {};
  return spread(*wish.schedule, wish.season, circumstances, horizon);
} catch (const InputError& error) {
  throw InputError(fmt::format("customers[{}].visits.frequency", wish.index), error.complaint());
}

/// Whether the next plan would start the schedule all over again.
bool floats(const Schedule& schedule, const Circumstances& circumstances) {
  const Phase& first = schedule.phases.front();
  const auto counts_weeks = [](const Phase& phase) {
    return phase.rate && phase.rate->anchor == Frequency::Anchor::week_of_cycle;
  };
  return (!circumstances.has_first && !first.from && (first.days > 0 || first.visits > 0)) ||
         std::ranges::any_of(schedule.phases, counts_weeks);
}

/// Puts the rule in the place of the frequency, with those of the user's limits that it does not already hold. Returns
/// whether the frequency and the result together still say all that the user did.
bool merge_rule(Json visits, Spread spread, const Horizon& horizon, Json& customer) {
  bool is_whole = visits.erase("next_due") == 0;
  for (const char* key : {"frequency", "count", "patterns", "every"}) visits.erase(key);
  if (visits.empty() && !spread.last_visit) {
    customer["visits"] = std::move(spread.rule);
    return is_whole;
  }
  if (spread.rule.contains("patterns")) {
    for (const char* key : {"days", "first_day", "last_day", "min_gap", "max_gap"})
      is_whole = visits.erase(key) == 0 && is_whole;
  }
  if (spread.last_visit) customer["last_visit"] = day_json(*spread.last_visit, horizon);
  const Json own_leeway = visits.value("leeway", Json());
  visits.update(spread.rule);
  if (!own_leeway.is_null()) visits["leeway"] = own_leeway;
  if (!visits.contains("every") || !customer.contains("last_visit")) visits.erase("leeway");
  customer["visits"] = std::move(visits);
  return is_whole;
}

/// Takes each frequency out of the problem, and leaves only the days that limit its visits.
std::vector<Wish> take_wishes(Json& customers, FrequencyReader& frequencies, std::list<Schedule>& rhythms) {
  std::vector<Wish> wishes;
  for (std::size_t index = 0; index < customers.size(); ++index) {
    Json& customer = customers[index];
    const Schedule* const frequency = frequencies.of(customer, index);
    const bool is_due = has_visits_key(customer, "next_due");
    if (frequency == nullptr && !is_due && !has_visits_key(customer, "frequency")) continue;
    Json& visits = customer["visits"];
    Season season(customer);
    if (frequency != nullptr) {
      wishes.push_back({index, frequency, std::exchange(visits, nullptr), std::move(season)});
    } else if (is_due && visits.contains("every") && visits["every"].is_number_integer() && visits["every"] >= 1 &&
               visits["every"] <= limits::days) {
      wishes.push_back({index, &rhythms.emplace_back(Schedule{{{Frequency{1, visits["every"].get<int>()}}}}),
                        std::exchange(visits, nullptr), std::move(season)});
    } else {
      // Without a rhythm, what is due must be done by then.
      if (is_due) visits.emplace("last_day", Json(visits["next_due"]));
      for (const char* key : {"frequency", "next_due"}) visits.erase(key);
      continue;
    }
    if (wishes.back().visits.contains("days")) visits["days"] = wishes.back().visits["days"];
  }
  return wishes;
}

}  // namespace

Cycles cycles_of(const Json& problem) {
  Cycles cycles;
  FrequencyReader frequencies;
  const Json& customers = problem["customers"];
  for (std::size_t index = 0; customers.is_array() && index < customers.size(); ++index) {
    const Schedule* const schedule = frequencies.of(customers[index], index);
    const int cycle = schedule != nullptr ? cycle_of(*schedule) : 1;
    // Whoever has a known last visit needs no horizon that is sure to hold the next.
    const bool is_dated =
        !member(customers[index], "last_visit").is_null() || has_visits_key(customers[index], "next_due");
    if (is_dated && cycle > Frequency::month) continue;
    cycles.longest = std::max(cycles.longest, cycle);
    if (cycle % Frequency::week == 0 && cycles.common <= limits::days)
      cycles.common = std::lcm<std::int64_t>(cycles.common, cycle);
  }
  return cycles;
}

VisitRules::VisitRules(Document& document, const Overrides& overrides, bool keeps_words) : document_(document) {
  Json& json = document.json;
  if (!json.contains("customers") || !json["customers"].is_array()) return;
  const auto any_has = [&](const char* key) {
    return std::ranges::any_of(json["customers"], [&](const Json& customer) { return has_visits_key(customer, key); });
  };
  const bool has_frequencies = any_has("frequency");
  if (has_frequencies && (json["rules"].is_null() || json["rules"].is_object())) {
    json["rules"].emplace("move_visits", "auto");
    json["rules"].emplace("skip_visits", true);
    json["rules"].emplace("stand_ins", true);
  }
  if (has_frequencies || any_has("next_due")) {
    make(overrides, keeps_words);
    return;
  }
  // The rhythms of a converted list need not divide a new horizon.
  if (overrides.shorthands.contains("days")) end_repeating(1);
  apply_leave(overrides, json);
}

void VisitRules::make(const Overrides& overrides, bool keeps_words) {
  Json& json = document_.json;
  const Horizon horizon = read_horizon(Node(json).at("horizon"));
  const Cycles cycles = cycles_of(json);
  Json& customers = json["customers"];
  FrequencyReader frequencies;
  std::list<Schedule> rhythms;
  std::vector<Wish> wishes = take_wishes(customers, frequencies, rhythms);
  apply_leave(overrides, json);
  if (keeps_words) {
    given_ = {{"horizon", json["horizon"]}, {"customers", nullptr}};
    Json& given = given_["customers"] = customers;
    for (const Wish& wish : wishes) given[wish.index]["visits"] = wish.visits;
  }
  const bool must_repeat = json["horizon"].value("cyclic", Json()) == true;
  const bool has_days_off = std::ranges::any_of(Node(json).at("vehicles").json(),
                                                [](const Json& vehicle) { return vehicle.contains("days_off"); });
  const std::vector<DaySet> possible = possible_days(wishes, must_repeat, horizon, overrides.matrices, json);

  std::vector<bool> idle(customers.size());
  std::size_t dropped = 0;
  bool comes_too_often = false;
  bool has_phases = false;
  std::vector<std::string> floating;
  for (Wish& wish : wishes) {
    Json& customer = customers[wish.index];
    Circumstances circumstances = circumstances_of(wish, customer, horizon);
    circumstances.must_repeat = must_repeat;
    circumstances.has_days_off = has_days_off;
    circumstances.possible = possible[&wish - wishes.data()];
    Spread result = spread_of(wish, circumstances, horizon);
    if (wish.frequency() == nullptr && floats(*wish.schedule, circumstances))
      floating.push_back(Node(customer).at("id").id());
    // Whoever has no visit in these weeks still belongs to the master rounds.
    const bool rests = result.rule.is_null() && result.cycle &&
                       (!result.cycle->choices.empty() || !result.cycle->sequels.empty()) &&
                       result.cycle->first_day < horizon.days;
    if (rests) std::tie(result.rule, result.is_bound) = std::pair(Json{{"patterns", Json::array()}}, true);
    if (result.rule.is_null()) {
      if (dropped++ == 0) document_.warnings.push_back(Node(customer).at("id").id());
      idle[wish.index] = true;
      continue;
    }
    const Frequency* const plain = wish.frequency();
    comes_too_often =
        comes_too_often ||
        (plain != nullptr && cycle_of(*plain) > std::max(horizon.days, Frequency::week) && !circumstances.last_visit &&
         !circumstances.next_due && plain->anchor == Frequency::Anchor::none);
    has_phases = has_phases || plain == nullptr;
    // Only its words and limits can take a schedule to another horizon.
    Json words = plain == nullptr ? wish.visits : Json::object();
    for (const char* key : {"count", "patterns", "every", "ongoing"}) words.erase(key);
    const bool is_bound = result.is_bound;
    if (result.cycle) cycles_.emplace_back(wish.index - dropped, std::move(*result.cycle));
    const bool is_whole = merge_rule(std::move(wish.visits), std::move(result), horizon, customer);
    if (plain != nullptr && !(is_whole && is_bound)) continue;
    words["frequency"] = schedule_text(*wish.schedule);
    kept_.emplace_back(wish.index - dropped, std::move(words));
  }
  if (dropped > 0) {
    std::string& warning = document_.warnings.back();
    warning = fmt::format("{} customer(s), {} among them, have no visit in these {} days, and are left out", dropped,
                          in_quotes(warning), horizon.days);
    drop_customers(document_, idle);
  }
  if (!floating.empty()) {
    document_.warnings.push_back(fmt::format(
        "{} customer(s), {} among them, have phases that count from the start of whichever plan is made; to fix "
        "them to the calendar, give a First day, and each phase its dates or its length",
        floating.size(), in_quotes(floating.front())));
  }
  if (has_phases) json["horizon"].emplace("cyclic", false);
  if (comes_too_often) {
    document_.warnings.push_back(
        fmt::format("some customers are due only every {} days, but each is visited at least once in these {}; "
                    "raise --days, or add a column Last visit",
                    cycles.longest, horizon.days));
  }
  end_repeating(wishes.empty() ? 1 : cycles.common);
}

/// A plan repeats only if all its rhythms fit it, unless the user says that it does.
void VisitRules::end_repeating(std::int64_t common) {
  Json& json = document_.json;
  if (!json.contains("customers") || json["horizon"].contains("cyclic")) return;
  const int days = read_horizon(Node(json).at("horizon")).days;
  const auto misfits = [&](const Json& customer) {
    if (!has_visits_key(customer, "every")) return false;
    const Json& every = customer["visits"]["every"];
    return every.is_number_integer() && every >= 1 && days % every.get<std::int64_t>() != 0;
  };
  if (days % common != 0 || std::ranges::any_of(json["customers"], misfits)) json["horizon"]["cyclic"] = false;
}

void VisitRules::with_words(const std::function<void()>& use) {
  std::vector<Json> rules;
  rules.reserve(kept_.size());
  for (const auto& [index, words] : kept_) rules.push_back(document_.json["customers"][index]["visits"]);
  restore();
  use();
  for (std::size_t at = 0; at < kept_.size(); ++at)
    document_.json["customers"][kept_[at].first]["visits"] = std::move(rules[at]);
}

void VisitRules::add_cycles(ProblemData& data) {
  for (auto& [index, cycle] : cycles_) {
    Visits& visits = data.customers[index].visits;
    if (auto& patterns = std::get<std::vector<Pattern>>(visits.rule); patterns.empty()) patterns.emplace_back();
    visits.cycle = std::move(cycle);
  }
}

void VisitRules::restore() {
  for (const auto& [index, words] : kept_) document_.json["customers"][index]["visits"].update(words);
  for (auto& [key, value] : given_.get_ref<Json::object_t&>()) document_.json[key] = std::move(value);
}

}  // namespace rondo::io
