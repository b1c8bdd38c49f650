#include "server/jobs/figures.hpp"

#include <algorithm>
#include <set>
#include <span>

namespace rondo::server {
namespace {

constexpr std::size_t most_plain_rows = 5'000;
constexpr std::size_t most_listed = 1'000;

std::vector<std::string> first_of(std::vector<std::string> texts) {
  texts.resize(std::min(texts.size(), most_listed));
  return texts;
}

/// Those of `texts` that are not among the `others`, in their order.
std::vector<std::string> without(std::vector<std::string> texts, const std::vector<std::string>& others) {
  const std::set<std::string_view> known(others.begin(), others.end());
  std::erase_if(texts, [&](const std::string& text) { return known.contains(text); });
  return texts;
}

std::pair<double, double> distance_and_minutes(const Plan& plan) {
  std::pair<double, double> sums;
  for (const Route& route : plan.routes())
    sums = {sums.first + route.distance, sums.second + route.back - route.departure};
  return sums;
}

/// Gives the days and the drivers that a customer has in the master rounds.
std::set<std::pair<int, std::string>> rounds_of(const std::optional<MasterRounds>& master, const std::string& id) {
  std::set<std::pair<int, std::string>> rounds;
  for (const MasterRoute& route : master ? std::span(master->routes) : std::span<const MasterRoute>()) {
    if (std::ranges::count(route.stops, id) > 0) rounds.emplace(route.day, route.vehicle);
  }
  return rounds;
}

Json place_of_visit(const Plan& plan, const Move& move) {
  for (const Route& route : plan.routes()) {
    int number = 0;
    for (const Stop& stop : route.stops) {
      number += stop.kind == "customer" ? 1 : 0;
      if (route.day == move.to_day && stop.id == move.id)
        return {
            {"id", stop.id}, {"day", route.day}, {"vehicle", route.vehicle}, {"stop", number}, {"start", stop.start}};
    }
  }
  return nullptr;
}

}  // namespace

std::string preview_of(const Reading& reading) {
  Json preview = {{"columns", Json::array()},
                  {"rows", Json::array()},
                  {"row_count", reading.rows.size()},
                  {"addresses", Json::array()},
                  {"warnings", first_of(reading.warnings)},
                  {"error", reading.error.empty() ? Json() : Json(reading.error)}};
  for (const auto& [header, field, unit] : reading.columns)
    preview["columns"].push_back({{"header", header}, {"field", field}, {"unit", unit}});
  Json& rows = preview["rows"];
  for (const auto& [number, cells, id, remarks] : reading.rows) {
    if (rows.size() < most_plain_rows + (remarks.empty() ? 0 : most_listed))
      rows.push_back({{"number", number}, {"cells", cells}, {"id", id}, {"remarks", remarks}});
  }
  for (const auto& [id, text, outcome, detail] : reading.addresses)
    preview["addresses"].push_back({{"id", id}, {"text", text}, {"outcome", outcome}, {"detail", detail}});
  // The problem is JSON already, and may be large.
  std::string text = to_text(preview);
  text.pop_back();
  return text + ",\"problem\":" + (reading.json.empty() ? "null" : reading.json) + "}\n";
}

Json facts_of(const Problem& problem) {
  return {{"title", problem.name()},
          {"start", problem.start() ? Json(*problem.start()) : Json()},
          {"days", problem.days()},
          {"customers", problem.customers().size()}};
}

Json details_of(const std::vector<std::string>& reading_warnings, const Problem& problem, const Plan& plan) {
  std::vector<std::string> warnings = plan.warnings();
  for (const std::vector<std::string>& more : {without(problem.warnings(), reading_warnings), reading_warnings})
    warnings.insert(warnings.end(), more.begin(), more.end());
  return {{"vehicles", first_of(problem.vehicles())}, {"warnings", first_of(std::move(warnings))}};
}

Json figures_of(const Problem& problem, const Plan& plan) {
  constexpr std::array statuses{"optimal", "feasible", "partial", "infeasible"};
  const Verdict verdict = check(problem, plan);
  const auto [due, made, lost, dropped, optional] = verdict.visits;
  return {{"cost", plan.cost()},
          {"visits", {{"due", due}, {"made", made}, {"lost", lost}, {"dropped", dropped}, {"optional", optional}}},
          {"unserved", plan.unserved().size()},
          {"status", statuses.at(static_cast<std::size_t>(plan.status()))},
          {"broken_rules", verdict.faults.size()}};
}

Json quote_of(const Problem& problem, const Plan& before, const Plan& after, const std::vector<Move>& moves) {
  const std::vector<std::string> old_faults = check(problem, before).faults;
  const std::vector<std::string> new_faults = check(problem, after).faults;
  const auto [old_distance, old_minutes] = distance_and_minutes(before);
  const auto [distance, minutes] = distance_and_minutes(after);
  Json quote = {{"cost", after.cost() - before.cost()},
                {"distance", distance - old_distance},
                {"minutes", minutes - old_minutes},
                {"breaks", first_of(without(new_faults, old_faults))},
                {"mends", first_of(without(old_faults, new_faults))},
                {"visits", Json::array()},
                {"exceptions", Json::array()}};
  const std::optional<MasterRounds> old_master = before.master();
  const std::optional<MasterRounds> master = after.master();
  const std::vector<CustomerLock> locks = after.locks();
  for (const Move& move : moves) {
    Json& visit = quote["visits"].emplace_back(place_of_visit(after, move));
    // A plan of an earlier version gets its master with the first move, and then only a lock tells of a change.
    if (!visit.is_null())
      visit["lasting"] = old_master ? rounds_of(old_master, move.id) != rounds_of(master, move.id)
                                    : master && std::ranges::count(locks, move.id, &CustomerLock::id) > 0;
  }
  for (const VisitException& one : after.exceptions()) {
    const auto is_same = [&](const VisitException& old) {
      return std::tie(old.id, old.kind, old.due, old.day) == std::tie(one.id, one.kind, one.due, one.day);
    };
    if (std::ranges::count(moves, one.id, &Move::id) > 0 && std::ranges::none_of(before.exceptions(), is_same))
      quote["exceptions"].push_back({{"id", one.id}, {"kind", one.kind}, {"detail", one.detail}});
  }
  return quote;
}

}  // namespace rondo::server
