#include "rounds/master/fold.hpp"

#include <algorithm>
#include <set>

#include "planner/salvage.hpp"
#include "rounds/master/usual.hpp"
#include "rounds/plans/due_visits.hpp"
#include "rounds/plans/routes.hpp"

namespace rondo {
namespace {

class Folder {
 public:
  Folder(const Problem& problem, const Plan& plan, Master frame, Skips skips)
      : problem_(problem), horizon_(problem.horizon()), plan_(plan), master_(std::move(frame)), skips_(skips) {}

  Master run() {
    std::vector<DueVisits> visits = due_visits(problem_, plan_);
    for (const PastVisit& past : plan_.past) {
      if (const std::optional<int> customer = problem_.find_customer(past.id))
        visits[*customer].insert(visits[*customer].begin(), {past.due, past.due, past.vehicle});
    }
    for (std::size_t index = 0; index < visits.size(); ++index) {
      const Customer& customer = problem_.customers()[index];
      if (!visits[index].empty() && fits_cycle(customer, master_, horizon_)) add(customer, visits[index]);
    }
    std::map<RouteKey, const PlannedRoute*> latest;
    for (const PlannedRoute& route : plan_.routes) {
      const Day day = master_.day_of(route.day, horizon_);
      // The days from -7 on stand for the weekdays.
      for (const Day key : {day, day % days_in_week - days_in_week}) {
        const PlannedRoute*& known = latest[{key, route.vehicle}];
        if (known == nullptr || known->day < route.day) known = &route;
      }
      // A drive home after a night away has no customers.
      if (!has_customers(route)) members_[{day, route.vehicle}];
    }
    for (auto& [key, ids] : members_) {
      const PlannedRoute* const same = latest[key];
      add_route(key, std::move(ids),
                same != nullptr ? same : latest[{key.first % days_in_week - days_in_week, key.second}]);
    }
    return std::move(master_);
  }

 private:
  /// Its visits repeat after so many days.
  int step_of(const Visits& rule) const {
    if (const auto* const rhythm = std::get_if<Rhythm>(&rule.rule)) return rhythm->gap;
    return rule.cycle ? rule.cycle->days : master_.days;
  }

  /// A plan may be too short to show a whole pattern, so the choice that has most of its days stands for it.
  Pattern days_of(const Visits& rule, const DueVisits& visits) const {
    const int step = step_of(rule);
    const int span = std::holds_alternative<Rhythm>(rule.rule) ? 1 : step;
    std::set<Day> days;
    for (const DueVisit& visit : visits) {
      for (Day day = 0; day < master_.days && visit.due > visits.back().due - span; day += step)
        days.insert(master_.day_of(visit.due + day, horizon_));
    }
    Pattern best(days.begin(), days.end());
    std::pair<std::ptrdiff_t, std::ptrdiff_t> most{0, 0};
    for (const Pattern& choice :
         rule.cycle ? calendar::cycle_choices(rule, master_, horizon_) : std::vector<Pattern>()) {
      const std::pair fit(std::ranges::count_if(choice, [&](Day day) { return days.contains(day); }),
                          -std::ssize(choice));
      if (fit > most) std::tie(best, most) = std::pair(choice, fit);
    }
    return best;
  }

  void add(const Customer& customer, const DueVisits& visits) {
    const std::string driver = usual_driver(visits);
    if (driver.empty()) return;
    const Pattern days = days_of(customer.visits, visits);
    std::vector<MissedVisit> lost;
    for (const Day day : days) {
      const auto last_like = [&](int step) {
        return std::find_if(visits.rbegin(), visits.rend(), [&](const DueVisit& visit) {
          return modulo(master_.day_of(visit.due, horizon_) - day, step) == 0;
        });
      };
      auto model = last_like(master_.days);
      if (model == visits.rend()) model = last_like(step_of(customer.visits));
      const bool has_model = model != visits.rend();
      if (has_model && !model->day && skips_ == Skips::for_want_of_room) {
        lost.push_back({customer.id, day});
      } else {
        const bool has_own = has_model && model->is_regular() && !model->vehicle.empty() && !customer.same_driver;
        members_[{day, has_own ? model->vehicle : driver}].insert(customer.id);
      }
    }
    if (lost.size() < days.size()) master_.lost.insert(master_.lost.end(), lost.begin(), lost.end());
  }

