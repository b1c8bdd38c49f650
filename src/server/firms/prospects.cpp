#include "server/firms/prospects.hpp"

#include "server/data/dates.hpp"
#include "server/firms/review.hpp"

namespace rondo::server {
namespace {

/// Reads the prospect as the only row of a list, beside the firm's drivers and settings, and gives its JSON.
std::string read_prospect(Fields& request, const Facts& facts, const Standing& standing, const std::string& id,
                          const Config& config) {
  const bool is_planar = request.has("x");
  Json cells = request.cells("fields");
  cells.update({{"id", id}, {"visits.first_day", standing.first_open}});
  for (const char* axis : {is_planar ? "x" : "lat", is_planar ? "y" : "lon"})
    cells[axis] = request.number(axis, -Limits::number, Limits::number);
  Facts own;
  for (const char* kind : {"setting", "drivers", "sheet", "absence"}) {
    for (const auto& [key, value] : facts.of(kind)) own.load({kind, key, value});
  }
  // These may name customers.
  own.set("setting", "set", nullptr);
  own.set("columns", "drivers", facts.columns("drivers"));
  Json columns = Json::array();
  for (const auto& [field, cell] : cells.items()) columns.push_back({{"header", field}, {"means", field}});
  own.set("columns", "customers", columns);
  own.add("customers", {{"cells", cells}});
  if (facts.setting("depot").find(',') == std::string::npos) own.set("setting", "depot", "none");
  const Reading reading = read_firm(own, sheets_of(own), standing.latest()->start, config, brief_lookups());
  // The place of a bad cell in that list would mean nothing to the planner.
  const std::size_t cell = reading.error.rfind("\"): ");
  if (!reading.error.empty()) throw InputError(reading.error.substr(cell == std::string::npos ? 0 : cell + 4));
  const Json customers = Json::parse(reading.json)["customers"];
  if (customers.empty()) throw InputError("the prospect needs no visit in these weeks; choose another frequency");
  return to_text(customers.front());
}

}  // namespace

Json offers_for(Fields request, const Facts& facts, const Standing& standing, const OpenPlan& open,
                const Config& config) {
  const bool is_known = request.has("customer");
  const std::string id = request.text("customer", random_word());
  Problem problem = open.problem;
  if (!is_known) {
    if (!open.problem.matrices().ids.empty() && !standing.latest()->is_on_roads)
      throw Refusal(409, "the firm has its own table of distances; add the customer to that first");
    std::string json = open.problem.outline();
    constexpr std::string_view list = R"("customers":[)";
    const std::size_t at = json.find(list) + list.size();
    json.insert(at, read_prospect(request, facts, standing, id, config) + (json[at] == ']' ? "" : ","));
    problem = Problem::parse(std::move(json), settings_for_json(config, standing.latest()->is_on_roads));
  }
  request.require_no_others();
  const std::string start = problem.start().value();
  Json all = Json::array();
  for (const auto& [visits, cost] : offers(problem, open.plan, id)) {
    if (add_days(start, visits.front().day - 1) < standing.first_open) continue;
    Json& offer = all.emplace_back(Json{{"cost", cost}});
    for (const auto& [day, vehicle, time] : visits)
      offer["visits"].push_back({{"date", add_days(start, day - 1)}, {"driver", vehicle}, {"start", time}});
  }
  return {{"offers", std::move(all)}};
}

}  // namespace rondo::server
