#include "support/problems.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "base/random.hpp"
#include "check/explain.hpp"
#include "io/json/json_text.hpp"
#include "io/problem_file.hpp"

namespace rondo::testing {
namespace {

using io::Json;

class Generator {
 public:
  Generator(std::uint64_t seed, int customers, int most_days, TripKinds trips)
      : random_(seed),
        trips_(trips),
        customers_(customers),
        days_(random_.between(1, most_days)),
        metric_(random_.below(3)),
        timed_(random_.chance(0.6)) {}

  Json problem() {
    Json json = {{"horizon", {{"days", days_}, {"cyclic", random_.chance(0.6)}}}};
    for (const char* id : {"north", "south"}) json["depots"].push_back(site(id));
    json["vehicles"].push_back(vehicle("van", random_.between(1, 2) * (1 + customers_ / 10)));
    if (random_.chance(0.5)) json["vehicles"].push_back(vehicle("truck", 1 + customers_ / 20));
    for (int index = 0; index < customers_; ++index) json["customers"].push_back(customer(std::to_string(index)));
    if (trips_.reloads) add_reloads(json);
    if (trips_.zones) add_zones(json);
    if (metric_ == matrix) json["travel"] = {{"ids", ids_}, {"distances", table()}};
    if (metric_ == matrix && random_.chance(0.5)) json["travel"]["durations"] = table();
    if (random_.chance(0.3)) {
      json["travel"]["rounding"] = random_.chance(0.5) ? "floor" : "nearest";
      json["travel"]["decimals"] = random_.below(2);
    }
    return json;
  }

 private:
  enum : int { euclidean, haversine, matrix };

  Json site(const std::string& id) {
    ids_.push_back(id);
    if (ids_.size() == 1 || !random_.chance(0.15)) point_ = {random_.unit(), random_.unit()};
    if (metric_ == haversine) return {{"id", id}, {"lat", 52 + 0.2 * point_.y}, {"lon", 5 + 0.3 * point_.x}};
    if (metric_ == matrix && random_.chance(0.5)) return {{"id", id}};
    return {{"id", id}, {"x", 40 * point_.x}, {"y", 40 * point_.y}};
  }

  void add_reloads(Json& json) {
    for (const char* id : {"tip", "dump"}) {
      Json& facility = json["facilities"].emplace_back(site(id));
      facility["service"] = random_.below(10);
      if (timed_ && random_.chance(0.4)) facility["windows"] = windows();
    }
    for (Json& vehicle : json["vehicles"]) {
      vehicle["capacity"] = load(8, 16);
      if (random_.chance(0.1)) continue;
      vehicle["reloads"] = random_.chance(0.7) ? Json::array({"tip", "dump"}) : Json::array({"tip"});
      vehicle["end_empty"] = random_.chance(0.5);
    }
  }

  /// The zones open one after the other, and the day grows to hold them.
  void add_zones(Json& json) {
    for (int zone = 0; zone < 3; ++zone) {
      Json& point = json["supply_points"].emplace_back(site("zone" + std::to_string(zone)));
      point.update({{"opens", 40 + 130 * zone + random_.below(40)}, {"loading", random_.below(10)}});
      if (random_.chance(0.8)) point["max_wait"] = random_.below(50);
    }
    for (int left = random_.below(3); left > 0; --left)
      json["waiting_stations"].push_back(site("lot" + std::to_string(left)));
    for (Json& customer : json["customers"]) {
      if (trips_.partly && random_.chance(0.3)) continue;
      const int zone = random_.below(3);
      customer["supply_point"] = "zone" + std::to_string(zone);
      for (Json& window : customer["windows"])
        window = {window[0].get<int>() + 70 + 130 * zone, window[1].get<int>() + 70 + 130 * zone};
    }
    for (Json& vehicle : json["vehicles"]) {
      if (vehicle.contains("shift")) vehicle["shift"][1] = random_.between(400, 600);
      for (const char* limit : {"max_duration", "max_distance"}) {
        if (vehicle.contains(limit)) vehicle[limit] = 2 * vehicle[limit].get<int>();
      }
      vehicle["cost"]["per_day"] = random_.below(150);
    }
    for (Json& customer : json["customers"]) {
      if (customer.value("windows", Json()).is_null()) customer.erase("windows");
    }
  }

  Json table() {
    Json rows(ids_.size(), Json::array());
    for (Json& row : rows) {
      for (std::size_t to = 0; to < ids_.size(); ++to)
        row.push_back(random_.chance(0.1) ? Json() : Json(1 + 40 * random_.unit()));
    }
    return rows;
  }

