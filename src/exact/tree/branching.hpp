// Splits a node: by the number of routes in all or on a day, by a customer's day or driver, or by an edge on a day.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "exact/tree/relaxation.hpp"

namespace rondo::exact {

/// Without strong branching, those five levels are tried in that order. With it, candidates of these and two more
/// levels are probed, first those that have paid before.
class Brancher {
 public:
  explicit Brancher(const Context& context) : context_(context) {}

  /// The master is solved and not aggregated. There are no children if all those sums are whole numbers.
  std::vector<Node> split(const Node& node, Master& master);

 private:
  /// The last two are sums over all days. Unlike a choice of one day, they cannot be dodged by moving routes to
  /// another.
  enum class Level : std::uint8_t { routes, day_routes, visit, driver, edge, all_visits, all_edges };
  struct Choice {
    Level level = Level::routes;
    Day day = any;
    int group = any;
    int one = 0;
    int other = 0;
    auto operator<=>(const Choice&) const = default;
  };
  struct Candidate {
    Choice choice;
    double value = 0;
    double promise = 0;
  };
  /// For going down and up: the rise of the cost for each unit of change, in a moving mean.
  using Rates = std::array<double, 2>;

  std::vector<Candidate> list_candidates(const Master& master) const;
  void choose_driver(const Choice& choice, bool up, Node& child) const;
  static Choice kind_of(Choice choice);
  double promise(const Candidate& candidate) const;
  Node child(const Node& node, const Candidate& candidate, bool up) const;
  const Candidate* edge_for_one_day(std::span<const Candidate> candidates) const;
  std::vector<Node> children_by_day(const Node& node, const Choice& edge) const;
  const Candidate& strongest(const Node& node, Master& master, std::span<const Candidate> candidates);

  const Context& context_;
  std::map<Choice, Rates> rates_;
};

}  // namespace rondo::exact
