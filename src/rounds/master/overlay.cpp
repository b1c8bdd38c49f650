#include "rounds/master/overlay.hpp"

#include <algorithm>
#include <set>

#include "rounds/master/edits.hpp"
#include "rounds/plans/changes.hpp"

namespace rondo {
namespace {

/// Without a master, the sheets cannot tell what was edited in them, so any customer may have been.
std::set<std::string> edited_in(const Problem& problem, Plan sheets) {
  std::set<std::string> ids;
  if (!sheets.master || !sheets.start || !problem.horizon().start) {
    for (const auto& [id, visits] : roster_of(sheets.routes)) ids.insert(id);
    return ids;
  }
  sheets.master->start += *problem.horizon().start - *sheets.start;
  for (const HandMove& edit : find_edits(problem, sheets, 0)) ids.insert(edit.id);
  return ids;
}

/// Each visit follows the nearest stop before it in the sheets that its new route has too.
void copy_visits(const std::string& id, const Plan& sheets, Plan& plan) {
  const auto is_it = [&](const auto& item) { return item.id == id; };
  for (PlannedRoute& route : plan.routes) route.is_timed = std::erase_if(route.stops, is_it) == 0 && route.is_timed;
  for (const PlannedRoute& source : sheets.routes) {
    const auto stop = std::ranges::find_if(source.stops, is_it);
    if (stop == source.stops.end()) continue;
    auto route = std::ranges::find_if(
        plan.routes, [&](const PlannedRoute& own) { return own.day == source.day && own.vehicle == source.vehicle; });
    if (route == plan.routes.end()) route = plan.routes.insert(route, {source.day, source.vehicle, {}, {}, {}, {}});
    auto place = route->stops.begin();
    for (const PlannedStop& earlier : std::span(source.stops.begin(), stop)) {
      const auto same = std::ranges::find(route->stops, earlier.id, &PlannedStop::id);
      if (same != route->stops.end()) place = same + 1;
    }
    route->stops.insert(place, *stop);
    route->is_timed = false;
  }
  std::erase(plan.strays, id);
  if (!plan.exceptions) plan.exceptions.emplace();
  std::erase_if(*plan.exceptions, is_it);
  if (sheets.exceptions) std::ranges::copy_if(*sheets.exceptions, std::back_inserter(*plan.exceptions), is_it);
}

}  // namespace

Plan overlay(const Problem& problem, Plan plan, Plan sheets) {
  if (sheets.start && plan.start && sheets.start != plan.start) return sheets;
  std::set<std::string> edited = edited_in(problem, sheets);
  for (const HandMove& move : plan.hand_moves) edited.erase(move.id);
  for (const Lock& lock : plan.locks) {
    if (lock.is_by_hand) edited.erase(lock.id);
  }
  Roster planned = roster_of(plan.routes);
  const Roster written = roster_of(sheets.routes);
  for (const std::string& id : edited) {
    if (planned[id] != written.at(id)) copy_visits(id, sheets, plan);
  }
  // A visit that the plan has moved away since was not to be made.
  planned = roster_of(plan.routes);
  std::ranges::copy_if(sheets.missed, std::back_inserter(plan.missed),
                       [&](const MissedVisit& missed) { return planned[missed.id].contains(missed.day); });
  return plan;
}

}  // namespace rondo