  Json some_days() {
    Json days = Json::array();
    while (days.empty()) {
      for (int day = 1; day <= days_; ++day) {
        if (random_.chance(0.6)) days.push_back(day);
      }
    }
    return days;
  }

  std::string a_day() { return std::to_string(random_.between(1, days_)); }
  Json load(int least, int most) {
    return {{"kg", random_.between(least, most) / 10.0}, {"l", random_.between(least, most)}};
  }
  Json shift() { return {random_.below(40), random_.between(120, 300)}; }

  Json windows() {
    Json windows = Json::array();
    for (int count = random_.between(1, 2); count > 0; --count) {
      const int opens = random_.below(160);
      windows.push_back({opens, opens + random_.between(10, 80)});
    }
    return windows;
  }

  Json vehicle(const std::string& id, int count) {
    Json json = {{"id", id}, {"count", count}};
    if (random_.chance(0.4)) json["start"] = random_.chance(0.3) ? Json() : Json("south");
    if (random_.chance(0.3)) json["end"] = random_.chance(0.5) ? Json() : Json("south");
    if (random_.chance(0.8)) json["capacity"] = load(12, 40);
    if (random_.chance(0.3)) json["days"] = some_days();
    if (random_.chance(0.5)) json["shift"] = shift();
    if (random_.chance(0.2)) json["by_day"][a_day()]["shift"] = shift();
    if (random_.chance(0.3)) json["max_duration"] = random_.between(60, 200);
    if (random_.chance(0.3)) json["max_distance"] = random_.between(50, 150);
    if (random_.chance(0.3)) json["cost"]["per_distance"] = random_.below(4);
    if (random_.chance(0.3)) json["cost"]["per_minute"] = random_.unit();
    if (random_.chance(0.3)) json["cost"]["per_day"] = random_.below(60);
    if (random_.chance(0.25)) {
      const int opens = random_.between(30, 120);
      json["break"] = {{"duration", random_.between(5, 40)}, {"window", {opens, opens + random_.below(40)}}};
    }
    if (random_.chance(0.7)) json["skills"] = {"ladder"};
    return json;
  }

  Json visits() {
    Json json = Json::object();
    switch (random_.below(5)) {
      case 0:
        for (int count = random_.between(1, 3); count > 0; --count) json["patterns"].push_back(some_days());
        return json;
      case 1:
        return {{"every", random_.between(1, std::min(days_, 3))}};
      case 2: {
        const int first = random_.between(1, days_);
        return {{"first_day", first}, {"last_day", random_.between(first, days_)}};
      }
      case 3: {
        const int least = random_.between(1, std::min(days_, 2));
        json["count"] = {least, least + random_.below(3)};
        if (random_.chance(0.4)) json["min_gap"] = random_.between(1, 2);
        if (random_.chance(0.4)) json["max_gap"] = random_.between(2, 4);
        if (random_.chance(0.2)) json["days"] = some_days();
        return json;
      }
      default:
        return json;
    }
  }

  Json customer(const std::string& id) {
    Json json = site(id);
    const char* const demand = random_.pick(std::array{"demand", "demand", "daily_demand", "daily_buildup"});
    json[demand] = load(1, 9);
    json["service"] = random_.below(15);
    json["visits"] = visits();
    if (timed_ && random_.chance(0.7)) json["windows"] = windows();
    if (timed_ && random_.chance(0.2))
      json["by_day"][a_day()]["windows"] = random_.chance(0.5) ? windows() : Json::array();
    if (json.contains("demand") && random_.chance(0.2)) json["by_day"][a_day()]["demand"] = load(1, 20);
    if (const int service = json["service"]; !json.contains("demand") && service % 2 == 0) {
      Json& other = json["by_day"][service % 4 == 0 ? "mon" : "1"][demand] = json[demand];
      for (Json& amount : other) amount = service + 1;
    }
    if (random_.chance(0.1)) json["by_day"]["mon"]["service"] = random_.below(40);
    if (random_.chance(0.2)) json["setup"] = random_.below(10);
    if (random_.chance(0.25)) json["penalty"] = random_.below(100);
    if (random_.chance(0.1)) json["skills"] = {"ladder"};
    if (random_.chance(0.15)) json["vehicles"] = {random_.chance(0.5) ? "van" : "van-1"};
    return json;
  }

