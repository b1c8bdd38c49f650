// Adaptive choice among operators: each is drawn in proportion to what it has lately gained for its work.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/random.hpp"

namespace rondo::search {

class Roulette {
 public:
  /// An option whose prior is 0 is never drawn.
  explicit Roulette(std::span<const double> priors) {
    for (const double prior : priors) options_.push_back({.prior = prior, .weight = prior});
    for (const double prior : priors) total_ += prior;
  }

  int draw(Random& random) const {
    double left = random.unit() * total_;
    int drawn = 0;
    for (int index = 0; index < std::ssize(options_) && left >= 0; ++index) {
      if (options_[index].weight > 0) drawn = index;
      left -= options_[index].weight;
    }
    return drawn;
  }

  void record(int option, double gain, double work) {
    options_[option].gain += gain;
    options_[option].work += work;
  }

  /// Reweighs the options, and lets the past fade.
  void adapt() {
    double gain = 0;
    double work = 0;
    for (const Option& option : options_) {
      gain += option.gain;
      work += option.work;
    }
    if (gain <= 0) return;
    total_ = 0;
    for (Option& option : options_) {
      // Little evidence counts as average, and the clamp keeps every option in play.
      const double doubt = doubt_share * work;
      const double merit = (option.gain * work / gain + doubt) / (option.work + doubt);
      option.weight = option.prior * std::clamp(merit, least_merit, most_merit);
      total_ += option.weight;
      option.gain *= memory;
      option.work *= memory;
    }
  }

 private:
  /// Each option is credited with this share of all work, at the average gain.
  static constexpr double doubt_share = 0.005;
  /// A weight stays between these multiples of its prior.
  static constexpr double least_merit = 0.1;
  static constexpr double most_merit = 4;
  /// So much of the record outlasts an adaptation.
  static constexpr double memory = 0.9;

  struct Option {
    double prior = 1;
    double weight = 1;
    double gain = 0;
    double work = 0;
  };

  std::vector<Option> options_;
  double total_ = 0;
};

}  // namespace rondo::search
