#include "exact/tree/relaxation.hpp"

#include <algorithm>
#include <set>

#include "exact/master/separation.hpp"

namespace rondo::exact {
namespace {

/// The weight of the last duals in those that are priced (after Wentges, and Neame).
constexpr double inertia = 0.8;
/// Column generation ends when it could close no more than this share of the gap.
constexpr double settled_share = 0.01;
/// Arcs are fixed again when the gap has shrunk to this share.
constexpr double refix_share = 0.8;
/// A round of cuts pays if it closes this share of the gap. One that does not ends them; at the root, two.
constexpr double paying_share = 0.2;
constexpr int largest_neighbourhood = 24;
/// With more labels for a network, nothing is added that makes pricing harder.
constexpr double comfortable_labels = 100'000;
constexpr std::size_t most_subset_cuts = 200;
constexpr std::size_t subset_cuts_a_round = 30;
constexpr std::size_t capacity_cuts_a_round = 20;
constexpr std::size_t driver_cuts_a_round = 20;
/// Over a longer horizon, a copy of each new route for each day would swamp the master.
constexpr int most_days_to_copy = 7;
/// Of the artificial variables' cost.
constexpr int most_raises = 12;

}  // namespace

Relaxation::Relaxation(const Context& context, const Layout& layout, Pricer& pricer, Node& node)
    : context_(context),
      switches_(context.options.switches),
      pricer_(pricer),
      node_(node),
      master_(context.instance, layout, context.options.deadline, *node.snapshot) {
  if (node.fresh) master_.add(std::array{std::exchange(node.fresh, nullptr)});
  narrow();
}

void Relaxation::narrow() {
  master_.restrict(node_.domain, *node_.neighbourhoods);
  pricer_.prepare(master_, node_.domain, *node_.neighbourhoods);
}

bool Relaxation::is_settled() const {
  const double cost = master_.cost();
  const double cutoff = std::min(context_.incumbent.cutoff(), 1.1 * cost);
  return cost < cutoff && cost - best_.bound <= settled_share * (cutoff - cost) && !master_.is_covering();
}

/// A route that is good on one day is soon wanted on the others, so offering it there saves rounds.
void Relaxation::copy_to_other_days(std::vector<Variable>& routes) const {
  const Instance& instance = context_.instance;
  std::set<std::tuple<Day, int, std::vector<Step>>> known;
  for (const Variable& variable : routes) {
    const Route& route = *std::get<RoutePtr>(variable);
    known.emplace(route.day, route.group, route.steps);
  }
  for (std::size_t index = 0, count = routes.size(); index < count; ++index) {
    const RoutePtr route = std::get<RoutePtr>(routes[index]);
    for (const std::vector<Day>& days : master_.layout().classes()) {
      if (instance.vehicles(route->group, days.front()) == 0) continue;
      RoutePtr copy = make_route(instance, days.front(), route->group, route->steps);
      if (copy && node_.domain.allows(*copy) && known.emplace(copy->day, copy->group, copy->steps).second)
        routes.emplace_back(std::move(copy));
    }
  }
}

/// Prices with ever more effort until some column is worth adding. Returns whether one was.
bool Relaxation::add_columns(const Duals& duals, Effort& effort, Effort most) {
  std::vector<Variable> columns = pricer_.price_schedules(duals);
  bool smooths = switches_.smoothing && node_.depth == 0 && centre_.size() == duals.size();
  for (;;) {
    if (!smooths) centre_ = duals;
    for (std::size_t row = 0; row < duals.size(); ++row) centre_[row] += (1 - inertia) * (duals[row] - centre_[row]);
    Priced priced = pricer_.price(centre_, effort);
    if (effort == Effort::exact)
      std::tie(labels_, is_priced_) = std::pair(priced.labels, priced.certificate.has_value());
    if (priced.certificate && priced.certificate->bound > best_.bound) {
      best_ = std::move(*priced.certificate);
      node_.bound = std::max(node_.bound, best_.bound);
      if (on_bound) on_bound();
      if (node_.bound >= context_.incumbent.cutoff() || is_settled()) return false;
    }
    if (context_.instance.days() <= most_days_to_copy) copy_to_other_days(priced.routes);
    for (Variable& route : priced.routes) {
      if (master_.reduced_cost(route, duals) < -master_.noise() / 2) columns.push_back(std::move(route));
    }
    if (!columns.empty() || (!smooths && effort == most) || context_.options.deadline.passed()) break;
    if (!std::exchange(smooths, false)) effort = static_cast<Effort>(static_cast<int>(effort) + 1);
  }
  master_.add(columns);
  return !columns.empty();
}

Verdict Relaxation::converge(Effort most) {
  const Effort least = switches_.heuristic_pricing ? Effort::hasty : Effort::exact;
  most = std::max(most, least);
  best_ = {};
  centre_.clear();
  Duals last;
  Effort effort = least;
  int raises = 0;
  for (int round = 1;; ++round) {
    const lp::Outcome outcome = master_.solve();
    if (outcome != lp::Outcome::optimal || context_.options.deadline.passed()) return Verdict::stopped;
    const std::size_t usual = 4 * master_.layout().rows() + 200;
    if (round % 10 == 0) master_.drop_routes(usual);
    Duals duals = master_.duals();
    // If the last columns changed nothing, the solver takes their gain for noise.
    const bool is_stuck = duals == last && effort == most;
    effort = duals == last ? most : std::max(least, static_cast<Effort>(std::max(0, static_cast<int>(effort) - 1)));
    const bool has_added = add_columns(duals, effort, master_.is_covering() ? std::max(least, Effort::careful) : most);
    last = std::move(duals);
    if (node_.bound >= context_.incumbent.cutoff()) return Verdict::closed;
    if (context_.options.deadline.passed()) return Verdict::stopped;
    if (has_added && !is_stuck) continue;
    if (has_added) master_.solve();
    last.clear();
    if (master_.is_covering()) {
      master_.set_covering(false);
    } else if (master_.uses_artificials() && most == Effort::exact && is_priced_ && ++raises <= most_raises) {
      master_.raise_slack_cost();
    } else {
      return most == Effort::exact && (!is_priced_ || master_.uses_artificials()) ? Verdict::stopped : Verdict::solved;
    }
  }
}

bool Relaxation::forbid_cycles(int most) {
  Neighbourhoods grown = *node_.neighbourhoods;
  bool has_grown = false;
  for (const Use& use : master_.uses()) has_grown = grown.forbid_cycles(*use.route, most) || has_grown;
  if (!has_grown) return false;
  node_.neighbourhoods = std::make_shared<const Neighbourhoods>(std::move(grown));
  narrow();
  return true;
}

void Relaxation::fix_arcs() {
  const double gap = context_.incumbent.cutoff() - best_.bound;
  if (!switches_.arc_fixing || context_.incumbent.cost() == infinity || gap >= refix_share * node_.fixed_gap) return;
  node_.fixed_gap = gap;
  pricer_.fix(best_, context_.incumbent.cutoff(), 10 * labels_ + 20'000, node_.domain);
  narrow();
}

bool Relaxation::add_cuts() {
  const Instance& instance = context_.instance;
  const std::vector<Use> uses = master_.uses();
  master_.drop_slack_cuts();
  std::vector<ConstraintPtr> cuts;
  if (switches_.capacity_cuts) cuts = find_capacity_cuts(instance, master_.layout(), uses, capacity_cuts_a_round);
  const bool is_easy = static_cast<double>(labels_) < comfortable_labels * (node_.depth == 0 ? 5 : 1);
  const bool has_grown = is_easy && switches_.neighbourhoods && forbid_cycles(largest_neighbourhood);
  const std::size_t room = most_subset_cuts - std::min(most_subset_cuts, master_.constraints().size());
  if (switches_.subset_cuts && is_easy && cuts.size() < 5)
    std::ranges::copy(find_subset_cuts(instance, master_.layout(), uses, std::min(room, subset_cuts_a_round)),
                      std::back_inserter(cuts));
  std::ranges::copy(find_driver_cuts(instance, master_.layout(), uses, driver_cuts_a_round), std::back_inserter(cuts));
  master_.add(cuts);
  return has_grown || !cuts.empty();
}

Verdict Relaxation::tighten(double patience) {
  double before = -infinity;
  for (int idle = 0;;) {
    const Verdict verdict = converge(Effort::exact);
    if (verdict != Verdict::solved) return verdict;
    const double cutoff = context_.incumbent.cutoff();
    context_.offer(master_.uses());
    if (context_.incumbent.cutoff() < cutoff) continue;
    const double cost = master_.cost();
    idle += (cost - before) * patience < paying_share * (std::min(cutoff, 1.1 * cost) - cost) + master_.noise() ? 1 : 0;
    before = cost;
    fix_arcs();
    if (idle < (node_.depth == 0 ? 2 : 1) && add_cuts()) continue;
    // Fixing may have barred a route of a solution that was not quite optimal.
    if (master_.solve() != lp::Outcome::optimal) return Verdict::stopped;
    if (!master_.uses_artificials() && master_.cost() < cutoff) return Verdict::solved;
    if (++idle > 2 * most_raises) return Verdict::stopped;
  }
}

}  // namespace rondo::exact
