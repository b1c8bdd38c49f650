#include "io/benchmarks/published_plan.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "io/benchmarks/benchmarks.hpp"
#include "io/benchmarks/vrplib_file.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// The number in "Route #3: ...", if the line is such a one.
std::optional<double> route_number(const Line& line) {
  const std::string key = vrplib_key(line);
  if (!key.starts_with("route") || key.size() == line.text().size()) return std::nullopt;
  return parse_number(trim(replace_all(key.substr(5), "#", "")));
}

bool starts_tour(const Line& line) { return vrplib_key(line) == "tour_section"; }

class PublishedPlanReader {
 public:
  PublishedPlanReader(const Problem& problem, std::vector<std::string>& warnings)
      : problem_(problem), warnings_(warnings) {
    for (const Site& depot : problem.depots()) depots_.insert(depot.id);
    plan_.problem = problem.name();
    plan_.is_costed = false;
  }

  Plan read(const Lines& lines) {
    if (problem_.horizon().days > 1)
      throw InputError("", "has routes without days, but the problem has several days; give a plan in JSON");
    std::optional<Line> cost;
    for (int index = 0; index < lines.size(); ++index) {
      const Line line = lines.at(index);
      if (const std::optional<double> number = route_number(line)) {
        add_route(line, *number);
      } else if (starts_tour(line)) {
        index = add_tour(lines, index + 1);
      } else if (line.starts_with_number() || vrplib_key(line).starts_with("route")) {
        line.fail("is not a whole route; write each on one line, as in \"Route #1: 3 1 2\"");
      } else if (lowercase(line.text()).starts_with("cost")) {
        cost = line;
      }
    }
    if (cost) compare_cost(*cost);
    return std::move(plan_);
  }

 private:
  /// Route 3 is driven by the problem's third vehicle. Nodes are counted from 0, even where the problem counts from 1.
  void add_route(const Line& line, double number) {
    if (number < 1 || number > limits::vehicles || number != std::floor(number))
      line.fail(fmt::format("the route's number is {}; write a whole number from 1 to {}", number, limits::vehicles));
    const int first_id = depots_.contains("0") ? 0 : 1;
    const Line nodes = line.after(':');
    std::vector<std::string> ids;
    ids.reserve(nodes.size());
    for (int column = 0; column < nodes.size(); ++column)
      ids.push_back(std::to_string(first_id + nodes.whole(column, "a stop", 0, limits::customers)));
    add_stops(line, static_cast<std::size_t>(number) - 1, ids);
  }

  /// A tour is a cycle through all nodes, and ends with -1. Returns the index of its last line.
  int add_tour(const Lines& lines, int index) {
    const Line head = lines.at(index - 1);
    std::vector<std::string> ids;
    bool ended = false;
    for (; index < lines.size() && lines.at(index).starts_with_number(); ++index) {
      const Line row = lines.at(index);
      for (int column = 0; column < row.size(); ++column) {
        const int node = row.whole(column, "a node", -1, limits::customers);
        if (ended && node != -1) row.fail("a second tour starts here; keep one");
        ended = node == -1;
        if (!ended) ids.push_back(std::to_string(node));
      }
    }
    std::ranges::rotate(ids, std::ranges::find_if(ids, [&](const std::string& id) { return depots_.contains(id); }));
    add_stops(head, 0, ids);
    return index - 1;
  }

