// Each changed customer pays a toll. Short searches raise and lower it until about as many change as may. The last ones
// then let the best such set of customers change for nothing, and nobody else.
#include "rounds/stages/improve.hpp"

#include <algorithm>
#include <cmath>

#include "base/random.hpp"
#include "check/checker.hpp"
#include "rounds/plans/changes.hpp"
#include "rounds/stages/holds.hpp"

namespace rondo {
namespace {

constexpr int toll_rounds = 10;
constexpr int last_rounds = 2;
/// These tolls are shares of what a customer costs on average.
constexpr double first_toll = 1;
constexpr double token_toll = 1e-4;
constexpr double barring_toll = 100;
/// The toll changes by at most this factor in one round.
constexpr double steepest_step = 3;

struct Trial {
  Solved solved;
  /// These are indices of the customers that count as changed.
  std::vector<int> changed;
  double surcharges = 0;

  double price() const { return solved.plan.cost.value() + surcharges; }
};

class Improver {
 public:
  Improver(const Problem& problem, Solved solved, const ChangeLimit& limit, const SolveOptions& options)
      : problem_(with_drivers_kept_whole(problem, solved.plan)),
        limit_(limit),
        options_(options),
        before_(roster_of(solved.plan.routes)),
        shortfall_(shortfall_of(solved.plan)),
        unit_(solved.plan.cost.value() / std::max<double>(1, static_cast<double>(before_.size()))),
        iterations_(solved.iterations),
        best_{std::move(solved), {}} {
    if (options.reference != nullptr) reference_ = *options.reference;
    reference_.visits.assign(problem.customers().size(), {});
    reference_.due_days.resize(reference_.visits.size());
    reference_.drivers.resize(reference_.visits.size(), -1);
    for (const auto& [id, visits] : before_) {
      for (const auto& [day, vehicle] : limit.exempt.contains(id) ? Roster::mapped_type() : visits)
        reference_.visits[problem.find_customer(id).value()].push_back({day, problem.find_vehicle(vehicle).value()});
    }
    // Whoever gets a new driver for a saving should not get new days for none.
    reference_.day_price = std::max(limit.day_price, token_toll * unit_);
    reference_.driver_price = std::max(limit.driver_price, token_toll * unit_);
    reference_.is_calm = false;
  }

  Solved run() {
    const std::vector<Unserved> reasons = best_.solved.plan.unserved;
    const int all = static_cast<int>(before_.size());
    const bool has_choice = limit_.customers > 0 && limit_.customers < all;
    rounds_left_ = has_choice ? toll_rounds + last_rounds : 1;
    if (has_choice) find_toll();
    while (rounds_left_ > 0) search(best_, free_tolls(limit_.customers >= all));
    best_.solved.iterations = iterations_;
    for (Unserved& absent : best_.solved.plan.unserved) {
      if (const auto known = std::ranges::find(reasons, absent.id, &Unserved::id); known != reasons.end())
        absent = *known;
    }
    return std::move(best_.solved);
  }

 private:
  /// A customer whose visits went to several drivers would be a change for little.
  static Problem with_drivers_kept_whole(const Problem& problem, const Plan& plan) {
    ProblemData data = problem.data();
    for (const auto& [id, visits] : roster_of(plan.routes)) {
      Customer& customer = data.customers[problem.find_customer(id).value()];
      const auto is_first = [first = visits.begin()->second](const auto& visit) { return visit.second == first; };
      if (!customer.flexibility.stand_ins && std::ranges::all_of(visits, is_first)) customer.same_driver = true;
    }
    return Problem(std::move(data));
  }

  std::pair<std::size_t, std::size_t> shortfall_of(const Plan& plan) const {
    return {check::check(problem_, plan).missing.size(), plan.exceptions ? plan.exceptions->size() : 0};
  }

  /// Gives each visit its share of its customer's toll.
  template <class Toll>
  std::vector<double> tolls(Toll toll_of) const {
    std::vector<double> all(reference_.visits.size());
    for (std::size_t index = 0; index < all.size(); ++index)
      all[index] = unit_ * toll_of(index) / std::max<double>(1, static_cast<double>(reference_.visits[index].size()));
    return all;
  }

