#include "planner/roll.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "check/checker.hpp"
#include "planner/history.hpp"
#include "planner/salvage.hpp"

namespace rondo {
namespace {

/// The dearest route to the customer alone.
double cost_alone(const Problem& problem, int index) {
  const Place place = problem.customer_place(index);
  const Customer& customer = problem.customers()[index];
  double dearest = 0;
  for (const VehicleEntry& entry : problem.fleet()) {
    const Leg trip = problem.travel().leg(problem.depot_place(entry.start), place) +
                     problem.travel().leg(place, problem.depot_place(entry.end));
    const Minutes work = trip.time + customer.setup + customer.terms.usual().service;
    const Rates& rates = entry.rates;
    if (trip.exists())
      dearest = std::max(dearest, (rates.per_day + rates.per_horizon).value() +
                                      rates.per_distance * trip.distance.value() + rates.per_minute * work.value());
  }
  return dearest;
}

/// Of an order with one visit; nothing for a customer that recurs.
std::optional<Day> last_day_of(const Customer& customer, const Horizon& horizon) {
  const auto patterns = list_patterns(customer.visits, horizon);
  if (!patterns || std::ranges::any_of(*patterns, [](const Pattern& pattern) { return pattern.size() > 1; }))
    return std::nullopt;
  return std::ranges::max(*patterns).front();
}

class Roller {
 public:
  Roller(const Problem& problem, const RollOptions& rolling, const SolveOptions& options)
      : problem_(problem), rolling_(rolling), options_(options), history_(problem) {}

  Solved run() {
    const int days = problem_.horizon().days;
    Solved solved;
    for (Day first = 0; first < days && !(options_.cancelled && options_.cancelled()); first += rolling_.commit_days) {
      if (rolling_.progress) rolling_.progress(first);
      const Day committed = std::min(days, first + rolling_.commit_days);
      const Day end = std::max(committed, first + days_to_plan(first));
      std::vector<Prospect> prospects =
          history_.prospects(first, end, [&](const Customer& customer) { return customer.known_from <= first; });
      set_penalties(prospects, committed);
      if (prospects.empty()) continue;
      const Problem step = history_.remainder(first, end, prospects);
      Solved planned = solve(step, options_);
      solved.iterations += planned.iterations;
      for (Day day = first; day < committed && rolling_.pulling != Pulling::none; ++day)
        pull_forward(step, day, committed, planned.plan);
      history_.settle(planned.plan.routes, committed);
    }
    const auto routes = history_.routes();
    solved.plan = piece_together(problem_, {routes.begin(), routes.end()},
                                 "there was no room for it on the days that were left once it was known; plan more "
                                 "days ahead, commit fewer, or add a vehicle");
    return solved;
  }

 private:
  /// Near the end of the horizon, new orders have no later days to go to. So once orders have been arriving, half of
  /// the days that are left stay free for them.
  int days_to_plan(Day first) const {
    const int left = problem_.horizon().days - first;
    const auto has_arrived = [&](const Customer& customer) {
      return customer.known_from > 0 && customer.known_from <= first;
    };
    return std::min(rolling_.plan_days, std::ranges::any_of(problem_.customers(), has_arrived) ? (left + 1) / 2 : left);
  }

