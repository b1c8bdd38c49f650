#include "planner/move.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <tuple>

#include "base/error.hpp"
#include "check/checker.hpp"
#include "check/exceptions.hpp"
#include "check/timing.hpp"
#include "check/wording.hpp"
#include "planner/salvage.hpp"
#include "reach/reach.hpp"

namespace rondo {
namespace {

/// So many places in a route, those with the shortest detours, are timed and checked.
constexpr std::size_t most_places_tried = 30;

auto find_visit(Plan& plan, const std::string& id, Day day) {
  return std::ranges::find_if(plan.routes, [&](const PlannedRoute& route) {
    return route.day == day && std::ranges::count(route.stops, id, &PlannedStop::id) > 0;
  });
}

void loosen_times(PlannedRoute& route) {
  std::erase_if(route.stops, [](const PlannedStop& stop) { return stop.kind == StopKind::driver_break; });
  route.is_timed = false;
}

void check_move(const Problem& problem, const Plan& plan, const VisitMove& move) {
  if (!problem.find_customer(move.id))
    throw InputError("", fmt::format("there is no customer \"{}\"; check the id", move.id));
  if (!problem.find_vehicle(move.to_vehicle))
    throw InputError("", fmt::format("there is no vehicle \"{}\"; check its name", move.to_vehicle));
  for (const Day day : {move.day, move.to_day}) {
    if (day < 0 || day >= problem.horizon().days)
      throw InputError("", fmt::format("there is no day {}; choose one from 1 to {}", day + 1, problem.horizon().days));
    if (day < plan.frozen_days)
      throw InputError("", check::day_name(problem.horizon(), day) + " has been driven already; choose a later day");
  }
}

void take_visit_out(const Problem& problem, Plan& plan, const VisitMove& move) {
  const auto route = find_visit(plan, move.id, move.day);
  if (route == plan.routes.end()) {
    throw InputError("", fmt::format("the plan does not visit \"{}\" on {}; check the id and the day", move.id,
                                     check::day_name(problem.horizon(), move.day)));
  }
  std::erase_if(route->stops, [&](const PlannedStop& stop) { return stop.id == move.id; });
  loosen_times(*route);
  if (!has_customers(*route)) plan.routes.erase(route);
}

std::vector<std::size_t> nearest_places(const Problem& problem, const PlannedRoute& route, const std::string& id) {
  const VehicleEntry& entry = problem.entry_of(problem.find_vehicle(route.vehicle).value());
  std::vector<Place> places{problem.depot_place(entry.start)};
  for (const PlannedStop& stop : route.stops)
    places.push_back(problem.place(stop.kind, problem.find(stop.kind, stop.id).value()));
  places.push_back(problem.depot_place(entry.end));
  const Place own = problem.customer_place(problem.find_customer(id).value());
  const auto detour = [&](std::size_t position) {
    const Travel& travel = problem.travel();
    const Leg direct = travel.leg(places[position], places[position + 1]);
    const Leg via = travel.leg(places[position], own) + travel.leg(own, places[position + 1]);
    return via.distance.value() - (direct.exists() ? direct.distance.value() : 0);
  };
  std::vector<std::size_t> positions(route.stops.size() + 1);
  std::iota(positions.begin(), positions.end(), 0);
  std::ranges::stable_sort(positions, {}, detour);
  positions.resize(std::min(positions.size(), most_places_tried));
  return positions;
}

/// A place is judged by the checker, on the routes of its vehicle alone.
void put_visit_in(const Problem& problem, Plan& plan, const VisitMove& move) {
  if (find_visit(plan, move.id, move.to_day) != plan.routes.end()) {
    throw InputError("", fmt::format("\"{}\" has a visit on {} already; choose another day", move.id,
                                     check::day_name(problem.horizon(), move.to_day)));
  }
  const auto is_target = [&](const PlannedRoute& route) {
    return route.day == move.to_day && route.vehicle == move.to_vehicle;
  };
  auto route = std::ranges::find_if(plan.routes, is_target);
  if (route == plan.routes.end()) {
    const auto later =
        std::ranges::find_if(plan.routes, [&](const PlannedRoute& other) { return other.day > move.to_day; });
    route = plan.routes.insert(later, {move.to_day, move.to_vehicle, {}, {}, {}, {}});
  }
  loosen_times(*route);
  Plan own;
  own.exceptions.emplace();
  std::ranges::copy_if(plan.routes, std::back_inserter(own.routes),
                       [&](const PlannedRoute& other) { return other.vehicle == move.to_vehicle; });
  const auto insert = [&](PlannedRoute& target, std::size_t position) {
    target.stops.insert(target.stops.begin() + static_cast<std::ptrdiff_t>(position), {move.id, {}, {}, {}});
  };
  std::vector<std::tuple<std::ptrdiff_t, Cost, std::size_t>> ranks;
  for (const std::size_t position : nearest_places(problem, *route, move.id)) {
    Plan trial = own;
    insert(*std::ranges::find_if(trial.routes, is_target), position);
    const check::Verdict verdict = check::check(problem, check::complete(problem, std::move(trial)));
    ranks.emplace_back(
        std::ranges::count_if(verdict.faults, [](const check::Fault& fault) { return fault.day.has_value(); }),
        verdict.cost, position);
  }
  insert(*route, std::get<2>(std::ranges::min(ranks)));
}

/// The exceptions of the moved customers are worked out anew, except those of the frozen days.
void restate_exceptions(const Problem& problem, Plan& plan, std::span<const VisitMove> moves) {
  const auto is_moved = [&](const Exception& one) { return std::ranges::count(moves, one.id, &VisitMove::id) > 0; };
  const std::optional<Problem> own_rules = check::rules_for(problem, plan);
  ProblemData data = (own_rules ? *own_rules : problem).data();
  std::erase_if(data.customers, [&](const Customer& customer) { return !is_moved({customer.id}); });
  const Problem rules(std::move(data));
  std::vector<Access> access = assess_access(rules);
  for (Access& one : access) one.days &= every_day() << plan.frozen_days;
  std::vector<Exception> inferred = check::infer_exceptions(rules, access, plan.routes, plan.frozen_days);
  const auto is_restated = [&](const Exception& old) {
    const auto has_its_due_day = [&](const Exception& one) { return one.id == old.id && one.due == old.due; };
    const bool is_settled = plan.frozen_days > 0 && old.day.value_or(old.due) < plan.frozen_days;
    return is_moved(old) && (!is_settled || std::ranges::any_of(inferred, has_its_due_day));
  };
  std::erase_if(*plan.exceptions, is_restated);
  for (Exception& one : inferred) {
    const auto is_its_move = [&](const VisitMove& move) { return move.id == one.id && move.to_day == one.day; };
    if (one.kind == ExceptionKind::moved && std::ranges::any_of(moves, is_its_move))
      one.detail = fmt::format("is due on {}, and was moved by hand to {}", check::day_name(problem.horizon(), one.due),
                               check::day_name(problem.horizon(), *one.day));
    if (one.kind == ExceptionKind::stand_in && std::ranges::any_of(moves, is_its_move))
      one.detail =
          fmt::format("was given to another driver by hand on {}", check::day_name(problem.horizon(), *one.day));
    plan.exceptions->push_back(std::move(one));
  }
}

}  // namespace

Plan move_visits(const Problem& problem, Plan plan, std::span<const VisitMove> moves) {
  if (moves.empty()) return plan;
  plan.exceptions = check::exceptions_of(problem, plan);
  for (const VisitMove& move : moves) check_move(problem, plan, move);
  for (const VisitMove& move : moves) take_visit_out(problem, plan, move);
  for (const VisitMove& move : moves) {
    put_visit_in(problem, plan, move);
    if (!plan.changes) continue;
    plan.changes->push_back(
        {move.id, move.day == move.to_day ? "driver" : "days",
         fmt::format("moved by hand from {} to {} on {}", check::day_name(problem.horizon(), move.day), move.to_vehicle,
                     check::day_name(problem.horizon(), move.to_day))});
  }
  restate_exceptions(problem, plan, moves);
  plan.is_costed = false;
  return check::complete(problem, std::move(plan));
}

}  // namespace rondo
