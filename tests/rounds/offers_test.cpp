// Offers and costs to serve, against trying every place and having the checker price it.
#include "rounds/offers.hpp"

#include <gmock/gmock.h>

#include "check/checker.hpp"
#include "check/timing.hpp"
#include "report/cost_to_serve.hpp"
#include "routing/patterns.hpp"
#include "support/firms.hpp"
#include "support/problems.hpp"
#include "support/working_days.hpp"

namespace rondo::testing {
namespace {

Plan without_customer(const Problem& problem, Plan plan, const std::string& id) {
  for (PlannedRoute& route : plan.routes)
    route.is_timed = std::erase_if(route.stops, [&](const PlannedStop& stop) { return stop.id == id; }) == 0;
  const auto is_idle = [](const PlannedRoute& route) {
    return !route.is_timed && std::ranges::count(route.stops, StopKind::customer, &PlannedStop::kind) == 0;
  };
  std::erase_if(plan.routes, is_idle);
  if (plan.exceptions) std::erase_if(*plan.exceptions, [&](const Exception& one) { return one.id == id; });
  plan.is_costed = false;
  return check::complete(problem, std::move(plan));
}

/// Gives the least cost of a valid plan in which this vehicle makes these visits too.
Cost cheapest_with(const Problem& problem, const Plan& plan, const std::string& id, const std::string& vehicle,
                   std::span<const Day> days) {
  if (days.empty()) {
    const check::Verdict verdict = check::check(problem, check::complete(problem, plan));
    return verdict.valid() ? verdict.cost : Cost::unlimited();
  }
  Plan base = plan;
  auto route = std::ranges::find_if(
      base.routes, [&](const PlannedRoute& one) { return one.day == days[0] && one.vehicle == vehicle; });
  if (route == base.routes.end()) route = base.routes.insert(route, {days[0], vehicle, {}, {}, {}, {}});
  route->is_timed = false;
  Cost least = Cost::unlimited();
  for (std::ptrdiff_t position = 0; position <= std::ssize(route->stops); ++position) {
    route->stops.insert(route->stops.begin() + position, {id, {}, {}, {}});
    least = std::min(least, cheapest_with(problem, base, id, vehicle, days.subspan(1)));
    route->stops.erase(route->stops.begin() + position);
  }
  return least;
}

Pattern offered_days(const Offer& offer) {
  Pattern days;
  for (const OfferedVisit& visit : offer.visits) days.push_back(visit.day);
  return days;
}

TEST(Offers, AreTheCheapestForEachChoiceOfDays) {
  int compared = 0;
  for (int seed = 0; seed < 150; ++seed) {
    const Problem problem = problem_from(random_problem(seed, 6, 3));
    const Customer& customer = problem.customers().front();
    const Plan plan = without_customer(problem, plan_for(problem, 300), customer.id);
    if (!check::check(problem, plan).valid()) continue;
    const std::vector<Offer> offers = find_offers(problem, plan, customer.id);
    EXPECT_TRUE(std::ranges::is_sorted(offers, {}, &Offer::cost));
    for (const Pattern& pattern : all_patterns(customer, problem.horizon().all(), problem.horizon())) {
      Cost least = Cost::unlimited();
      for (const Vehicle& vehicle : problem.vehicles())
        least = std::min(least, cheapest_with(problem, plan, customer.id, vehicle.name, pattern));
      if (least == Cost::unlimited()) continue;
      const auto offer = std::ranges::find(offers, pattern, offered_days);
      ASSERT_NE(offer, offers.end()) << "seed " << seed;
      EXPECT_NEAR(offer->cost.value(), (least - plan.cost).value(), 1e-6 * (1 + least.value())) << "seed " << seed;
      ++compared;
    }
  }
  EXPECT_GT(compared, 100);
}

TEST(Offers, KeepEveryRuleAndCostWhatTheySay) {
  int taken = 0;
  for (int seed = 0; seed < 400; ++seed) {
    const std::string text = random_problem(seed, 7, 7, {.reloads = seed % 5 == 0, .zones = seed % 7 == 0});
    const Settings rules = seed % 2 == 0 ? random_rules(seed, text) : random_working_day(seed, text);
    const Problem problem = problem_from(text, seed % 3 == 0 ? rules + random_calendar(seed, text) : rules);
    const std::string id = problem.customers().front().id;
    const Plan plan = without_customer(problem, plan_for(problem, 300), id);
    if (!check::check(problem, plan).valid()) continue;
    for (const Offer& offer : find_offers(problem, plan, id)) {
      const check::Verdict verdict = check::check(problem, check::complete(problem, with_routes(plan, offer)));
      ASSERT_TRUE(verdict.valid()) << "seed " << seed << ": " << verdict.faults.front().detail;
      EXPECT_NEAR(offer.cost.value(), (verdict.cost - plan.cost).value(), 1e-6 * (1 + verdict.cost.value()))
          << "seed " << seed;
      ++taken;
    }
  }
  EXPECT_GT(taken, 300);
}

TEST(CostToServe, SharesAddUpAndASavingIsWhatTheCheckerFindsWithoutTheCustomer) {
  int compared = 0;
  for (int seed = 0; seed < 100; ++seed) {
    const std::string text = random_problem(seed, 7, 4);
    const Problem problem =
        problem_from(text, random_working_day(seed, text, std::array{Feature::overtime, Feature::speed_factor}));
    const Plan plan = plan_for(problem, 300);
    Cost rest = plan.cost;
    for (const Unserved& absent : plan.unserved)
      rest = rest - problem.customers()[problem.find_customer(absent.id).value()].penalty.value_or(Cost(0));
    for (int index = 0; const auto& [visits, share, saving] : report::costs_to_serve(report::Digest(problem, plan))) {
      const Customer& customer = problem.customers()[index++];
      rest = rest - share;
      const Plan fewer = without_customer(problem, plan, customer.id);
      if (visits == 0 || !check::check(problem, fewer).valid()) continue;
      EXPECT_NEAR(saving.value(), (plan.cost - fewer.cost + customer.penalty.value_or(Cost(0))).value(),
                  1e-6 * (1 + plan.cost.value()))
          << "seed " << seed;
      ++compared;
    }
    EXPECT_NEAR(rest.value(), 0, 1e-6 * (1 + plan.cost.value())) << "seed " << seed;
  }
  EXPECT_GT(compared, 300);
}

}  // namespace
}  // namespace rondo::testing
