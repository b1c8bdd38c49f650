#include "rounds/stages/upkeep.hpp"

#include <algorithm>
#include <set>

#include "check/checker.hpp"
#include "check/explain.hpp"
#include "check/timing.hpp"
#include "planner/tours.hpp"
#include "reach/reach.hpp"
#include "rounds/plans/calm.hpp"
#include "rounds/plans/changes.hpp"
#include "rounds/plans/routes.hpp"
#include "rounds/stages/cycle_problem.hpp"
#include "rounds/stages/holds.hpp"
#include "rounds/stages/improve.hpp"

namespace rondo {
namespace {

using calendar::CycleVisits;

/// Unless somebody joins, a change must save so many times the usual price, so that few are made that need not be.
constexpr double mending_factor = 10;
/// With a limit on changes, mending the master gets this share of the budget.
constexpr double forced_share = 0.1;

/// By priority from the highest: the customers who are left out, and the single visits that are lost.
using Losses = std::map<double, std::pair<int, int>, std::greater<>>;

Losses losses_of(const Problem& cycle, const Master& master) {
  Losses losses;
  const std::vector<CycleVisits> visits = calendar::cycle_visits(cycle, master);
  for (std::size_t index = 0; index < visits.size(); ++index) {
    const Customer& customer = cycle.customers()[index];
    auto& [absent, lost] = losses[customer.penalty ? -infinity : customer.priority];
    absent += visits[index].empty() ? 1 : 0;
    lost += static_cast<int>(std::ranges::count(visits[index], "", &calendar::CycleVisit::vehicle));
  }
  return losses;
}

class Keeper {
 public:
  Keeper(const Problem& problem, const OldPlan& old, std::span<const Lock> locks, const ReplanOptions& replanning,
         const SolveOptions& options)
      : problem_(problem),
        old_(old),
        master_(old.plan().master.value()),
        locks_(locks),
        replanning_(replanning),
        options_(options),
        cycle_(cycle_problem(problem, old)),
        visits_(calendar::cycle_visits(cycle_, master_)) {}

  Upkeep run() {
    Plan plan = as_plan();
    const bool is_sound = check::check(cycle_, plan).valid();
    Upkeep upkeep{as_master(plan)};
    const bool has_newcomers = lacks_somebody();
    const bool is_asked = replanning_.max_changes || replanning_.day_price || replanning_.driver_price;
    const bool must_search = is_asked || !is_sound || old_.is_folded();
    if (cycle_.customers().empty() || (!must_search && !has_newcomers && upkeep.master.lost.empty())) return upkeep;

    const Time start = now();
    const bool is_gentle = has_newcomers && !replanning_.max_changes;
    Held held = mend(plan.routes, old_.cost_per_visit().value() * (is_gentle ? 1 : mending_factor));
    Solved& solved = held.solved;
    if (replanning_.max_changes) {
      const ChangeLimit limit = change_limit(cycle_, replanning_, plan.routes, solved.plan.routes);
      solved = improve(held.problem, solved, limit, rest_of(options_, start, solved.iterations));
    }
    restore_order(held.problem, plan.routes, solved.plan);
    upkeep.iterations = solved.iterations;
    upkeep.excuses.merge(held.excuses);
    upkeep.excuses.merge(excuses_);
    Master found = as_master(solved.plan);
    const bool is_better = must_search || losses_of(cycle_, found) < losses_of(cycle_, upkeep.master);
    if (is_better) upkeep.master = std::move(found);
    upkeep.crowded_out = is_better ? solved.plan.unserved : reasons_for(plan, solved.plan);
    std::erase_if(upkeep.crowded_out, [&](const Unserved& absent) {
      return absent.reason != "no_room" || cycle_.customers()[cycle_.find_customer(absent.id).value()].penalty;
    });
    return upkeep;
  }

 private:
  /// The old master as a plan of the cycle, with the times that the old plan had for the same routes.
  Plan as_plan() const {
    Plan plan{{}, {}, {}, {}, {}, {}, {}, false};
    const TimedRounds timed(problem_, old_.plan());
    for (const PlannedRoute& route : master_.routes) plan.routes.push_back(timed.of(bare_route(cycle_, route)));
    close_tours(cycle_, plan.routes, master_.days);
    plan.exceptions.emplace();
    for (const auto& [id, day] : master_.lost) {
      if (cycle_.find_customer(id)) plan.exceptions->push_back({id, ExceptionKind::skipped, day});
    }
    return check::complete(cycle_, std::move(plan));
  }