  /// A customer that recurs is planned only when it cannot wait. One whose pattern has begun, and a stop that is tied
  /// to a day and a vehicle, are required. Other orders get a penalty, so that the most urgent are served if not all
  /// fit.
  void set_penalties(std::vector<Prospect>& prospects, Day committed) const {
    const auto last_day = [&](const Prospect& prospect) {
      return last_day_of(problem_.customers()[prospect.index], problem_.horizon());
    };
    std::erase_if(prospects, [&](const Prospect& prospect) { return prospect.can_wait && !last_day(prospect); });
    const auto slack_of = [&](const Prospect& prospect) {
      return std::max(0, last_day(prospect).value_or(0) + 1 - committed);
    };
    double dearest = 0;
    double all_alone = 0;
    int flexible = 0;
    int most_slack = 1;
    for (const Prospect& prospect : prospects) {
      const double alone = cost_alone(problem_, prospect.index);
      dearest = std::max(dearest, alone);
      all_alone += alone;
      flexible += slack_of(prospect) > 0 ? 1 : 0;
      most_slack = std::max(most_slack, slack_of(prospect));
    }
    const double least = 1.01 * dearest + 1e-3;
    const double most = least + all_alone + std::max(0, flexible - 1) * least;
    for (Prospect& prospect : prospects) {
      Customer& customer = prospect.customer;
      const Customer& source = problem_.customers()[prospect.index];
      const bool is_pinned =
          source.vehicles && last_day(prospect) && list_patterns(source.visits, problem_.horizon()).value().size() == 1;
      if (prospect.has_begun) customer.penalty.reset();
      if (prospect.has_begun || is_pinned || customer.penalty) continue;
      const auto visits = static_cast<double>(std::get<std::vector<Pattern>>(customer.visits.rule).front().size());
      customer.penalty =
          Cost(std::min(limits::number, visits * urgency_penalty(rolling_.urgency,
                                                                 1.0 * slack_of(prospect) / most_slack, least, most)));
    }
  }

  /// Its visits cost no more than those that were driven, so waiting for further orders would gain little.
  bool is_busy(const PlannedRoute& route) const {
    const auto tally = [](std::span<const PlannedRoute> routes) {
      std::pair<double, double> sums;
      for (const PlannedRoute& own : routes) {
        sums.first += own.distance.value_or(Distance(0)).value();
        sums.second += static_cast<double>(std::ranges::count(own.stops, StopKind::customer, &PlannedStop::kind));
      }
      return sums;
    };
    const auto [distance, visits] = tally({&route, 1});
    const auto [driven, served] = tally(history_.routes());
    return served > 0 && distance * served <= driven * visits;
  }

  /// The earliest routes go first. The checker says whether one can be driven as it is.
  void pull_forward(const Problem& step, Day day, Day committed, Plan& plan) const {
    std::ranges::stable_sort(plan.routes, {}, &PlannedRoute::day);
    for (PlannedRoute& route : plan.routes) {
      if (route.day < committed || (rolling_.pulling == Pulling::busy && !is_busy(route))) continue;
      const PlannedRoute planned = route;
      const auto is_idle = [&](const Vehicle& vehicle) {
        return std::ranges::none_of(
            plan.routes, [&](const PlannedRoute& other) { return other.day == day && other.vehicle == vehicle.name; });
      };
      const std::span firsts = step.vehicle_groups();
      for (std::size_t group = 0; group + 1 < firsts.size() && route.day != day; ++group) {
        const std::span alike = step.vehicles().subspan(firsts[group], firsts[group + 1] - firsts[group]);
        const auto idle = std::ranges::find_if(alike, is_idle);
        if (idle == alike.end() || !step.fleet()[idle->entry].days[day]) continue;
        std::tie(route.day, route.vehicle) = std::pair(day, idle->name);
        if (!check::check(step, plan).valid()) route = planned;
      }
    }
  }

  const Problem& problem_;
  const RollOptions& rolling_;
  const SolveOptions& options_;
  History history_;
};

}  // namespace

double urgency_penalty(Urgency urgency, double slack, double least, double most) {
  if (urgency == Urgency::flat) return least;
  const double fall = urgency == Urgency::step ? std::ceil(slack)
                                               : std::pow(slack, urgency == Urgency::quartic  ? 4
                                                                 : urgency == Urgency::square ? 2
                                                                                              : 1);
  return most - fall * (most - least);
}

Solved roll(const Problem& problem, const RollOptions& rolling, const SolveOptions& options) {
  if (rolling.commit_days < 1 || rolling.commit_days > rolling.plan_days) {
    throw InputError("--commit-days",
                     fmt::format("is {}, but {} days are planned; commit at least one, and at most those",
                                 rolling.commit_days, rolling.plan_days));
  }
  return Roller(problem, rolling, options).run();
}

}  // namespace rondo
