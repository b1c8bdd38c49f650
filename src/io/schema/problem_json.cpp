#include "io/schema/problem_json.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "base/error.hpp"
#include "io/json/node.hpp"
#include "io/schema/selectors.hpp"
#include "io/schema/visits_json.hpp"
#include "text/dates.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr std::array<std::string_view, 3> demand_keys{"demand", "daily_demand", "daily_buildup"};
constexpr const char* needs_skipping = "skips visits, which needs skip_visits; turn that on, or remove the limit";

Window read_window(const Node& node) {
  const auto [from, to] = node.pair("[from, to]");
  return {from.minutes(), to.json().is_null() ? Minutes::unlimited() : to.minutes()};
}

/// Whether any time of day in or below this value is written as text. `is_time` says that the value holds such times.
bool has_clock_text(const Json& json, bool is_time = false) {
  if (json.is_array())
    return std::ranges::any_of(json, [&](const Json& item) { return has_clock_text(item, is_time); });
  if (!json.is_object()) return is_time && json.is_string();
  return std::ranges::any_of(json.get_ref<const Json::object_t&>(), [](const auto& member) {
    const std::string& key = member.first;
    return key != "meta" && key != "travel" &&
           has_clock_text(member.second, key == "windows" || key == "window" || key == "shift" || key == "opens");
  });
}

void read_windows(const Node& owner, std::vector<Window>& windows) {
  const std::optional<Node> list = owner.find("windows");
  if (!list) return;
  windows.clear();
  for (const Node& window : list->items()) windows.push_back(read_window(window));
}

std::vector<double> read_matrix(const Node& node, std::size_t side) {
  const std::vector<Node> rows = node.items();
  if (rows.size() != side) node.expected(fmt::format("{} rows, one for each of travel.ids", side));
  std::vector<double> cells;
  for (const Node& row : rows) {
    if (!row.json().is_array() || row.json().size() != side) {
      row.expected(fmt::format("a row of {} numbers, one for each of travel.ids", side));
    }
    for (const Json& cell : row.json()) {
      if (!cell.is_number() && !cell.is_null())
        row.items()[cells.size() % side].expected("a number, or null for no road");
      cells.push_back(cell.is_null() ? infinity : cell.get<double>());
    }
  }
  return cells;
}

/// The rules that a customer may override. `false` turns one off.
void read_own_rules(const Node& node, Customer& customer) {
  node.read("same_driver", customer.same_driver, &Node::flag);
  const auto read = [&](const char* key, Minutes& target, Minutes off) {
    const std::optional<Node> rule = node.find(key);
    if (!rule) return;
    target = rule->json() == false ? off : rule->minutes();
    if (target < Minutes(0)) rule->expected("0 or more minutes");
  };
  read("time_spread", customer.time_spread, Minutes(0));
  read("time_band", customer.time_band, Minutes::unlimited());
  read_flexibility(node, customer.flexibility);
  node.read("finish_in_window", customer.finish_in_window, &Node::flag);
  node.read("same_depot", customer.same_depot, &Node::flag);
}

Preferences read_preferences(const Node& node, const Horizon& horizon) {
  node.allow({"days", "windows", "vehicles", "penalty"});
  Preferences prefers;
  for (const char* key : {"days", "windows", "vehicles"}) {
    const std::optional<Node> wish = node.find(key);
    if (wish && wish->items().empty()) wish->fail("is empty, so no visit could meet it; fill it in, or remove it");
    if (wish && !node.find("penalty")) node.fail(R"(a wish needs a price; add "penalty", the cost of missing it once)");
  }
  if (const auto days = node.find("days")) prefers.days = read_days(*days, horizon);
  if (node.find("windows")) read_windows(node, prefers.windows.emplace());
  node.read("vehicles", prefers.vehicles, &Node::ids);
  node.read("penalty", prefers.penalty, &Node::number);
  return prefers;
}

