#include "bounds/master.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rondo::bounds {
namespace {

constexpr double negligible = 1e-6;
/// The solver's tolerances allow no larger costs, in its unit.
constexpr double largest_cost = 1e12;
/// Rounding can have raised a bound by less than this share of its terms.
constexpr double rounding_share = 1e-11;

/// A new route is taken if this share of its nodes is on fewer than so many of the other new ones.
constexpr double fresh_share = 0.3;
constexpr int most_sharing = 3;
constexpr std::size_t columns_per_node = 3;
constexpr std::size_t spare_columns = 200;
/// A cut is idle if it is slack, and its dual at the centre is below this, in the unit of the program.
constexpr double idle_dual = 0.01;

/// A visit pays for the leg to its neighbour, and for as much of a round trip as it takes of the route.
double first_dual(const Network& network, int node) {
  double least = infinity;
  for (const Kind& kind : network.kinds()) {
    const double alone = network.cost(kind, Network::depot, node) + network.cost(kind, node, Network::depot);
    if (!kind.serves(node) || alone == infinity) continue;
    const int next = network.size() > 1 ? network.nearest(node).front() : Network::depot;
    double share = 0;
    for (int resource = work; resource < std::ssize(kind.limits); ++resource) {
      share = std::max(share, network.share(kind, resource, node));
    }
    least = std::min({least, alone, share * alone + network.cost(kind, node, next)});
  }
  return std::min(least < infinity ? least : 0, network.node(node).penalty / network.node(node).routes);
}

int entries(const Route& route, const std::vector<char>& inside) {
  int count = 0;
  for (bool was_inside = false; const int node : route.nodes)
    count += !std::exchange(was_inside, inside[node] != 0) && inside[node] != 0 ? 1 : 0;
  return count;
}

}  // namespace

Master::Master(const Network& network, const Deadline& deadline) : network_(network), simplex_(deadline) {
  std::vector<lp::Row> rows;
  for (const double days : network.fleets()) rows.push_back({.terms = {}, .upper = days});
  std::vector<lp::Column> box;
  for (int node = 0; node < network.size(); ++node) {
    centre_.push_back(first_dual(network, node));
    rows.push_back({.terms = {}, .lower = static_cast<double>(network.node(node).routes)});
    for (const double side : {1.0, -1.0}) box.push_back({.terms = {{row_of(node), side}}});
  }
  box.emplace_back();
  simplex_.add_rows(rows);
  simplex_.add_columns(box);
  Duals positive;
  std::ranges::copy_if(centre_, std::back_inserter(positive), [](double dual) { return dual > 0; });
  std::ranges::sort(positive);
  if (!positive.empty()) unit_ = positive[positive.size() / 2];
}

bool Master::solve(double width) {
  const int size = network_.size();
  const double usual = std::max(unit_, std::accumulate(centre_.begin(), centre_.begin() + size, 0.0) / size);
  double everything = 0;
  for (int index = 0; index < size; ++index) {
    const Node& node = network_.node(index);
    const double reach = width * (centre_[index] + usual) / 2;
    // The upper side of an optional customer's box ends at its penalty.
    const double upper = std::min({centre_[index] + reach, node.penalty / node.routes, largest_cost * unit_});
    simplex_.set_cost(2 * index, upper / unit_);
    simplex_.set_cost(2 * index + 1, -std::clamp(centre_[index] - reach, 0.0, upper) / unit_);
    everything += (centre_[index] + reach) * node.routes;
  }
  everything += std::accumulate(centre_.begin() + size, centre_.end(), 0.0) * (1 + width);
  simplex_.set_cost(2 * size, std::min(everything / unit_, largest_cost));
  return simplex_.solve_primal() == lp::Outcome::optimal;
}

std::vector<Share> Master::solution() const {
  std::vector<Share> shares;
  for (int index = 0; const double times : simplex_.values().subspan(first_route())) {
    if (times > negligible) shares.push_back({columns_[index].route, times});
    ++index;
  }
  return shares;
}