  void find_toll() {
    double toll = first_toll;
    Trial last = best_;
    while (rounds_left_ > last_rounds) {
      last = search(last, tolls([&](std::size_t /*customer*/) { return toll; }));
      const double excess = (static_cast<double>(last.changed.size()) + 0.1) / limit_.customers;
      if (excess > 1 && std::ssize(last.changed) > limit_.customers && (!over_ || last.changed.size() <= over_->size()))
        over_ = last.changed;
      toll *= std::clamp(std::pow(excess, 0.6), 1 / steepest_step, steepest_step);
    }
  }

  /// The places that the best plan leaves go to those who changed in the plan that was least over the limit.
  std::vector<double> free_tolls(bool for_all) {
    std::set<int> chosen(best_.changed.begin(), best_.changed.end());
    std::vector<int> candidates = over_.value_or(std::vector<int>());
    random_.shuffle(candidates);
    for (const int customer : candidates) {
      if (std::ssize(chosen) < limit_.customers) chosen.insert(customer);
    }
    return tolls([&](std::size_t index) {
      return for_all || chosen.contains(static_cast<int>(index)) ? token_toll : barring_toll;
    });
  }

  Trial search(const Trial& from, std::vector<double> tolls) {
    reference_.tolls = std::move(tolls);
    SolveOptions own = part_of(rest_of(options_, start_, spent_), 1.0 / rounds_left_--);
    own.start = from.solved.plan.routes;
    own.reference = &reference_;
    own.seed = random_.bits();
    own.progress = nullptr;
    own.finds_reasons = false;
    if (own.cancelled && own.cancelled()) return from;
    Trial trial{solve(problem_, own), {}};
    spent_ += trial.solved.iterations;
    iterations_ += trial.solved.iterations;
    reference_.tolls.clear();
    measure(trial);
    const auto [missing, exceptions] = shortfall_of(trial.solved.plan);
    if (std::ssize(trial.changed) <= limit_.customers && missing <= shortfall_.first &&
        exceptions <= shortfall_.second && trial.price() < best_.price() * (1 - 1e-9))
      best_ = trial;
    if (options_.progress) options_.progress(progress_of(problem_, best_.solved.plan));
    return trial;
  }

  void measure(Trial& trial) const {
    const Roster after = roster_of(trial.solved.plan.routes);
    for (int index = 0; index < std::ssize(problem_.customers()); ++index) {
      const std::string& id = problem_.customers()[index].id;
      const auto old = before_.find(id);
      if (old == before_.end() || limit_.exempt.contains(id)) continue;
      const auto now = after.find(id);
      if (now != after.end() && now->second == old->second) continue;
      trial.changed.push_back(index);
      for (const auto& [day, vehicle] : now != after.end() ? now->second : Roster::mapped_type())
        trial.surcharges += reference_.surcharge(index, day, problem_.find_vehicle(vehicle).value());
    }
  }

  const Time start_ = now();
  Problem problem_;
  const ChangeLimit& limit_;
  const SolveOptions& options_;
  Roster before_;
  std::pair<std::size_t, std::size_t> shortfall_;
  double unit_;
  std::int64_t iterations_;
  std::int64_t spent_ = 0;
  int rounds_left_ = 0;
  Random random_{options_.seed};
  ReferencePlan reference_;
  Trial best_;
  std::optional<std::vector<int>> over_;
};

}  // namespace

ChangeLimit change_limit(const Problem& problem, const ReplanOptions& replanning, std::span<const PlannedRoute> old,
                         std::span<const PlannedRoute> mended) {
  ChangeLimit limit{replanning.max_changes.value(),
                    {},
                    replanning.day_price.value_or(Cost(0)).value(),
                    replanning.driver_price.value_or(Cost(0)).value()};
  for (const Change& change : list_changes(problem, roster_of(old), roster_of(mended))) limit.exempt.insert(change.id);
  return limit;
}

Solved improve(const Problem& problem, Solved solved, const ChangeLimit& limit, const SolveOptions& options) {
  return Improver(problem, std::move(solved), limit, options).run();
}

}  // namespace rondo