/// Reads how long a vehicle works, how fast, and whether it may stay out.
void read_working_terms(const Node& node, VehicleEntry& entry) {
  if (const auto overtime = node.find("overtime"); overtime && overtime->json() != Json::object()) {
    overtime->allow({"after", "per_minute"});
    entry.overtime = {overtime->at("after").minutes(), overtime->at("per_minute").number()};
  }
  node.read("max_weekly_duration", entry.max_weekly_duration, &Node::minutes);
  node.read("service_factor", entry.service_factor, &Node::number);
  node.read("speed_factor", entry.speed_factor, &Node::number);
  if (const auto nights = node.find("nights"); nights && nights->json() != Json::object()) {
    nights->allow({"max", "cost"});
    entry.nights.most = nights->at("max").whole();
    nights->read("cost", entry.nights.cost, &Node::number);
  }
}

class Reader {
 public:
  /// Each of the `spent` customers is emptied once it has been read, unless the search for clock times needs it.
  ProblemData read(const Node& root, std::vector<std::string>& warnings, Json* spent = nullptr) {
    root.allow({"version", "name", "horizon", "travel", "depots", "vehicles", "customers", "rules", "balance", "tidy",
                "facilities", "supply_points", "waiting_stations"});
    if (const auto rules = root.find("rules")) {
      rules->allow({"same_driver", "no_crossings", "no_waiting", "time_spread", "time_band", "fewest_vehicles",
                    "move_visits", "skip_visits", "stand_ins", "cover_limit", "finish_in_window", "same_depot"});
      rules->read("no_crossings", data_.rules.no_crossings, &Node::flag);
      rules->read("no_waiting", data_.rules.no_waiting, &Node::flag);
      rules->read("fewest_vehicles", data_.rules.fewest_vehicles, &Node::flag);
      read_own_rules(*rules, usual_customer_);
      if (usual_customer_.flexibility.cover_limit && !usual_customer_.flexibility.skip_visits)
        rules->at("cover_limit").fail(needs_skipping);
    }
    root.read("name", data_.name, &Node::text);
    data_.meta = root.meta();
    data_.horizon = read_horizon(root.at("horizon"));

    const std::vector<Node> vehicles = root.at("vehicles").items();
    const std::vector<Node> customers = root.at("customers").items();
    collect_units(vehicles, customers, warnings);
    read_sites(root);
    for (const Node& node : vehicles) data_.fleet.push_back(read_vehicle(node));
    data_.customers.reserve(customers.size());
    for (const Node& node : customers) {
      data_.customers.push_back(read_customer(node));
      if (spent != nullptr && geographic_ == true) (*spent)[data_.customers.size() - 1] = nullptr;
    }
    data_.travel.metric = geographic_.value_or(false) ? Metric::haversine : Metric::euclidean;
    data_.travel.geographic = geographic_.value_or(false);
    data_.clock_times = data_.travel.geographic || has_clock_text(root.json());
    if (const auto travel = root.find("travel")) read_travel(*travel);
    if (const auto balance = root.find("balance")) {
      balance->allow({"vehicles", "days"});
      balance->read("vehicles", data_.balance.vehicles, &Node::number);
      balance->read("days", data_.balance.days, &Node::number);
    }
    if (const auto tidy = root.find("tidy")) {
      tidy->allow({"steady", "territories"});
      tidy->read("steady", data_.tidy.steady, &Node::number);
      tidy->read("territories", data_.tidy.territories, &Node::number);
    }
    const auto reloads = [](const VehicleEntry& entry) { return !entry.reloads.empty(); };
    if (!data_.facilities.empty() && std::ranges::none_of(data_.fleet, reloads))
      warnings.emplace_back("no vehicle uses the facilities; list them in a vehicle's reloads");
    return std::move(data_);
  }

 private:
  using Index = std::unordered_map<std::string, int>;

  /// `read_rest` checks the keys, and reads those that not every site has.
  template <class Kind, class ReadRest>
  Index read_list(const Node& root, const char* key, std::vector<Kind>& sites, ReadRest read_rest) {
    Index index;
    const std::optional<Node> list = root.find(key);
    for (const Node& node : list ? list->items() : std::vector<Node>()) {
      read_rest(node, sites.emplace_back());
      read_site(node, sites.back());
      index.emplace(sites.back().id, sites.size() - 1);
    }
    return index;
  }

