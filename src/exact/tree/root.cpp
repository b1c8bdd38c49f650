#include "exact/tree/root.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace rondo::exact {
namespace {

constexpr int first_neighbourhood = 8;
/// Of the routes of the merged days, about so many for each row go to each day.
constexpr std::size_t spread_routes_per_row = 1;

/// The start's routes, and one to each customer alone, on the days that stand for their classes.
std::vector<Variable> first_routes(const Context& context, const Layout& layout) {
  const Instance& instance = context.instance;
  std::vector<Variable> routes;
  const auto add = [&](Day day, int group, std::vector<Step> steps) {
    if (RoutePtr route = make_route(instance, layout.class_of(day).front(), group, std::move(steps)))
      routes.emplace_back(std::move(route));
  };
  for (const RoutePtr& route : from_plan(instance, context.options.start)) add(route->day, route->group, route->steps);
  for (const Part& part : instance.parts()) {
    const auto& groups = instance.groups();
    const auto able = std::ranges::find_if(
        groups, [&](const Group& group) { return group.admits[part.customer] && group.entry->days[part.day]; });
    if (able != groups.end() && layout.class_of(part.day).front() == part.day)
      add(part.day, static_cast<int>(able - groups.begin()), {{part.customer, static_cast<std::int16_t>(part.span)}});
  }
  return routes;
}

/// It is null for a branching row, and for a cut that is the same on all days.
Day* day_of_cut(const Instance& instance, Constraint& constraint) {
  if (auto* const cut = std::get_if<CapacityCut>(&constraint.sum)) return cut->day == any ? nullptr : &cut->day;
  auto* const subset = std::get_if<SubsetCut>(&constraint.sum);
  const auto is_single = [&](int member) { return instance.client(member).is_single; };
  return subset == nullptr || subset->day == any || std::ranges::all_of(subset->members, is_single) ? nullptr
                                                                                                    : &subset->day;
}

/// Moves each route to the day that stands for its class, and keeps only the cuts of those days.
Snapshot merged_by(const Instance& instance, const Layout& layout, const Snapshot& whole) {
  Snapshot result{{}, whole.constraints, {}, whole.slack_cost};
  std::erase_if(result.constraints, [&](const ConstraintPtr& constraint) {
    Constraint copy = *constraint;
    const Day* const day = day_of_cut(instance, copy);
    return day != nullptr && layout.class_of(*day).front() != *day;
  });
  std::set<std::tuple<Day, int, std::vector<Step>>> known;
  for (const Variable& variable : whole.variables) {
    const auto* const route = std::get_if<RoutePtr>(&variable);
    if (route == nullptr) {
      result.variables.push_back(variable);
    } else if (const Day day = layout.class_of((*route)->day).front();
               known.emplace(day, (*route)->group, (*route)->steps).second) {
      if (RoutePtr copy = make_route(instance, day, (*route)->group, (*route)->steps))
        result.variables.emplace_back(std::move(copy));
    }
  }
  return result;
}

/// A cut for one day of a class stands for one on each.
std::vector<ConstraintPtr> spread_cuts(const Instance& instance, const Master& master) {
  std::vector<ConstraintPtr> cuts;
  for (const ConstraintPtr& cut : master.constraints()) {
    Constraint image = *cut;
    Day* const day = day_of_cut(instance, image);
    if (day == nullptr) {
      cuts.push_back(cut);
      continue;
    }
    for (const Day other : master.layout().class_of(*day)) {
      *day = other;
      cuts.push_back(std::make_shared<const Constraint>(image));
    }
  }
  return cuts;
}

Snapshot spread(const Context& context, Master& master) {
  const Instance& instance = context.instance;
  master.drop_slack_cuts();
  master.drop_routes(spread_routes_per_row * master.layout().rows() + 100);
  Snapshot merged = master.snapshot();
  Snapshot result{{}, spread_cuts(instance, master), {}, merged.slack_cost};
  std::set<Schedule> schedules;
  for (const Variable& variable : merged.variables) {
    if (const auto* route = std::get_if<RoutePtr>(&variable)) {
      for (const Day day : master.layout().class_of((*route)->day)) {
        if (RoutePtr copy = make_route(instance, day, (*route)->group, (*route)->steps))
          result.variables.emplace_back(std::move(copy));
      }
    } else if (const auto* schedule = std::get_if<SchedulePtr>(&variable)) {
      for (const DayMap& map : instance.symmetries()) {
        Schedule image = **schedule;
        for (int& part : image)
          part = instance.find_part(instance.parts()[part].customer, map[instance.parts()[part].day],
                                    instance.parts()[part].span);
        std::ranges::sort(image);
        if (schedules.insert(image).second)
          result.variables.emplace_back(std::make_shared<const Schedule>(std::move(image)));
      }
    } else {
      result.variables.push_back(variable);
    }
  }
  for (RoutePtr& route : from_plan(instance, context.options.start)) result.variables.emplace_back(std::move(route));
  return result;
}

}  // namespace

Root solve_root(const Context& context, Pricer& pricer, double patience, const std::function<void(double)>& report) {
  const Instance& instance = context.instance;
  const Switches& switches = context.options.switches;
  Root root{{.domain = Domain(instance),
             .neighbourhoods =
                 std::make_shared<const Neighbourhoods>(instance, switches.neighbourhoods ? first_neighbourhood : 1),
             .snapshot = std::make_shared<const Snapshot>(),
             .fresh = nullptr,
             .symmetries = std::vector<int>(switches.symmetry_breaking ? instance.symmetries().size() : 1)}};
  Node& node = root.node;
  std::iota(node.symmetries.begin(), node.symmetries.end(), 0);

  std::vector<int> all(switches.aggregation ? instance.symmetries().size() : 0);
  std::iota(all.begin(), all.end(), 0);
  const Layout layout(instance, all);
  Relaxation relaxation(context, layout, pricer, node);
  relaxation.on_bound = [&] { report(node.bound); };
  relaxation.master().add(first_routes(context, layout));
  relaxation.master().set_covering(switches.smoothing);
  relaxation.narrow();
  root.verdict = patience > 0 ? relaxation.tighten(patience) : relaxation.converge(Effort::exact);
  if (root.verdict == Verdict::closed) return root;
  node.snapshot = std::make_shared<const Snapshot>(layout.is_aggregated() ? spread(context, relaxation.master())
                                                                          : relaxation.master().snapshot());
  return root;
}

std::optional<Verdict> tighten_merged(const Context& context, Pricer& pricer, Node& node, double patience) {
  if (!context.options.switches.aggregation || node.symmetries.size() < 2) return std::nullopt;
  const Layout layout(context.instance, node.symmetries);
  node.snapshot = std::make_shared<const Snapshot>(merged_by(context.instance, layout, *node.snapshot));
  Relaxation relaxation(context, layout, pricer, node);
  const Verdict verdict = relaxation.tighten(patience);
  if (verdict != Verdict::closed)
    node.snapshot = std::make_shared<const Snapshot>(spread(context, relaxation.master()));
  return verdict;
}

}  // namespace rondo::exact
