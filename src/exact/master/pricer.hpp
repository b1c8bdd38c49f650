// DualCosts all days and groups at given duals: for new routes, for a bound, and to rule arcs and parts out.
#pragma once

#include <optional>
#include <vector>

#include "exact/data/options.hpp"
#include "exact/master/master.hpp"
#include "exact/pricing/labeller.hpp"

namespace rondo::exact {

/// The Lagrangian bound at some duals. It holds whatever they are, and however far the master is from its optimum.
struct Certificate {
  double bound = -infinity;
  Duals duals;
  /// For each network, what its cheapest route adds to the bound, if that is negative.
  std::vector<double> gains;
};

struct Priced {
  std::vector<Variable> routes;
  std::optional<Certificate> certificate;
  /// In the hardest network.
  std::size_t labels = 0;
};

/// It keeps the memory of its labels from one node to the next.
class Pricer {
 public:
  Pricer(const Instance& instance, const Options& options);

  /// Comes first, and again after any change of the domain. All three outlive their use.
  void prepare(const Master& master, const Domain& domain, const Neighbourhoods& neighbourhoods);
  void set_threads(int threads) { labellers_.resize(threads); }

  Priced price(const Duals& duals, Effort effort);
  /// Those with a negative reduced cost.
  std::vector<Variable> price_schedules(const Duals& duals) const;
  /// Removes what no plan below the cutoff can have. Networks that take more labels than this stay as they are.
  void fix(const Certificate& certificate, double cutoff, std::size_t most_labels, Domain& domain);

 private:
  bool can_unify() const;
  DualCosts dual_costs_for(const Network& network, const Duals& duals) const;
  Labeller::Limits limits(std::size_t most_labels = SIZE_MAX) const;
  Found price_one(Labeller& labeller, const Network& network, const Duals& duals, Effort effort) const;
  std::vector<Found> price_all(std::span<const Network> networks, const Duals& duals, Effort effort);
  std::vector<Found> price_in_turn(const Duals& duals, Effort effort);
  Certificate certify(std::span<const Network> networks, std::span<const Found> found, const Duals& duals) const;
  double least_dual_sum(int customer, const Duals& duals) const;
  void fix_parts(const Certificate& certificate, double gap, Domain& domain) const;

  const Instance& instance_;
  const Options& options_;
  const Master* master_ = nullptr;
  const Domain* domain_ = nullptr;
  const Neighbourhoods* neighbourhoods_ = nullptr;
  /// One for each class of days and each group; and, where days are unified, one for each group.
  std::vector<Network> networks_;
  std::vector<Network> unified_;
  std::vector<Labeller> labellers_;
  std::size_t turn_ = 0;
};

}  // namespace rondo::exact