  /// The stops keep the order of the `model`, if there is one.
  void add_route(const RouteKey& key, std::set<std::string> ids, const PlannedRoute* model) {
    PlannedRoute& route = master_.routes.emplace_back(bare_route(problem_, model != nullptr ? *model : PlannedRoute()));
    std::tie(route.day, route.vehicle) = key;
    std::erase_if(route.stops,
                  [&](const PlannedStop& stop) { return stop.kind == StopKind::customer && ids.erase(stop.id) == 0; });
    const Stays none(problem_, {});
    for (const std::string& id : ids) insert_cheaply(problem_, none, id, route);
  }

  const Problem& problem_;
  const Horizon& horizon_;
  const Plan& plan_;
  Master master_;
  Skips skips_;
  std::map<RouteKey, std::set<std::string>> members_;
};

}  // namespace

Master fold(const Problem& problem, const Plan& plan, Master frame, Skips skips) {
  frame.routes.clear();
  frame.lost.clear();
  Master master = Folder(problem, plan, std::move(frame), skips).run();
  note_drivers(problem, plan, master);
  return master;
}

void note_drivers(const Problem& problem, const Plan& plan, Master& master) {
  const std::vector<calendar::CycleVisits> in_cycle = calendar::cycle_visits(problem, master);
  std::map<std::string, std::string> known = std::exchange(master.drivers, {});
  std::optional<std::vector<DueVisits>> visits;
  for (const PastVisit& past : plan.past) known.emplace(past.id, past.vehicle);
  for (std::size_t index = 0; index < in_cycle.size(); ++index) {
    const Customer& customer = problem.customers()[index];
    if (!recurs(customer) || !in_cycle[index].empty()) continue;
    if (!visits) visits = due_visits(problem, plan);
    for (const std::string& name : {known[customer.id], usual_driver((*visits)[index])}) {
      const std::optional<int> vehicle = problem.find_vehicle(name);
      if (vehicle && problem.may_serve(*vehicle, customer)) master.drivers.emplace(customer.id, name);
    }
  }
}

void give_nearest_drivers(const Problem& problem, Master& master) {
  const std::vector<calendar::CycleVisits> in_cycle = calendar::cycle_visits(problem, master);
  std::vector<std::pair<Place, int>> areas;
  for (int vehicle = 0; vehicle < std::ssize(problem.vehicles()); ++vehicle) {
    const VehicleEntry& entry = problem.entry_of(vehicle);
    if (entry.start && entry.weekdays.any()) areas.emplace_back(problem.depot_place(entry.start), vehicle);
  }
  std::vector<int> newcomers;
  for (int index = 0; index < std::ssize(in_cycle); ++index) {
    const Customer& customer = problem.customers()[index];
    const auto noted = master.drivers.find(customer.id);
    const std::optional<int> driver = problem.find_vehicle(!in_cycle[index].empty() ? in_cycle[index].front().vehicle
                                                           : noted != master.drivers.end() ? noted->second
                                                                                           : "");
    if (customer.unlocated) continue;
    if (driver) areas.emplace_back(problem.customer_place(index), *driver);
    if (!driver && recurs(customer) && !fits_cycle(customer, master, problem.horizon())) newcomers.push_back(index);
  }
  for (const int index : newcomers) {
    const Customer& customer = problem.customers()[index];
    Distance least = Distance::unlimited();
    for (const auto& [place, vehicle] : areas) {
      const Distance distance = problem.travel().leg(place, problem.customer_place(index)).distance;
      if (distance >= least || !problem.may_serve(vehicle, customer)) continue;
      least = distance;
      master.drivers[customer.id] = problem.vehicles()[vehicle].name;
    }
  }
}

void set_visits(const Problem& problem, const std::string& id, const calendar::CycleVisits& visits, Master& master) {
  const auto is_it = [&](const auto& item) { return item.id == id; };
  const auto key_of = [](const PlannedRoute& route) { return RouteKey(route.day, route.vehicle); };
  std::erase_if(master.lost, is_it);
  for (PlannedRoute& route : master.routes) {
    if (std::ranges::count(visits, calendar::CycleVisit{route.day, route.vehicle}) == 0)
      std::erase_if(route.stops, is_it);
  }
  for (const auto& [day, vehicle] : visits) {
    if (vehicle.empty()) {
      master.lost.push_back({id, day});
      continue;
    }
    auto route = std::ranges::find(master.routes, RouteKey(day, vehicle), key_of);
    if (route == master.routes.end()) route = master.routes.insert(route, {day, vehicle, {}, {}, {}, {}, false});
    if (std::ranges::any_of(route->stops, is_it)) continue;
    *route = bare_route(problem, *route);
    insert_cheaply(problem, Stays(problem, {}), id, *route);
  }
  std::ranges::stable_sort(master.routes, {}, &PlannedRoute::day);
}

}  // namespace rondo
