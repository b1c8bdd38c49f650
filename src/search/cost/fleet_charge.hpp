// What vehicles cost for being used at all.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/horizon.hpp"

namespace rondo::search {

/// A group needs as many vehicles as it has routes on its busiest day.
class FleetCharge {
 public:
  FleetCharge() = default;
  /// With a charge for a vehicle of each group.
  FleetCharge(std::vector<double> charges, int days)
      : days_(days), charges_(std::move(charges)), routes_(charges_.size() * days), peaks_(charges_.size()) {}

  bool applies() const { return !charges_.empty(); }
  double cost() const { return cost_; }
  double price_of_route(Day day, int group) const {
    return applies() && routes_[group * days_ + day] == peaks_[group] ? charges_[group] : 0;
  }

  void add(Day day, int group, int routes) {
    if (!applies() || routes == 0) return;
    routes_[group * days_ + day] += routes;
    const int peak = std::ranges::max(std::span(routes_).subspan(group * days_, days_));
    if (peak == peaks_[group]) return;
    peaks_[group] = peak;
    // Summed anew, so that equal fleets have exactly equal costs.
    cost_ = 0;
    for (std::size_t index = 0; index < peaks_.size(); ++index) cost_ += charges_[index] * peaks_[index];
  }

 private:
  std::size_t days_ = 0;
  std::vector<double> charges_;
  /// By group, then by day.
  std::vector<int> routes_;
  std::vector<int> peaks_;
  double cost_ = 0;
};

}  // namespace rondo::search