  /// A depot between two customers is a reload. At either end, it may be written or not.
  void add_stops(const Line& line, std::size_t vehicle, std::span<const std::string> ids) {
    const auto is_home = [&](const std::string& id, std::optional<int> VehicleEntry::*end) {
      if (vehicle >= problem_.vehicles().size()) return false;
      const std::optional<int> depot = problem_.entry_of(static_cast<int>(vehicle)).*end;
      return depot && problem_.depots()[*depot].id == id;
    };
    if (!ids.empty() && is_home(ids.front(), &VehicleEntry::start)) ids = ids.subspan(1);
    if (!ids.empty() && is_home(ids.back(), &VehicleEntry::end)) ids = ids.first(ids.size() - 1);
    if (ids.empty()) return;
    if (vehicle >= problem_.vehicles().size()) {
      line.fail(fmt::format("route {} needs a vehicle, but the problem has only {}; give it more with --vehicles",
                            vehicle + 1, problem_.vehicles().size()));
    }
    PlannedRoute route{0, problem_.vehicles()[vehicle].name, {}, {}, {}, {}, false};
    for (const std::string& id : ids) {
      const bool reloads = depots_.contains(id);
      route.stops.push_back(
          {reloads ? reload_id(id) : id, {}, {}, {}, reloads ? StopKind::reload : StopKind::customer});
      if (problem_.find(route.stops.back().kind, route.stops.back().id)) continue;
      line.fail(reloads ? fmt::format("the route passes depot {}, where no vehicle may reload; split it in two", id)
                        : fmt::format("the problem has no node {}; check that this plan belongs to it", id));
    }
    plan_.routes.push_back(std::move(route));
  }

  /// What the libraries count: distances at each vehicle's rate, the vehicles used, and the prizes missed.
  double library_cost() const {
    double cost = 0;
    std::set<std::string> served;
    for (const PlannedRoute& route : plan_.routes) {
      const VehicleEntry& entry = problem_.entry_of(*problem_.find_vehicle(route.vehicle));
      Place here = problem_.depot_place(entry.start);
      Distance length;
      for (const PlannedStop& stop : route.stops) {
        const Place next = problem_.place(stop.kind, *problem_.find(stop.kind, stop.id));
        length += problem_.travel().leg(std::exchange(here, next), next).distance;
        served.insert(stop.id);
      }
      length += problem_.travel().leg(here, problem_.depot_place(entry.end)).distance;
      cost += entry.rates.per_day.value() + entry.rates.per_distance * length.value();
    }
    for (const Customer& customer : problem_.customers()) {
      if (customer.penalty && !served.contains(customer.id)) cost += customer.penalty->value();
    }
    return cost;
  }

  /// Solvers that count in whole numbers state the cost times a power of ten.
  void compare_cost(const Line& line) {
    const Line value = line.after(':');
    const double stated = value.size() > 0 ? value.number(0, "the cost") : line.number(1, "the cost");
    const double cost = library_cost();
    for (const double scale : {1.0, 1e1, 1e2, 1e3, 1e4, 1e5}) {
      if (std::abs(stated / scale - cost) <= 0.01 + 1e-6 * cost) return;
    }
    warnings_.push_back(
        fmt::format("{}: the stated cost is {}, but in this problem the routes cost {:.10g}; if it was published "
                    "without rounding, add --set travel.rounding=none",
                    line.place(), stated, cost));
  }

  const Problem& problem_;
  std::vector<std::string>& warnings_;
  std::set<std::string> depots_;
  Plan plan_;
};

}  // namespace

bool is_published_plan(std::string_view text) {
  // Only a few lines of remarks come before the first route.
  constexpr int remarks = 20;
  const Lines lines(text);
  for (int index = 0; index < std::min(lines.size(), remarks); ++index) {
    const Line line = lines.at(index);
    // A drivers' sheet may have a title such as "Route 1: Monday".
    const bool only_numbers = line.after(':').text().find_first_not_of("0123456789 \t") == std::string_view::npos;
    const bool is_route =
        route_number(line) && only_numbers && (line.after(':').size() > 0 || line.after('#').size() > 0);
    if (starts_tour(line) || is_route) return true;
  }
  return false;
}

Plan read_published_plan(std::string_view text, const Problem& problem, std::vector<std::string>& warnings) {
  return PublishedPlanReader(problem, warnings).read(Lines(text));
}

}  // namespace rondo::io
