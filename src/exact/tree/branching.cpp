#include "exact/tree/branching.hpp"

#include <algorithm>
#include <cmath>

namespace rondo::exact {
namespace {

constexpr double least_fraction = 1e-5;
/// Near the root, and deep in the tree.
constexpr int most_probes = 40;
constexpr int fewest_probes = 8;
constexpr int probe_pivots = 100;

double fraction_of(double value) { return value - std::floor(value); }

void remove_edge(const Instance& instance, const EdgeUse& edge, Domain& domain) {
  for (Day day = 0; day < instance.days(); ++day) {
    for (int group = 0; group < std::ssize(instance.groups()); ++group) {
      if ((edge.day != any && edge.day != day) || (edge.group != any && edge.group != group)) continue;
      domain.remove_arc(day, group, edge.one, edge.other);
      domain.remove_arc(day, group, edge.other, edge.one);
    }
  }
}

}  // namespace

std::vector<Brancher::Candidate> Brancher::list_candidates(const Master& master) const {
  const Instance& instance = context_.instance;
  std::map<Choice, double> sums;
  std::vector<double> visits(instance.customers());
  for (const Use& use : master.uses()) {
    for (const Step step : use.route->steps) visits[step.customer] += use.value;
  }
  for (const auto& [route, day, value] : master.uses()) {
    sums[{Level::routes}] += value;
    sums[{Level::day_routes, day}] += value;
    if (instance.groups().size() > 1) sums[{Level::day_routes, day, route->group}] += value;
    route->for_each_leg(instance.depot(), [&, day = day, value = value, group = route->group](int from, int to) {
      if (to != instance.depot()) sums[{Level::visit, day, any, to}] += value;
      if (to != instance.depot() && instance.keeps_driver(to) && visits[to] > least_fraction)
        sums[{Level::driver, any, group, to}] += value / visits[to];
      sums[{Level::edge, day, group, std::min(from, to), std::max(from, to)}] += value;
      if (instance.days() == 1) return;
      if (to != instance.depot() && !instance.client(to).is_single) sums[{Level::all_visits, any, any, to}] += value;
      sums[{Level::all_edges, any, any, std::min(from, to), std::max(from, to)}] += value;
    });
  }
  std::vector<Candidate> candidates;
  for (const auto& [choice, value] : sums) {
    if (std::abs(value - std::round(value)) > least_fraction) candidates.push_back({choice, value});
  }
  // What is forbidden to one vehicle passes to its twin for nothing, until both have their own customers.
  const auto is_for_one = [](const Candidate& own) {
    return own.choice.group != any && own.choice.level != Level::driver;
  };
  if (instance.drivers() == Drivers::kept && !std::ranges::all_of(candidates, is_for_one))
    std::erase_if(candidates, is_for_one);
  return candidates;
}

/// Days are alike enough to share what is learnt.
Brancher::Choice Brancher::kind_of(Choice choice) {
  choice.day = any;
  return choice;
}

double Brancher::promise(const Candidate& candidate) const {
  const double fraction = fraction_of(candidate.value);
  const auto known = rates_.find(kind_of(candidate.choice));
  // What has never been probed is worth a try.
  const Level level = candidate.choice.level;
  const double hope = context_.instance.typical_cost() * (level == Level::edge        ? 0.1
                                                          : level == Level::all_edges ? 0.3
                                                                                      : 1);
  const Rates rates = known != rates_.end() ? known->second : Rates{hope, hope};
  return fraction * rates[0] * (1 - fraction) * rates[1];
}

/// A plan that gives the customer to a twin of this vehicle is as good with the two swapped (orbital branching).
void Brancher::choose_driver(const Choice& choice, bool up, Node& child) const {
  const Instance& instance = context_.instance;
  const auto is_twin = [&](int group) {
    return instance.groups()[group].kind == instance.groups()[choice.group].kind &&
           !child.named_groups.contains(group) && !child.named_groups.contains(choice.group);
  };
  for (int group = 0; group < std::ssize(instance.groups()); ++group) {
    if (up ? group == choice.group : group != choice.group && !is_twin(group)) continue;
    for (Day day = 0; day < instance.days(); ++day) {
      for (int other = 0; other <= instance.depot(); ++other) {
        child.domain.remove_arc(day, group, other, choice.one);
        child.domain.remove_arc(day, group, choice.one, other);
      }
    }
  }
  if (up) child.named_groups.insert(choice.group);
}

Node Brancher::child(const Node& node, const Candidate& candidate, bool up) const {
  const auto& [level, day, group, one, other] = candidate.choice;
  const std::span maps = context_.instance.symmetries();
  Node child = node;
  ++child.depth;
  if (level == Level::visit) {
    // A plan that has the visit on a symmetric day has a twin that has it on this one (orbital branching).
    if (up) child.domain.require(one, day);
    for (const int map : up ? std::span<const int>() : node.symmetries) child.domain.forbid(one, maps[map][day]);
    std::erase_if(child.symmetries, [&, one = one](int map) { return !child.domain.is_kept_by(one, maps[map]); });
    return child;
  }
  if (level == Level::driver) {
    choose_driver(candidate.choice, up, child);
    return child;
  }
  if (group != any) child.named_groups.insert(group);
  if (day != any) std::erase_if(child.symmetries, [&, day = day](int map) { return maps[map][day] != day; });
  const bool is_edge = level == Level::edge || level == Level::all_edges;
  if (is_edge && !up && candidate.value < 1) {
    remove_edge(context_.instance, {day, group, one, other}, child.domain);
    return child;
  }
  const auto row = std::make_shared<Constraint>();
  if (is_edge) {
    row->sum = EdgeUse{day, group, one, other};
  } else if (level == Level::all_visits) {
    row->sum = VisitCount{one};
  } else {
    row->sum = RouteCount{day, group};
  }
  (up ? row->lower : row->upper) = up ? std::ceil(candidate.value) : std::floor(candidate.value);
  child.fresh = row;
  return child;
}

const Brancher::Candidate& Brancher::strongest(const Node& node, Master& master,
                                               std::span<const Candidate> candidates) {
  const double cost = master.cost();
  // Another thread may just have found a plan that is cheaper than this node's bound.
  const double gap = std::max(0.0, std::min(context_.incumbent.cutoff() - cost, 0.1 * cost)) + master.noise();
  const Candidate* best = &candidates.front();
  double best_score = 0;
  for (const Candidate& candidate : candidates) {
    if (context_.options.deadline.passed()) break;
    Rates rates{};
    double score = 1;
    for (const bool up : {false, true}) {
      const Node trial = child(node, candidate, up);
      const double rise = std::clamp(master.probe(trial.domain, trial.fresh, probe_pivots) - cost, 1e-3 * gap, 2 * gap);
      rates[up ? 1 : 0] = rise / (up ? 1 - fraction_of(candidate.value) : fraction_of(candidate.value));
      score *= rise;
    }
    Rates& known = rates_.try_emplace(kind_of(candidate.choice), rates).first->second;
    known = {0.7 * known[0] + 0.3 * rates[0], 0.7 * known[1] + 0.3 * rates[1]};
    if (score > best_score) std::tie(best_score, best) = std::pair(score, &candidate);
  }
  return *best;
}

/// Returns the most fractional of the edges that no plan drives twice, once the numbers of routes are whole.
const Brancher::Candidate* Brancher::edge_for_one_day(std::span<const Candidate> candidates) const {
  const Instance& instance = context_.instance;
  const Candidate* best = nullptr;
  for (const Candidate& candidate : candidates) {
    const Choice& choice = candidate.choice;
    if (choice.level < Level::visit) return nullptr;
    if (choice.level != Level::edge || choice.other == instance.depot() || candidate.value > 1) continue;
    if (!instance.client(choice.one).is_single && !instance.client(choice.other).is_single) continue;
    if (best == nullptr || std::abs(candidate.value - 0.5) < std::abs(best->value - 0.5)) best = &candidate;
  }
  return best;
}

/// The first child is without the edge. Each other one drives it on one day, with one kind of vehicle.
std::vector<Node> Brancher::children_by_day(const Node& node, const Choice& edge) const {
  const Instance& instance = context_.instance;
  const auto may_visit = [&](int customer, Day day) {
    for (int part = instance.first_part(customer, day); part < instance.first_part(customer, day + 1); ++part) {
      if (node.domain.is_open(part)) return true;
    }
    return false;
  };
  std::vector<Choice> uses;
  for (Day day = 0; day < instance.days(); ++day) {
    if (!may_visit(edge.one, day) || !may_visit(edge.other, day)) continue;
    for (int group = 0; group < std::ssize(instance.groups()); ++group) {
      if (node.domain.has_arc(day, group, edge.one, edge.other) ||
          node.domain.has_arc(day, group, edge.other, edge.one))
        uses.push_back({Level::edge, day, group, edge.one, edge.other});
    }
  }
  std::vector<Node> children{node};
  ++children.front().depth;
  for (const Choice& use : uses) children.push_back(child(node, {use, 0.5}, true));
  for (std::size_t index = 0; index < children.size(); ++index) {
    for (const Choice& use : uses) {
      if (index > 0 && use == uses[index - 1]) continue;
      remove_edge(instance, {use.day, use.group, use.one, use.other}, children[index].domain);
    }
  }
  return children;
}

std::vector<Node> Brancher::split(const Node& node, Master& master) {
  std::vector<Candidate> candidates = list_candidates(master);
  if (candidates.empty()) return {};
  if (context_.options.switches.branching == Branching::by_day) {
    if (const Candidate* edge = edge_for_one_day(candidates)) return children_by_day(node, edge->choice);
  }
  for (Candidate& candidate : candidates) candidate.promise = promise(candidate);
  std::ranges::stable_sort(candidates, std::greater{}, &Candidate::promise);
  const Candidate* chosen =
      &*std::ranges::min_element(candidates, {}, [](const Candidate& candidate) { return candidate.choice.level; });
  if (context_.options.switches.strong_branching) {
    const auto probes = std::max<std::size_t>(fewest_probes, most_probes / (1 + node.depth / 2));
    chosen = &strongest(node, master, std::span(candidates).first(std::min(probes, candidates.size())));
  }
  return {child(node, *chosen, false), child(node, *chosen, true)};
}

}  // namespace rondo::exact
