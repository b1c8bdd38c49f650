#include "exact/master/pricer.hpp"

#include <algorithm>
#include <atomic>

#include "base/parallel.hpp"

namespace rondo::exact {
namespace {

/// A label is kept twice, in lists that grow by doubling.
constexpr double bytes_per_label = 3 * sizeof(Label);

std::size_t routes_per_network(const Instance& instance, std::size_t networks) {
  return std::max<std::size_t>(15, (60 + instance.customers() / 2) / networks);
}

}  // namespace

Pricer::Pricer(const Instance& instance, const Options& options)
    : instance_(instance), options_(options), labellers_(1) {}

void Pricer::prepare(const Master& master, const Domain& domain, const Neighbourhoods& neighbourhoods) {
  master_ = &master;
  domain_ = &domain;
  neighbourhoods_ = &neighbourhoods;
  networks_.clear();
  unified_.clear();
  const bool tighten = options_.switches.window_tightening;
  for (int group = 0; group < std::ssize(instance_.groups()); ++group) {
    std::vector<Day> working;
    for (const std::vector<Day>& days : master.layout().classes()) {
      if (instance_.vehicles(group, days.front()) == 0) continue;
      networks_.emplace_back(instance_, domain, group, std::vector{working.emplace_back(days.front())}, tighten);
    }
    if (options_.switches.sharing == Sharing::unified && !working.empty() && can_unify())
      unified_.emplace_back(instance_, domain, group, std::move(working), tighten);
  }
}

/// All days must give a path the same reduced cost.
bool Pricer::can_unify() const {
  for (int customer = 0; customer < instance_.customers(); ++customer) {
    const Client& client = instance_.client(customer);
    if (!client.is_single || client.source->terms.varies() || client.source->basis != LoadBasis::per_visit)
      return false;
  }
  const auto names_a_day = [](const ConstraintPtr& constraint) {
    const auto* cut = std::get_if<CapacityCut>(&constraint->sum);
    return std::holds_alternative<EdgeUse>(constraint->sum) || (cut != nullptr && cut->day != any);
  };
  return std::cmp_less_equal(instance_.days(), Network::most_days) && !master_->layout().is_aggregated() &&
         std::ranges::none_of(instance_.groups(), [](const Group& group) { return group.entry->shift.varies(); }) &&
         std::ranges::none_of(master_->constraints(), names_a_day);
}

DualCosts Pricer::dual_costs_for(const Network& network, const Duals& duals) const {
  const Layout& layout = master_->layout();
  DualCosts dual_costs(instance_, network);
  for (std::size_t index = 0; index < network.vertices.size(); ++index) {
    const Step step = network.vertices[index].step;
    const bool is_single = instance_.client(step.customer).is_single;
    dual_costs.vertices[index] =
        -duals[is_single ? step.customer
                         : layout.part_row(instance_.find_part(step.customer, network.days.front(), step.span))];
  }
  for (std::size_t index = 0; index < network.days.size(); ++index)
    dual_costs.starts[index] = -duals[layout.fleet_row(network.days[index], network.group)];
  const std::span<const Day> days = network.days.size() > 1 ? network.days : layout.class_of(network.days.front());
  for (int row = layout.rows(); const ConstraintPtr& constraint : master_->constraints()) {
    if (const double dual = duals[row++]; dual != 0) constraint->charge(instance_, network, days, dual, dual_costs);
  }
  return dual_costs;
}

Labeller::Limits Pricer::limits(std::size_t most_labels) const {
  const auto affordable = static_cast<std::size_t>(options_.memory_bytes / 2 / options_.threads / bytes_per_label);
  return {&options_.deadline, std::min(most_labels, affordable), options_.switches.bidirectional};
}

Found Pricer::price_one(Labeller& labeller, const Network& network, const Duals& duals, Effort effort) const {
  const DualCosts dual_costs = dual_costs_for(network, duals);
  const Task task{instance_, network, dual_costs, *neighbourhoods_, effort, options_.switches.shares_labels()};
  return labeller.price(task, limits(), master_->noise(),
                        network.days.size() * routes_per_network(instance_, networks_.size()));
}

std::vector<Found> Pricer::price_all(std::span<const Network> networks, const Duals& duals, Effort effort) {
  std::vector<Found> found(networks.size());
  std::atomic<std::size_t> next = 0;
  const int threads = static_cast<int>(std::min(labellers_.size(), networks.size()));
  in_parallel(threads, threads, [&](int thread) {
    for (std::size_t index = next++; index < networks.size() && !options_.deadline.passed(); index = next++)
      found[index] = price_one(labellers_[thread], networks[index], duals, effort);
  });
  return found;
}

std::vector<Found> Pricer::price_in_turn(const Duals& duals, Effort effort) {
  std::vector<Found> found(networks_.size());
  for (std::size_t tried = 0; tried < networks_.size(); ++tried) {
    const std::size_t index = turn_++ % networks_.size();
    found[index] = price_one(labellers_.front(), networks_[index], duals, effort);
    if (found[index].routes.empty()) continue;
    for (std::size_t other = 0; other < networks_.size(); ++other) {
      for (const RoutePtr& route : other != index ? std::span(found[index].routes) : std::span<RoutePtr>()) {
        RoutePtr copy = make_route(instance_, networks_[other].days.front(), networks_[other].group, route->steps);
        if (copy && domain_->allows(*copy)) found[other].routes.push_back(std::move(copy));
      }
    }
    break;
  }
  return found;
}

Priced Pricer::price(const Duals& duals, Effort effort) {
  const std::span<const Network> networks = !unified_.empty() && can_unify() ? unified_ : networks_;
  const bool in_turn = options_.switches.sharing == Sharing::cloning;
  const std::vector<Found> found = in_turn ? price_in_turn(duals, effort) : price_all(networks, duals, effort);
  Priced priced;
  std::vector<RoutePtr> routes;
  for (const Found& own : found) {
    routes.insert(routes.end(), own.routes.begin(), own.routes.end());
    priced.labels = std::max(priced.labels, own.labels);
  }
  const auto key = [](const RoutePtr& route) { return std::tie(route->day, route->group, route->steps); };
  std::ranges::sort(routes, {}, key);
  priced.routes.assign(routes.begin(), std::ranges::unique(routes, {}, key).begin());
  if (effort == Effort::exact && std::ranges::none_of(found, [](const Found& own) { return own.floors.empty(); }))
    priced.certificate = certify(networks, found, duals);
  return priced;
}

/// With the customer's own row kept, and the rows of its parts priced.
double Pricer::least_dual_sum(int customer, const Duals& duals) const {
  const double absence = domain_->may_skip(customer) ? instance_.client(customer).penalty : infinity;
  if (instance_.client(customer).is_single) return std::min(absence, duals[customer]);
  return std::min(
      absence,
      domain_->cheapest_schedule(customer, [&](int part) { return duals[master_->layout().part_row(part)]; }).first);
}

Certificate Pricer::certify(std::span<const Network> networks, std::span<const Found> found, const Duals& duals) const {
  const Layout& layout = master_->layout();
  Certificate certificate{0, duals, {}};
  for (int customer = 0; customer < instance_.customers(); ++customer)
    certificate.bound += least_dual_sum(customer, duals);
  for (int row = layout.rows(); const ConstraintPtr& constraint : master_->constraints()) {
    if (const double dual = duals[row++]; dual != 0)
      certificate.bound += dual * (dual > 0 ? constraint->lower : constraint->upper);
  }
  for (std::size_t index = 0; index < networks.size(); ++index) {
    const int group = networks[index].group;
    for (std::size_t own = 0; const Day day : networks[index].days) {
      const double gain = certificate.gains.emplace_back(
          std::min(0.0, found[index].floors[own++] + duals[layout.fleet_row(day, group)]));
      certificate.bound += gain * instance_.vehicles(group, day) * static_cast<double>(layout.class_of(day).size());
    }
  }
  return certificate;
}

std::vector<Variable> Pricer::price_schedules(const Duals& duals) const {
  std::vector<Variable> schedules;
  for (int customer = 0; customer < instance_.customers() && !options_.deadline.passed(); ++customer) {
    if (instance_.client(customer).is_single) continue;
    auto [dual_sum, schedule] =
        domain_->cheapest_schedule(customer, [&](int part) { return duals[master_->layout().part_row(part)]; });
    if (dual_sum < duals[customer] - master_->noise())
      schedules.emplace_back(std::make_shared<const Schedule>(std::move(schedule)));
  }
  return schedules;
}

void Pricer::fix(const Certificate& certificate, double cutoff, std::size_t most_labels, Domain& domain) {
  const Layout& layout = master_->layout();
  const double gap = cutoff - certificate.bound + 10 * master_->noise();
  std::vector<std::optional<std::vector<bool>>> useful(networks_.size());
  std::atomic<std::size_t> next = 0;
  const int threads = static_cast<int>(std::min(labellers_.size(), networks_.size()));
  in_parallel(threads, threads, [&](int thread) {
    for (std::size_t index = next++; index < networks_.size(); index = next++) {
      const Network& network = networks_[index];
      const DualCosts dual_costs = dual_costs_for(network, certificate.duals);
      const double threshold =
          gap + certificate.gains[index] - certificate.duals[layout.fleet_row(network.days.front(), network.group)];
      const Task task{instance_,        network,       dual_costs,
                      *neighbourhoods_, Effort::exact, options_.switches.shares_labels()};
      useful[index] = labellers_[thread].useful_arcs(task, limits(most_labels), threshold);
    }
  });
  const int side = instance_.customers() + 1;
  for (std::size_t index = 0; index < networks_.size(); ++index) {
    for (int cell = 0; useful[index] && cell < side * side; ++cell) {
      if ((*useful[index])[cell]) continue;
      for (const Day day : layout.class_of(networks_[index].days.front()))
        domain.remove_arc(day, networks_[index].group, cell / side, cell % side);
    }
  }
  fix_parts(certificate, gap, domain);
}

void Pricer::fix_parts(const Certificate& certificate, double gap, Domain& domain) const {
  for (int customer = 0; customer < instance_.customers(); ++customer) {
    const Client& client = instance_.client(customer);
    if (client.gaps || client.is_single) continue;
    const double most = least_dual_sum(customer, certificate.duals) + gap;
    const int first = instance_.first_part(customer, 0);
    std::vector<bool> needed(instance_.first_part(customer + 1, 0) - first);
    for (const Schedule& schedule : client.schedules) {
      double dual_sum = 0;
      for (const int part : schedule) dual_sum += certificate.duals[master_->layout().part_row(part)];
      for (const int part : schedule) needed[part - first] = needed[part - first] || dual_sum < most;
    }
    for (int index = 0; index < std::ssize(needed); ++index) {
      if (!needed[index] && domain.is_open(first + index)) domain.close(first + index);
    }
  }
}

}  // namespace rondo::exact