bool Master::leans_on_box() const {
  const std::span<const double> values = simplex_.values();
  for (int node = 0; node < network_.size(); ++node) {
    const bool pays_penalty = simplex_.duals()[row_of(node)] * unit_ * network_.node(node).routes >=
                              network_.node(node).penalty * (1 - negligible);
    if (values[2 * static_cast<std::size_t>(node)] > negligible && !pays_penalty) return true;
  }
  return values[first_route() - 1] > negligible;
}

Duals Master::step_from_centre(double share) const {
  Duals duals = centre_;
  for (int index = 0; index < std::ssize(duals); ++index)
    duals[index] += share * (std::max(0.0, unit_ * simplex_.duals()[row_of(index)]) - duals[index]);
  return duals;
}

Prizes Master::prizes(const Duals& duals) const {
  const std::size_t size = network_.size();
  Prizes prizes{{duals.begin(), duals.begin() + network_.size()}, {}};
  for (std::size_t cut = 0; cut < cuts_.size(); ++cut) {
    for (const int node : cuts_[cut].members) prizes.first[node] += duals[size + cut];
  }
  prizes.between.reserve(size * size);
  for (std::size_t from = 0; from < size; ++from)
    prizes.between.insert(prizes.between.end(), prizes.first.begin(), prizes.first.end());
  for (std::size_t cut = 0; cut < cuts_.size(); ++cut) {
    if (duals[size + cut] == 0) continue;
    for (const int from : cuts_[cut].members) {
      for (const int to : cuts_[cut].members) prizes.between[from * size + to] -= duals[size + cut];
    }
  }
  return prizes;
}

/// `lowest` has the lowest reduced cost of each kind, or 0. At worst, each vehicle day goes to such a route.
double Master::total(const Duals& duals, std::span<const double> lowest) const {
  double paid = 0;
  for (int index = 0; index < network_.size(); ++index)
    paid += std::min(duals[index] * network_.node(index).routes, network_.node(index).penalty);
  for (std::size_t cut = 0; cut < cuts_.size(); ++cut) paid += duals[network_.size() + cut] * cuts_[cut].entries;
  std::vector<double> per_day(network_.fleets().size());
  for (std::size_t index = 0; const Kind& kind : network_.kinds())
    per_day[kind.fleet] = std::min(per_day[kind.fleet], lowest[index++] / kind.days);
  const double saved = -std::inner_product(per_day.begin(), per_day.end(), network_.fleets().begin(), 0.0);
  return paid - saved - rounding_share * (paid + saved);
}

double Master::bound(const Duals& duals, std::span<const PricedRoute> routes) const {
  std::vector<double> lowest(network_.kinds().size());
  for (const auto& [route, reduced_cost] : routes) lowest[route.kind] = std::min(lowest[route.kind], reduced_cost);
  return total(duals, lowest);
}

double Master::estimate(const Duals& duals) const {
  std::vector<double> lowest(network_.kinds().size());
  for (const auto& [route, cost, terms] : columns_) {
    double reduced_cost = cost;
    for (const auto [index, value] : terms) reduced_cost -= value * duals[index];
    lowest[route.kind] = std::min(lowest[route.kind], reduced_cost);
  }
  return total(duals, lowest);
}

int Master::add(std::span<const PricedRoute> routes) {
  drop_dear_routes();
  std::vector<lp::Column> added;
  std::vector<int> taken(network_.size());
  std::vector<bool> has_kind(network_.kinds().size());
  for (const auto& [route, reduced_cost] : routes) {
    // The best of each kind is always taken, so that an estimate sees it.
    const bool is_best = !has_kind[route.kind];
    has_kind[route.kind] = true;
    const auto is_fresh = [&](int node) { return taken[node] < most_sharing; };
    if (!is_best && static_cast<double>(std::ranges::count_if(route.nodes, is_fresh)) <
                        fresh_share * static_cast<double>(route.nodes.size()))
      continue;
    if (!known_.insert(route).second) continue;
    Column& column = columns_.emplace_back(Column{route, network_.cost(route), {}});
    for (const int node : route.nodes) {
      ++taken[node];
      column.terms.push_back({node});
    }
    column.terms = lp::merged(std::move(column.terms));
    for (int cut = 0; cut < std::ssize(cuts_); ++cut) {
      if (const int count = entries(route, insides_[cut]))
        column.terms.push_back({network_.size() + cut, static_cast<double>(count)});
    }
    const Kind& kind = network_.kinds()[route.kind];
    added.push_back(
        {.cost = std::min(column.cost / unit_, largest_cost), .terms = {{kind.fleet, static_cast<double>(kind.days)}}});
    for (const auto [index, value] : column.terms) added.back().terms.push_back({row_of(index), value});
  }
  simplex_.add_columns(added);
  return static_cast<int>(added.size());
}