  void read_sites(const Node& root) {
    const auto plain = [](const Node& node, Site& /*site*/) { node.allow({"id", "name", "x", "y", "lat", "lon"}); };
    depots_ = read_list(root, "depots", data_.depots, plain);
    read_list(root, "waiting_stations", data_.waiting_stations, plain);
    facilities_ = read_list(root, "facilities", data_.facilities, [](const Node& node, Facility& facility) {
      node.allow({"id", "name", "x", "y", "lat", "lon", "service", "windows"});
      node.read("service", facility.service, &Node::minutes);
      read_windows(node, facility.windows);
    });
    supply_points_ = read_list(root, "supply_points", data_.supply_points, [](const Node& node, SupplyPoint& point) {
      node.allow({"id", "name", "x", "y", "lat", "lon", "opens", "loading", "max_wait"});
      point.opens = node.at("opens").minutes();
      node.read("loading", point.loading, &Node::minutes);
      node.read("max_wait", point.max_wait, &Node::minutes);
    });
  }

  static int number_of(const Node& id, const Index& index, std::string_view what, std::string_view list) {
    const auto found = index.find(id.id());
    if (found == index.end()) id.fail(fmt::format("there is no {} {}; add it to {}", what, in_quotes(id.id()), list));
    return found->second;
  }

  void read_travel(const Node& node) {
    node.allow({"metric", "speed", "detour", "rounding", "decimals", "ids", "distances", "durations", "distance_unit",
                "duration_unit", "url", "profile", "timeout"});
    TravelSettings& travel = data_.travel;
    const Node::Keys names{"euclidean", "haversine", "matrix", "osrm"};
    constexpr int osrm = 3;
    const int implied = node.find("ids")   ? static_cast<int>(Metric::matrix)
                        : node.find("url") ? osrm
                                           : static_cast<int>(travel.metric);
    const int index = node.find("metric") ? node.at("metric").choice(names) : implied;
    // Great circles stand in until the server is asked.
    const Metric metric = index == osrm ? Metric::haversine : static_cast<Metric>(index);
    if (geographic_ && metric != Metric::matrix && metric != travel.metric) {
      node.find("metric").value_or(node).fail(
          "does not suit the coordinates; euclidean goes with x and y, haversine and osrm with lat and lon");
    }
    if (index == osrm && !node.find("url")) node.fail("there is no default road server; add its \"url\"");
    travel.metric = metric;
    const auto only_for = [&](std::string_view name, Node::Keys keys) {
      for (const std::string_view key : keys) {
        if (names.begin()[index] == name || !node.find(key)) continue;
        node.at(key).fail(fmt::format("applies only to the {} metric; remove it, or change travel.metric", name));
      }
    };
    only_for("haversine", {"speed", "detour"});
    only_for("matrix", {"ids", "distances", "durations"});
    only_for("osrm", {"url", "profile", "timeout"});
    node.read("speed", travel.speed, &Node::number);
    node.read("detour", travel.detour, &Node::number);
    node.read("decimals", travel.decimals, &Node::whole);
    if (const auto rounding = node.find("rounding")) {
      travel.rounding = static_cast<Rounding>(rounding->choice({"none", "floor", "nearest"}));
    }
    if (travel.metric != Metric::matrix) return;
    travel.ids = node.at("ids").ids();
    if (const auto matrix = node.find("distances")) travel.distances = read_matrix(*matrix, travel.ids.size());
    if (const auto matrix = node.find("durations")) travel.durations = read_matrix(*matrix, travel.ids.size());
  }

  void read_site(const Node& node, Site& site) {
    site.id = node.at("id").id();
    node.read("name", site.name, &Node::text);
    site.meta = node.meta();
    const bool geographic = node.find("lat") || node.find("lon");
    const bool planar = node.find("x") || node.find("y");
    if (!geographic && !planar) return;
    if ((geographic && planar) || geographic_.value_or(geographic) != geographic) {
      node.fail("the problem mixes x and y with lat and lon; use one kind of coordinates throughout");
    }
    geographic_ = geographic;
    site.point = Point{node.at(geographic ? "lon" : "x").number(), node.at(geographic ? "lat" : "y").number()};
  }

