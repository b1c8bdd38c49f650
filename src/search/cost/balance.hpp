// Even working hours: a price on each vehicle and each day that works more than its share.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/workload.hpp"

namespace rondo::search {

/// The price grows with the square of the excess. Falling short costs nothing, so a detour never pays just to fill a
/// day.
class Unevenness {
 public:
  Unevenness() = default;
  /// With a weight on vehicles, each is a group of its own. `minute` is the cost of a minute's driving.
  Unevenness(const Workload& shares, Balance weights, double minute) : days_(shares.by_day.size()) {
    const auto open = [&](std::span<const double> list, double weight) {
      // The slope is `weight` minutes where the work is this part above the share.
      constexpr double usual_excess = 0.1;
      for (const double share : list)
        accounts_.push_back({-share, weight * minute / (2 * usual_excess * std::max(share, 1e-9))});
    };
    open(shares.by_day, weights.days);
    open(weights.vehicles > 0 ? shares.by_vehicle : std::vector{0.0}, weights.vehicles);
  }

  bool applies() const { return !accounts_.empty(); }
  double cost() const { return cost_; }

  double price_of(Day day, int group, double minutes) const {
    if (!applies()) return 0;
    return accounts_[day].price_of(minutes) + accounts_[of_group(group)].price_of(minutes);
  }
  /// The price of the next minute. Later ones are dearer.
  double rate(Day day, int group) const {
    return applies() ? accounts_[day].rate() + accounts_[of_group(group)].rate() : 0;
  }

  void add(Day day, int group, double minutes) {
    if (!applies()) return;
    cost_ += price_of(day, group, minutes);
    accounts_[day].excess += minutes;
    accounts_[of_group(group)].excess += minutes;
  }

 private:
  struct Account {
    double excess = 0;
    double weight = 0;

    double price_at(double minutes) const { return minutes > 0 ? weight * minutes * minutes : 0; }
    double price_of(double minutes) const { return price_at(excess + minutes) - price_at(excess); }
    double rate() const { return 2 * weight * std::max(excess, 0.0); }
  };

  std::size_t of_group(int group) const { return std::min(days_ + group, accounts_.size() - 1); }

  std::size_t days_ = 0;
  /// The days', then the vehicles'.
  std::vector<Account> accounts_;
  double cost_ = 0;
};

}  // namespace rondo::search