  Random random_;
  TripKinds trips_;
  int customers_;
  int days_;
  int metric_;
  bool timed_;
  Point point_;
  std::vector<std::string> ids_;
};

}  // namespace

Problem problem_from(const std::string& text, const std::vector<std::string>& settings) {
  return io::parse_problem(text, "test", {.vehicles = {}, .settings = settings}).problem;
}

Problem with_all_roads(const std::string& text, const std::vector<std::string>& settings) {
  ProblemData data = problem_from(text, settings).data();
  for (std::vector<double>* const cells : {&data.travel.distances, &data.travel.durations})
    std::ranges::replace(*cells, infinity, 45.0);
  return Problem(std::move(data));
}

std::string refusal(const std::string& text, const std::vector<std::string>& settings) {
  try {
    problem_from(text, settings);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

std::string random_problem(std::uint64_t seed, int customers, int most_days, TripKinds trips) {
  return Generator(seed, customers, most_days, trips).problem().dump();
}

std::vector<std::string> random_rules(int seed, const std::string& problem) {
  Random random(seed);
  const bool has_points = problem.find("\"distances\"") == std::string::npos;
  std::vector<std::string> settings;
  const auto maybe = [&](double chance, const std::string& setting) {
    if (random.chance(chance)) settings.push_back(setting);
  };
  maybe(0.5, "rules.same_driver=true");
  maybe(has_points ? 0.5 : 0, "rules.no_crossings=true");
  maybe(0.4, "rules.no_waiting=true");
  maybe(0.4, fmt::format("rules.time_spread={}", random.between(3, 25)));
  maybe(0.4, fmt::format("rules.time_band={}", random.between(0, 60)));
  maybe(0.4, fmt::format("vehicles.van.cost.per_horizon={}", random.between(1, 150)));
  maybe(0.2, "customers.0.same_driver=false");
  maybe(0.2, "customers.0.time_spread=40");
  maybe(0.2, "customers.0.time_band=false");
  return settings;
}

std::vector<std::string> random_calendar(int seed, const std::string& problem) {
  Random random(seed + 77);
  const Json json = Json::parse(problem);
  const int days = json["horizon"]["days"];
  std::vector<std::string> settings{"horizon.start=2027-01-04"};
  const auto maybe = [&](double chance, const std::string& setting) {
    if (random.chance(chance)) settings.push_back(setting);
  };
  maybe(0.7, fmt::format("rules.move_visits={}", random.between(1, 3)));
  maybe(0.7, "rules.skip_visits=true");
  maybe(0.7, "rules.stand_ins=true");
  maybe(0.7, fmt::format("vehicles.van.days_off=[{}, {}]", random.between(1, days), random.between(1, days)));
  for (const Json& customer : json["customers"]) {
    const std::string path = "customers." + customer["id"].get<std::string>();
    const int gap = random.between(2, 7);
    const int first = random.between(1, days);
    maybe(0.2, fmt::format(R"({}.visits={{"ongoing": true, "min_gap": {}, "max_gap": {}}})", path, gap / 2, gap));
    maybe(0.2, fmt::format(R"({}.visits={{"every": {}}})", path, gap));
    maybe(0.1, fmt::format(R"({}.visits={{"every": {}, "first_day": {}, "last_day": {}}})", path, gap, first,
                           random.between(first, days)));
    maybe(0.4, fmt::format("{}.last_visit={}", path, -random.below(8)));
    maybe(0.3, fmt::format("{}.priority={}", path, random.between(2, 3)));
    maybe(0.1, path + ".skip_visits=false");
  }
  return settings;
}

double share_served(const Problem& problem, const Plan& plan) {
  double possible = static_cast<double>(problem.customers().size());
  double left_out = 0;
  for (const Unserved& absent : plan.unserved) {
    possible -= check::is_impossible(absent) ? 1 : 0;
    left_out += check::is_impossible(absent) || absent.reason == "not_worth_it" ? 0 : 1;
  }
  return possible > 0 ? 1 - left_out / possible : 1;
}

std::string weekly_problem(int customers, int monthly) {
  std::string text = R"({"horizon": {"days": 28}, "depots": [{"id": "base", "x": 0, "y": 0}],
    "vehicles": [{"id": "van", "count": 3, "capacity": 7}], "customers": [)";
  for (int index = 0; index < customers + monthly; ++index) {
    text +=
        fmt::format(R"({}{{"id": "{}", "x": {}, "y": {}, "demand": 1, "visits": {{"every": {}}}}})",
                    index == 0 ? "" : ", ", index, index * 37 % 101, index * index % 53, index < customers ? 7 : 28);
  }
  return text + "]}";
}

Plan plan_for(const Problem& problem, std::int64_t iterations, int threads, std::uint64_t seed) {
  SolveOptions options;
  options.iterations = iterations;
  options.threads = threads;
  options.seed = seed;
  return solve(problem, options).plan;
}

}  // namespace rondo::testing
