// Solves a node's linear relaxation by column generation, and tightens it.
#pragma once

#include <functional>

#include "exact/master/pricer.hpp"
#include "exact/tree/node.hpp"
#include "exact/tree/offers.hpp"

namespace rondo::exact {

enum class Verdict : std::uint8_t {
  /// No route is missing, as far as the effort can tell.
  solved,
  /// It has no plan below the cutoff.
  closed,
  /// Out of time or memory.
  stopped
};

/// What the threads of one run share.
struct Context {
  const Instance& instance;
  const Options& options;
  Incumbent& incumbent;

  bool offer(std::vector<RoutePtr> routes) const { return offer_routes(instance, std::move(routes), incumbent); }
  bool offer(std::span<const Use> uses) const { return offer_solution(instance, uses, incumbent); }
};

/// It raises the node's bound, and shrinks its domain.
class Relaxation {
 public:
  Relaxation(const Context& context, const Layout& layout, Pricer& pricer, Node& node);

  Master& master() { return master_; }
  /// Called whenever the node's bound has risen.
  std::function<void()> on_bound;

  /// Generates columns with up to this effort. Only an exact one gives a bound.
  Verdict converge(Effort most);
  /// Also fixes arcs, grows neighbourhoods and adds cuts, for as long as that pays. With more `patience`, smaller gains
  /// do.
  Verdict tighten(double patience);
  /// Makes the solution's cycles impossible, in neighbourhoods of up to this size. Returns whether there were any.
  bool forbid_cycles(int most);
  /// After a change of the node's domain.
  void narrow();

 private:
  void copy_to_other_days(std::vector<Variable>& routes) const;
  bool add_columns(const Duals& duals, Effort& effort, Effort most);
  bool is_settled() const;
  void fix_arcs();
  bool add_cuts();

  const Context& context_;
  const Switches& switches_;
  Pricer& pricer_;
  Node& node_;
  Master master_;
  /// For the present rows.
  Certificate best_;
  Duals centre_;
  /// Of the last exact pricing, and whether it was whole.
  std::size_t labels_ = 0;
  bool is_priced_ = true;
};

}  // namespace rondo::exact