  std::optional<int> read_depot(const Node& vehicle, const char* key, std::optional<int> otherwise) const {
    if (!vehicle.json().contains(key)) return otherwise;
    const auto node = vehicle.find(key);
    return node ? std::optional(number_of(*node, depots_, "depot", "depots")) : std::nullopt;
  }

  VehicleEntry read_vehicle(const Node& node) const {
    node.allow({"id",
                "count",
                "start",
                "end",
                "capacity",
                "days",
                "shift",
                "by_day",
                "max_duration",
                "max_distance",
                "cost",
                "skills",
                "break",
                "days_off",
                "reloads",
                "end_empty",
                "overtime",
                "max_weekly_duration",
                "service_factor",
                "speed_factor",
                "nights"});
    VehicleEntry entry;
    entry.id = node.at("id").id();
    entry.meta = node.meta();
    node.read("count", entry.count, &Node::whole);
    if (depots_.empty() && !node.json().contains("start")) {
      node.fail("there is no depot to start from; add one to depots, or write \"start\": null");
    }
    entry.start = read_depot(node, "start", 0);
    entry.end = read_depot(node, "end", entry.start);
    entry.capacity = read_load(node.find("capacity"), infinity);
    if (const auto days = node.find("days")) {
      entry.days = read_days(*days, data_.horizon);
      entry.weekdays = read_weekdays(*days, data_.horizon);
    }
    if (const auto off = node.find("days_off")) {
      entry.days &= data_.horizon.all() & ~read_days(*off, data_.horizon);
      entry.weekdays &= ~named_weekdays(*off);
    }
    entry.shift = read_by_day<Window>(node, {"shift"}, [](const Node& source, Window& shift) {
      if (const auto hours = source.find("shift")) shift = read_window(*hours);
    });
    node.read("max_duration", entry.max_duration, &Node::minutes);
    node.read("max_distance", entry.max_distance, &Node::number);
    node.read("skills", entry.skills, &Node::ids);
    if (const auto rest = node.find("break"); rest && !rest->json().empty()) {
      rest->allow({"duration", "window"});
      entry.driver_break = Break{rest->at("duration").minutes(), read_window(rest->at("window"))};
    }
    if (const auto reloads = node.find("reloads")) {
      for (const Node& id : reloads->items())
        entry.reloads.push_back(number_of(id, facilities_, "facility", "facilities"));
    }
    node.read("end_empty", entry.end_empty, &Node::flag);
    read_working_terms(node, entry);
    if (const auto cost = node.find("cost")) {
      cost->allow({"per_distance", "per_minute", "per_day", "per_horizon"});
      cost->read("per_horizon", entry.rates.per_horizon, &Node::number);
      cost->read("per_distance", entry.rates.per_distance, &Node::number);
      cost->read("per_minute", entry.rates.per_minute, &Node::number);
      cost->read("per_day", entry.rates.per_day, &Node::number);
    }
    return entry;
  }