void Master::add(std::vector<Cut> cuts) {
  drop_idle_cuts();
  std::vector<lp::Row> rows;
  for (Cut& cut : cuts) {
    std::vector<char>& inside = insides_.emplace_back(network_.size());
    for (const int node : cut.members) inside[node] = 1;
    lp::Row& row =
        rows.emplace_back(lp::Row{.terms = {{first_route() - 1}}, .lower = static_cast<double>(cut.entries)});
    for (int index = first_route(); Column & column : columns_) {
      if (const double count = entries(column.route, inside); count > 0) {
        column.terms.push_back({static_cast<int>(centre_.size()), count});
        row.terms.push_back({index, count});
      }
      ++index;
    }
    centre_.push_back(0);
    cuts_.push_back(std::move(cut));
  }
  simplex_.add_rows(rows);
}

void Master::drop_idle_cuts() {
  std::vector<int> rows;
  std::vector<int> renumbered(centre_.size());
  const int size = network_.size();
  std::iota(renumbered.begin(), renumbered.end(), 0);
  int kept = 0;
  for (int cut = 0; cut < std::ssize(cuts_); ++cut) {
    const bool is_idle = simplex_.is_slack(row_of(size + cut)) && centre_[size + cut] < idle_dual * unit_;
    renumbered[size + cut] = is_idle ? -1 : size + kept;
    if (is_idle) {
      rows.push_back(row_of(size + cut));
      continue;
    }
    std::swap(cuts_[kept], cuts_[cut]);
    std::swap(insides_[kept], insides_[cut]);
    centre_[size + kept++] = centre_[size + cut];
  }
  cuts_.resize(kept);
  insides_.resize(kept);
  centre_.resize(size + kept);
  for (Column& column : columns_) {
    for (lp::Term& term : column.terms) term.index = renumbered[term.index];
    std::erase_if(column.terms, [](lp::Term term) { return term.index < 0; });
  }
  if (!rows.empty()) simplex_.remove_rows(rows);
}

void Master::drop_routes_against(const Strictness& strictness) {
  std::vector<bool> is_dropped;
  is_dropped.reserve(columns_.size());
  for (const Column& column : columns_) is_dropped.push_back(!strictness.allows(column.route));
  drop_routes(is_dropped);
}

/// The program is the faster, the fewer columns it has.
void Master::drop_dear_routes() {
  const std::size_t wanted = columns_per_node * network_.size() + spare_columns;
  if (columns_.size() < wanted * 3 / 2) return;
  std::vector<double> costs;
  for (const Column& column : columns_) {
    const Kind& kind = network_.kinds()[column.route.kind];
    double& cost = costs.emplace_back(column.cost - unit_ * simplex_.duals()[kind.fleet] * kind.days);
    for (const auto [index, value] : column.terms) cost -= value * centre_[index];
  }
  std::vector<double> sorted = costs;
  std::ranges::nth_element(sorted, sorted.begin() + static_cast<std::ptrdiff_t>(wanted));
  std::vector<bool> is_dropped(columns_.size());
  for (int index = 0; index < std::ssize(columns_); ++index)
    is_dropped[index] = costs[index] > sorted[wanted] && !simplex_.is_basic(first_route() + index);
  drop_routes(is_dropped);
}

void Master::drop_routes(const std::vector<bool>& is_dropped) {
  std::vector<int> dropped;
  std::vector<Column> kept;
  for (int index = 0; index < std::ssize(columns_); ++index) {
    if (is_dropped[index]) {
      known_.erase(columns_[index].route);
      dropped.push_back(first_route() + index);
    } else {
      kept.push_back(std::move(columns_[index]));
    }
  }
  columns_ = std::move(kept);
  if (!dropped.empty()) simplex_.remove_columns(dropped);
}

}  // namespace rondo::bounds
