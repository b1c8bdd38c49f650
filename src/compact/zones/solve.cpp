#include "compact/zones/solve.hpp"

#include <algorithm>
#include <map>

#include "compact/zones/driving.hpp"
#include "lp/mip.hpp"
#include "lp/sum.hpp"
#include "routing/incumbent.hpp"

namespace rondo::compact {
namespace {

using lp::Sum;

/// The first variables say which moves are made. A customer has one start time, whichever vehicle comes.
class ZoneModel {
 public:
  explicit ZoneModel(const MoveNetwork& network) : network_(network) {
    for (const Move& move : network.moves())
      model_.add(lp::Variable{.cost = network.cost(move), .upper = 1, .integer = true});
    add_flows();
    add_loads();
    add_times();
  }

  const lp::Model& model() const { return model_; }

  void forbid(std::span<const Move> moves) {
    const auto kind = [&](const Move& move) {
      return std::tuple(network_.problem().vehicles()[move.vehicle].entry, move.from, move.to, move.station);
    };
    Sum made;
    for_each_move([&](const Move& move, const Sum& is_made) {
      if (std::ranges::find(moves, kind(move), kind) != moves.end()) made += is_made;
    });
    model_.add(lp::at_most(made, static_cast<double>(moves.size()) - 1));
  }

 private:
  template <class Use>
  void for_each_move(const Use& use) const {
    for (int index = 0; const Move& move : network_.moves()) use(move, Sum::of(index++));
  }

  /// A vehicle leaves what it enters, and its depot at most once. Each customer is entered once, or paid for.
  void add_flows() {
    std::map<std::pair<int, int>, Sum> balances;
    std::map<int, Sum> departures;
    std::map<std::pair<int, int>, Sum> edges;
    std::vector<Sum> entries(network_.depot() + 1);
    for_each_move([&](const Move& move, const Sum& is_made) {
      balances[{move.vehicle, move.to}] += is_made;
      balances[{move.vehicle, move.from}] += -1 * is_made;
      entries[move.to] += is_made;
      if (move.from == network_.depot()) departures[move.vehicle] += is_made;
      if (network_.is_customer(move.from) && network_.is_customer(move.to))
        edges[std::minmax(move.from, move.to)] += is_made;
    });
    for (const auto& [where, balance] : balances) model_.add(lp::equal(balance, 0));
    for (const auto& [vehicle, sum] : departures) model_.add(lp::at_most(sum, 1));
    for (const auto& [ends, sum] : edges) model_.add(lp::at_most(sum, 1));
    for (int node = network_.zones(); node < network_.depot(); ++node) {
      const std::optional<Cost>& penalty = network_.node(node).customer->penalty;
      const int left_out =
          model_.add(lp::Variable{.cost = penalty.value_or(Cost(0)).value(), .upper = penalty ? 1.0 : 0.0});
      model_.add(lp::equal(entries[node] + Sum::of(left_out), 1));
    }
  }

  /// A vehicle serves a zone only if it sets out from its supply point, and with no more than it holds.
  void add_loads() {
    std::map<std::pair<int, int>, Sum> trips;
    std::map<std::pair<int, int>, std::map<int, Sum>> visits;
    for_each_move([&](const Move& move, const Sum& is_made) {
      if (!network_.is_customer(move.to)) return;
      const std::pair trip(move.vehicle, network_.node(move.to).zone);
      visits[trip][move.to] += is_made;
      if (!network_.is_customer(move.from)) trips[trip] += is_made;
    });
    for (const auto& [trip, served] : visits) {
      for (const auto& [node, is_served] : served) model_.add(lp::at_most(is_served, trips[trip]));
      const Load& capacity = network_.problem().entry_of(trip.first).capacity;
      for (std::size_t unit = 0; unit < capacity.size(); ++unit) {
        const double room = widened(capacity[unit]) + rule_tolerance;
        Sum share;
        for (const auto& [node, is_served] : served)
          share += network_.node(node).customer->terms.on(0).demand[unit] / room * is_served;
        if (room < infinity) model_.add(lp::at_most(share, trips[trip]));
      }
    }
  }

  /// Times count from the earliest start at their node, which keeps the numbers small.
  void add_times() {
    std::vector<Sum> delays(network_.depot());
    for (int node = network_.zones(); node < network_.depot(); ++node)
      delays[node] = Sum::of(model_.add(lp::Variable{.upper = width(node), .size = width(node)}));
    std::map<std::tuple<int, int, Minutes, Minutes, Minutes>, Sum> alike;
    for_each_move([&](const Move& move, const Sum& is_made) {
      if (move.from == network_.depot() || (!network_.is_customer(move.from) && !network_.is_customer(move.to))) return;
      const Window due = network_.is_customer(move.to) ? Window{} : network_.arrivals(move);
      alike[{move.from, move.to, move.leg.time, due.from, due.to}] += is_made;
    });
    for (const auto& [kind, is_made] : alike) {
      const auto& [from, to, drive, earliest, latest] = kind;
      const Minutes soonest = network_.node(from).starts.from + network_.node(from).service + drive;
      if (network_.is_customer(to)) {
        require_if(is_made, delays[from] - delays[to], width(from), network_.node(to).starts.from - soonest);
      } else {
        require_if(is_made, delays[from], width(from), latest - soonest);
        require_if(is_made, -1 * delays[from], 0, soonest - earliest);
      }
    }
  }

  double width(int node) const {
    return (network_.node(node).starts.to - network_.node(node).starts.from).value() + rule_tolerance;
  }

  /// The sum is never above `most`. If the move is made, it is not above the limit either.
  void require_if(const Sum& is_made, const Sum& sum, double most, Minutes limit) {
    const double excess = most - limit.value() - 2 * rule_tolerance;
    if (excess > 0) model_.add(lp::at_most(sum + excess * is_made, most));
  }

  const MoveNetwork& network_;
  lp::Model model_;
};

}  // namespace

Proof solve_zoned_milp(const Problem& problem, std::span<const Access> access, const ProofOptions& options) {
  const MoveNetwork network(problem, access);
  ZoneModel model(network);
  Incumbent incumbent(options);
  if (network.depot() == network.zones()) incumbent.offer(0, std::vector<PlannedRoute>());
  lp::MipOptions settings{.deadline = options.deadline,
                          .is_delicate = true,
                          .progress = [&](double /*cost*/, double bound) { incumbent.raise(bound); }};
  while (!incumbent.is_settled() && !options.deadline.passed()) {
    settings.cutoff = incumbent.cutoff();
    const lp::MipResult result = lp::solve_mip(model.model(), settings);
    Driven driven;
    if (result.values) {
      std::vector<Move> chosen;
      for (auto value = result.values->begin(); const Move& move : network.moves()) {
        if (*value++ > 0.5) chosen.push_back(move);
      }
      driven = drive(network, chosen);
      if (driven.faults.empty()) incumbent.offer(driven.cost, std::move(driven.routes));
    }
    incumbent.raise(result.bound);
    if (driven.faults.empty()) break;
    for (const std::vector<Move>& fault : driven.faults) model.forbid(fault);
  }
  return std::move(incumbent).proof("the formulation for supply points");
}

}  // namespace rondo::compact
