#include "exact/tree/heuristics.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "exact/master/separation.hpp"
#include "lp/mip.hpp"

namespace rondo::exact {
namespace {

/// Of the artificial variables' cost.
constexpr int most_dive_raises = 2;
/// Before each of its decisions, a dive adds capacity cuts in up to so many rounds.
constexpr int cut_rounds = 2;
constexpr std::size_t cuts_a_round = 20;
/// A decision settles a day for this share of the customers whose days are still open.
constexpr double settled_days_share = 0.07;
/// The choice of days gets this share of the noise.
constexpr double day_noise = 0.2;

/// No other route may visit its customers on its day.
void reserve(const Instance& instance, const Route& route, Domain& domain) {
  for (const Step step : route.steps) {
    domain.require(step.customer, route.day);
    for (int group = 0; group < std::ssize(instance.groups()); ++group) {
      for (int from = 0; from <= instance.depot(); ++from) domain.remove_arc(route.day, group, from, step.customer);
      for (int to = 0; to <= instance.depot(); ++to) domain.remove_arc(route.day, group, step.customer, to);
    }
  }
}

/// Requires the likeliest of the visits that the solution makes only in part. Returns whether there were any.
bool settle_days(const Instance& instance, std::span<const Use> uses, double noise, Random& random, Domain& domain) {
  std::vector<std::vector<double>> values(instance.customers(), std::vector<double>(instance.days()));
  for (const auto& [route, day, value] : uses) {
    for (const Step step : route->steps) values[step.customer][day] += value;
  }
  std::vector<std::tuple<double, int, Day>> likeliest;
  for (int customer = 0; customer < instance.customers(); ++customer) {
    std::ranges::replace_if(
        values[customer], [](double value) { return value > 1 - 1e-5; }, 0);
    const auto most = std::ranges::max_element(values[customer]);
    if (*most > 1e-5)
      likeliest.emplace_back(*most * (1 + noise * day_noise * random.unit()), customer,
                             most - values[customer].begin());
  }
  std::ranges::sort(likeliest, std::greater{});
  likeliest.resize(static_cast<std::size_t>(std::ceil(settled_days_share * static_cast<double>(likeliest.size()))));
  for (const auto& [merit, customer, day] : likeliest) domain.require(customer, day);
  return !likeliest.empty();
}

/// The listed schedules, and for a gap rule those that the routes' parts allow, from each of its parts.
std::set<Schedule> schedules_for(const Instance& instance, int customer, const std::vector<bool>& offered) {
  const Client& client = instance.client(customer);
  std::set<Schedule> schedules(client.schedules.begin(), client.schedules.end());
  if (!client.gaps) return schedules;
  const Domain whole(instance);
  Random random(customer);
  std::vector<double> weights(instance.first_part(customer + 1, 0) - instance.first_part(customer, 0));
  for (std::size_t turn = 0; turn < 4 * weights.size(); ++turn) {
    std::ranges::generate(weights, [&] { return random.unit() - 0.5; });
    const auto weight = [&](int part) {
      return offered[part] ? weights[part - instance.first_part(customer, 0)] : 1e3;
    };
    if (auto [sum, schedule] = whole.cheapest_schedule(customer, weight); sum < 500)
      schedules.insert(std::move(schedule));
  }
  return schedules;
}

}  // namespace

Dive dive(const Context& context, const Layout& layout, Pricer& pricer, Node node, double noise, Random& random) {
  // The pinned routes are missing from its bounds, which must not end it.
  Options options = context.options;
  options.switches.heuristic_pricing = true;
  const Context own{context.instance, options, context.incumbent};
  node.depth = 1;
  Relaxation relaxation(own, layout, pricer, node);
  Master& master = relaxation.master();
  std::vector<RoutePtr> pinned;
  std::vector<RoutePtr> used;
  for (int raises = 0, rounds = 0; relaxation.converge(Effort::careful) == Verdict::solved;) {
    // The last few customers of a day can cost far more than any did at the root.
    if (master.uses_artificials()) {
      if (++raises > most_dive_raises) break;
      master.raise_slack_cost();
      continue;
    }
    const std::vector<Use> uses = master.uses();
    for (const Use& use : uses) used.push_back(use.route);
    if (rounds++ < cut_rounds && options.switches.capacity_cuts) {
      if (const auto cuts = find_capacity_cuts(context.instance, layout, uses, cuts_a_round); !cuts.empty()) {
        master.drop_slack_cuts();
        master.add(cuts);
        continue;
      }
    }
    rounds = 0;
    if (context.offer(uses) || master.cost() >= context.incumbent.cutoff()) break;
    if (settle_days(context.instance, uses, noise, random, node.domain)) {
      relaxation.narrow();
      continue;
    }
    std::pair<double, RoutePtr> best;
    std::vector<RoutePtr> chosen;
    for (const auto& [route, day, value] : uses) {
      if (std::ranges::count(pinned, route) > 0 || !route->is_elementary()) continue;
      if (value > 1 - 1e-6) {
        chosen.push_back(route);
      } else if (const double merit = value * (1 + noise * random.unit()); merit > best.first) {
        best = {merit, route};
      }
    }
    if (!best.second && !relaxation.forbid_cycles(Neighbourhoods::largest)) break;
    if (best.second) chosen.push_back(best.second);
    for (const RoutePtr& route : chosen) {
      master.pin(pinned.emplace_back(route));
      reserve(context.instance, *route, node.domain);
    }
    relaxation.narrow();
  }
  return {std::move(used), std::move(pinned), node.domain};
}

double pick_routes(const Context& context, std::vector<RoutePtr> routes, double cutoff, const Deadline& deadline) {
  const Instance& instance = context.instance;
  const Layout layout(instance);
  std::erase_if(routes, [](const RoutePtr& route) { return !route->is_elementary(); });
  const auto key = [](const RoutePtr& route) { return std::tie(route->day, route->group, route->steps); };
  std::ranges::sort(routes, {}, key);
  routes.erase(std::ranges::unique(routes, {}, key).begin(), routes.end());

  lp::Model model;
  model.rows.assign(instance.customers(), {.terms = {}, .lower = 1, .upper = 1});
  model.rows.resize(layout.rows(), {.terms = {}, .lower = 0, .upper = 0});
  std::vector<bool> offered(instance.parts().size());
  for (const RoutePtr& route : routes) {
    const int variable = model.add(lp::Variable{.cost = route->cost, .upper = 1, .integer = true});
    lp::Row& fleet = model.rows[layout.fleet_row(route->day, route->group)];
    fleet.upper = instance.vehicles(route->group, route->day);
    fleet.terms.push_back({variable});
    for (const Step step : route->steps) {
      const int part = instance.find_part(step.customer, route->day, step.span);
      model.rows[layout.part_row(part)].terms.push_back({variable});
      offered[part] = true;
    }
  }
  for (int customer = 0; customer < instance.customers() && !deadline.passed(); ++customer) {
    const Client& client = instance.client(customer);
    if (client.penalty < infinity)
      model.rows[customer].terms.push_back({model.add(lp::Variable{.cost = client.penalty})});
    for (const Schedule& schedule :
         client.is_single ? std::set<Schedule>() : schedules_for(instance, customer, offered)) {
      const int variable = model.add(lp::Variable{.upper = 1, .integer = true});
      model.rows[customer].terms.push_back({variable});
      for (const int part : schedule) model.rows[layout.part_row(part)].terms.push_back({variable, -1});
    }
  }
  const lp::MipResult result = lp::solve_mip(model, {.deadline = deadline, .cutoff = cutoff});
  if (!result.values) return infinity;
  std::vector<RoutePtr> plan;
  for (std::size_t index = 0; index < routes.size(); ++index) {
    if ((*result.values)[index] > 0.5) plan.push_back(routes[index]);
  }
  return context.offer(std::move(plan)) ? result.cost : infinity;
}

}  // namespace rondo::exact
