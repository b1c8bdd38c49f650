#include "io/todays_rounds.hpp"

#include <fmt/core.h>

#include <set>

#include "io/completion/visit_rules.hpp"
#include "io/schema/problem_json.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// The rows' visit rules, as a problem of this horizon would have them.
ProblemData rules_of(const Json& rows, const Horizon& horizon) {
  Document bare;
  bare.json = {{"horizon", {{"days", horizon.days}, {"cyclic", false}}},
               {"vehicles", Json::array({{{"id", "any"}, {"start", nullptr}}})},
               {"customers", Json::array()}};
  if (horizon.start) bare.json["horizon"]["start"] = format_date(*horizon.start);
  for (const Json& row : rows) {
    Json& customer = bare.json["customers"].emplace_back(Json{{"id", row["id"]}, {"x", 0}, {"y", 0}});
    for (const char* key : {"frequency", "days", "patterns"}) {
      if (row.contains("visits") && row["visits"].contains(key)) customer["visits"][key] = row["visits"][key];
    }
  }
  const VisitRules rules(bare, {}, false);
  return read_problem_data(bare.json, bare.warnings);
}

DaySet allowed_days(const Visits& visits, const Horizon& horizon) {
  const auto* const patterns = std::get_if<std::vector<Pattern>>(&visits.rule);
  if (patterns == nullptr) return visits.days & horizon.all();
  DaySet days;
  for (const Pattern& pattern : *patterns) {
    for (const Day day : pattern) days.set(day);
  }
  return days;
}

}  // namespace

std::vector<TodaysRound> read_todays_rounds(Document list, const Problem& problem, std::vector<std::string>& warnings) {
  const Horizon& horizon = problem.horizon();
  const Json& rows = list.json["customers"];
  std::map<std::string, DaySet> days;
  for (const Customer& customer : rules_of(rows, horizon).customers)
    days[customer.id] = allowed_days(customer.visits, horizon);
  std::vector<TodaysRound> rounds;
  std::set<std::string> strangers;
  for (const Json& row : rows) {
    const std::optional<int> customer = problem.find_customer(row["id"]);
    if (!customer) continue;
    const DaySet own = days[row["id"]];
    TodaysRound round{*customer, own.any() ? own : horizon.all(), ""};
    const Json drivers = row.value("vehicles", Json::array());
    if (drivers.size() == 1) round.driver = Node(drivers[0]).id();
    if (!round.driver.empty() && !problem.find_vehicle(round.driver)) strangers.insert(std::exchange(round.driver, ""));
    if (round.days != horizon.all() || !round.driver.empty()) rounds.push_back(std::move(round));
  }
  std::ranges::move(list.warnings, std::back_inserter(warnings));
  for (const std::string& name : strangers)
    warnings.push_back(fmt::format("the fleet has no {}, so that driver's customers go to others", in_quotes(name)));
  return rounds;
}

}  // namespace rondo::io