  Customer read_customer(const Node& node) {
    node.allow({"id",
                "name",
                "x",
                "y",
                "lat",
                "lon",
                "service",
                "setup",
                "demand",
                "daily_demand",
                "daily_buildup",
                "windows",
                "by_day",
                "visits",
                "skills",
                "vehicles",
                "penalty",
                "unlocated",
                "same_driver",
                "time_spread",
                "time_band",
                "supply_point",
                "known_from",
                "last_visit",
                "priority",
                "move_visits",
                "skip_visits",
                "stand_ins",
                "cover_limit",
                "pickup",
                "finish_in_window",
                "same_depot",
                "prefers",
                "delay_cost"});
    Customer customer = usual_customer_;
    read_own_rules(node, customer);
    if (customer.flexibility.cover_limit && !customer.flexibility.skip_visits && node.find("cover_limit"))
      node.at("cover_limit").fail(needs_skipping);
    read_site(node, customer);
    customer.basis = read_basis(node);
    const std::string_view demand_key = demand_keys[static_cast<int>(customer.basis)];
    const auto read_terms = [&](const Node& source, Terms& terms) {
      for (const std::string_view key : demand_keys) {
        if (key != demand_key && source.find(key))
          source.fail(fmt::format(R"("{}" cannot override "{}"; use the same key for all days)", key, demand_key));
      }
      if (terms.demand.empty() || source.find(demand_key)) terms.demand = read_load(source.find(demand_key), 0);
      if (const auto pickup = source.find("pickup")) terms.pickup = read_load(pickup, 0);
      source.read("service", terms.service, &Node::minutes);
      read_windows(source, terms.windows);
    };
    customer.terms = read_by_day<Terms>(
        node, {"windows", "demand", "daily_demand", "daily_buildup", "service", "pickup"}, read_terms);
    if (customer.basis == LoadBasis::days_since_last && customer.has_uneven_days())
      customer.past_demand = read_weekly_buildup(node.at("by_day"), customer.terms.usual().demand);
    if (const auto visits = node.find("visits")) customer.visits = read_visits(*visits, data_.horizon);
    if (const auto day = node.find("last_visit")) customer.visits.last_visit = read_past_day(*day, data_.horizon);
    node.read("priority", customer.priority, &Node::number);
    if (const auto day = node.find("known_from")) customer.known_from = std::max(0, read_day(*day, data_.horizon));
    node.read("setup", customer.setup, &Node::minutes);
    node.read("skills", customer.skills, &Node::ids);
    node.read("vehicles", customer.vehicles, &Node::ids);
    node.read("unlocated", customer.unlocated, &Node::flag);
    node.read("penalty", customer.penalty, &Node::number);
    node.read("delay_cost", customer.delay_cost, &Node::number);
    if (const auto wishes = node.find("prefers")) customer.prefers = read_preferences(*wishes, data_.horizon);
    if (const auto point = node.find("supply_point"))
      customer.supply_point = number_of(*point, supply_points_, "supply point", "supply_points");
    return customer;
  }

  /// A customer that has no load of its own takes the kind that its days name.
  static LoadBasis read_basis(const Node& customer) {
    std::vector<Node> sources{customer};
    if (const auto by_day = customer.find("by_day")) {
      for (const auto& [selector, entry] : by_day->members()) sources.push_back(entry);
    }
    for (const Node& source : sources) {
      const auto is_given = [&](std::string_view key) { return source.find(key).has_value(); };
      const auto* const first = std::ranges::find_if(demand_keys, is_given);
      if (first == demand_keys.end()) continue;
      if (const auto* const second = std::find_if(first + 1, demand_keys.end(), is_given); second != demand_keys.end())
        source.fail(fmt::format(R"("{}" and "{}" exclude each other; keep one)", *first, *second));
      return static_cast<LoadBasis>(first - demand_keys.begin());
    }
    return LoadBasis::per_visit;
  }

  /// Only an entry for a weekday also holds before the horizon.
  std::vector<Load> read_weekly_buildup(const Node& by_day, const Load& usual) const {
    std::vector<Load> week(7, usual);
    for (const auto& [selector, entry] : by_day.members()) {
      const std::optional<int> weekday = parse_weekday(selector);
      if (const auto load = entry.find("daily_buildup"); load && weekday) week[*weekday] = read_load(load, 0);
    }
    return week;
  }

  /// `overlay` copies what an object says into a value: first the owner, then each entry of its `by_day`.
  template <class T, class Overlay>
  ByDay<T> read_by_day(const Node& owner, Node::Keys keys, Overlay overlay) const {
    T usual;
    overlay(owner, usual);
    ByDay<T> values(usual);
    const auto by_day = owner.find("by_day");
    if (!by_day) return values;
    for (const auto& [days, entries, weekdays] : read_day_overrides(*by_day, data_.horizon)) {
      T value = usual;
      for (const Node& entry : entries) {
        entry.allow(keys);
        overlay(entry, value);
      }
      values.set(days, std::move(value), weekdays);
    }
    return values;
  }

  static std::vector<std::pair<std::string, Node>> amounts(const std::optional<Node>& load) {
    if (!load) return {};
    if (load->json().is_object()) return load->members();
    if (!load->json().is_number()) load->expected("a number, or amounts such as {\"kg\": 3}");
    return {{"", *load}};
  }