  Master as_master(const Plan& plan) const {
    Master master{master_.start, master_.days, {}, {}, master_.drivers};
    for (const PlannedRoute& route : plan.routes) master.routes.push_back(bare_route(cycle_, route));
    for (const Exception& exception : plan.exceptions.value_or(std::vector<Exception>()))
      master.lost.push_back({exception.id, exception.due});
    return master;
  }

  /// The search has tried to serve those whom the `kept` plan lacks, and mostly has their reasons already.
  std::vector<Unserved> reasons_for(const Plan& kept, const Plan& tried) const {
    std::vector<Unserved> reasons = check::explain_absences(cycle_, assess_access(cycle_), kept.routes, true);
    for (Unserved& absent : reasons) {
      const auto known = std::ranges::find(tried.unserved, absent.id, &Unserved::id);
      if (known != tried.unserved.end()) absent = *known;
    }
    return reasons;
  }

  /// An optional customer that the old plan found not worth it is no newcomer.
  bool lacks_somebody() const {
    std::set<std::string_view> known;
    for (const Unserved& absent : old_.plan().unserved) known.insert(absent.id);
    std::vector<Access> access;
    for (std::size_t index = 0; index < visits_.size(); ++index) {
      const Customer& customer = cycle_.customers()[index];
      if (!visits_[index].empty() || (customer.penalty && known.contains(customer.id))) continue;
      if (access.empty()) access = assess_access(cycle_);
      if (access[index].possible()) return true;
    }
    return false;
  }

  ReferencePlan reference_at(double price) const {
    ReferencePlan reference;
    for (const CycleVisits& own : visits_) {
      std::vector<ReferenceVisit>& visits = reference.visits.emplace_back();
      DaySet& due_days = reference.due_days.emplace_back();
      for (const auto& [day, vehicle] : own) {
        visits.push_back({day, cycle_.find_vehicle(vehicle).value_or(-1)});
        due_days.set(day);
      }
      reference.drivers.push_back(visits.empty() ? -1 : std::ranges::max(visits, {}, &ReferenceVisit::vehicle).vehicle);
    }
    const auto price_of = [&](std::optional<Cost> given) {
      return given && !replanning_.max_changes ? given->value() : price;
    };
    reference.day_price = price_of(replanning_.day_price);
    reference.driver_price = price_of(replanning_.driver_price);
    return reference;
  }

  Held mend(std::span<const PlannedRoute> routes, double price) {
    ProblemData data = cycle_.data();
    std::vector<Hold> holds(visits_.size());
    for (const Lock& lock : locks_) {
      const std::optional<int> index = cycle_.find_customer(lock.id);
      if (!index || visits_[*index].empty()) continue;
      holds[*index] = {data.customers[*index], true};
      Roster::mapped_type visits;
      for (const auto& [day, vehicle] : visits_[*index]) visits.emplace(day, vehicle);
      if (std::string excuse = apply_lock(cycle_, lock, visits, nullptr, data.customers[*index]); !excuse.empty())
        excuses_[lock.id] = std::move(excuse);
    }
    const ReferencePlan reference = reference_at(price);
    SolveOptions options = part_of(options_, replanning_.max_changes ? forced_share : 1);
    options.start = routes;
    options.reference = &reference;
    return solve_held(std::move(data), holds, options);
  }

  const Problem& problem_;
  const OldPlan& old_;
  const Master& master_;
  std::span<const Lock> locks_;
  const ReplanOptions& replanning_;
  const SolveOptions& options_;
  Problem cycle_;
  /// These are the old master's, by the customers of the cycle.
  std::vector<CycleVisits> visits_;
  std::map<std::string, std::string> excuses_;
};

}  // namespace

Upkeep keep_up(const Problem& problem, const OldPlan& old, std::span<const Lock> locks, const ReplanOptions& replanning,
               const SolveOptions& options) {
  return Keeper(problem, old, locks, replanning, options).run();
}

}  // namespace rondo