  Load read_load(const std::optional<Node>& node, double unnamed) const {
    Load load(data_.load_units.size(), unnamed);
    for (const auto& [unit, amount] : amounts(node)) {
      load[std::ranges::find(data_.load_units, unit) - data_.load_units.begin()] = amount.number();
    }
    return load;
  }

  void note_units(const std::optional<Node>& load) {
    for (const auto& [unit, amount] : amounts(load)) {
      if (std::ranges::find(data_.load_units, unit) != data_.load_units.end()) continue;
      if (data_.load_units.size() == limits::load_units) {
        amount.fail(fmt::format("is one load unit more than the limit of {}; check its spelling", limits::load_units));
      }
      data_.load_units.push_back(unit);
    }
  }

  void collect_units(const std::vector<Node>& vehicles, const std::vector<Node>& customers,
                     std::vector<std::string>& warnings) {
    for (const Node& vehicle : vehicles) note_units(vehicle.find("capacity"));
    const std::size_t limited = data_.load_units.size();
    for (const Node& customer : customers) {
      for (const std::string_view key : demand_keys) note_units(customer.find(key));
      note_units(customer.find("pickup"));
      if (const auto by_day = customer.find("by_day")) {
        for (const auto& [selector, entry] : by_day->members()) {
          for (const std::string_view key : demand_keys) note_units(entry.find(key));
          note_units(entry.find("pickup"));
        }
      }
    }
    for (std::size_t unit = limited; limited > 0 && unit < data_.load_units.size(); ++unit) {
      const std::string& name = data_.load_units[unit];
      warnings.push_back(
          fmt::format("no vehicle has a capacity {}, so that demand is not limited; use the same units on both sides",
                      name.empty() ? "that is a bare number" : "in " + in_quotes(name)));
    }
  }

  ProblemData data_;
  /// With the rules for all.
  Customer usual_customer_;
  Index depots_;
  Index facilities_;
  Index supply_points_;
  std::optional<bool> geographic_;
};

}  // namespace

Horizon read_horizon(const Node& node) {
  node.allow({"days", "start", "cyclic"});
  Horizon horizon;
  horizon.days = node.at("days").whole();
  if (horizon.days < 1 || horizon.days > limits::days) node.at("days").expected(fmt::format("1 to {}", limits::days));
  node.read("cyclic", horizon.cyclic, &Node::flag);
  if (const auto start = node.find("start")) {
    horizon.start = parse_date(start->text());
    if (!horizon.start) start->expected("a date such as \"2027-01-04\"");
  }
  return horizon;
}

void check_problem_file(const Json& json) {
  const Node root(json);
  check_version(root);
  if (root.find("routes")) root.fail("this is a plan; give the problem first, and then the plan");
}

ProblemData read_problem_data(const Json& json, std::vector<std::string>& warnings) {
  check_problem_file(json);
  return Reader().read(Node(json), warnings);
}

ProblemData take_problem_data(Json& json, std::vector<std::string>& warnings) {
  check_problem_file(json);
  return Reader().read(Node(json), warnings, json.contains("customers") ? &json["customers"] : nullptr);
}

std::optional<RoadServer> read_road_server(const Json& json) {
  const std::optional<Node> travel = Node(json).find("travel");
  if (!travel || !travel->find("url")) return std::nullopt;
  RoadServer server{travel->at("url").text()};
  const auto is_odd = [](unsigned char letter) { return letter <= ' ' || letter == '?' || letter == '#'; };
  if ((!server.url.starts_with("http://") && !server.url.starts_with("https://")) ||
      std::ranges::any_of(server.url, is_odd)) {
    travel->at("url").expected("the server's address, such as \"http://localhost:5000\"");
  }
  travel->read("profile", server.profile, &Node::text);
  if (server.profile.empty() || !std::ranges::all_of(server.profile, [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '_' || letter == '-';
      })) {
    travel->at("profile").expected("a name such as \"driving\"");
  }
  travel->read("timeout", server.timeout, &Node::number);
  if (server.timeout < 0.01 || server.timeout > 3600) travel->at("timeout").expected("seconds from 0.01 to 3600");
  return server;
}

}  // namespace rondo::io
