// The cheapest pattern that a gap rule allows, as a shortest path over (visit number, day).
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "model/visits.hpp"

namespace rondo {

/// Keeps its tables between calls, so that repeated use allocates nothing.
class GapPath {
 public:
  /// The price of a visit on a day that carries `span` times the demand; infinity forbids it.
  using Price = std::function<double(Day day, int span)>;

  /// The price of a gap from one day to another that is longer than the rule allows.
  using Lateness = std::function<double(Day from, Day to)>;

  enum class Effort : std::uint8_t { limited, exhaustive };

  explicit GapPath(const Horizon& horizon, Effort effort = Effort::limited)
      : horizon_(horizon), is_exhaustive_(effort == Effort::exhaustive) {}

  /// Returns the price of the pattern that it leaves in `pattern()`, or infinity if there is none.
  ///
  /// A repeating plan needs one path for each first day. They are tried from `rotation` on, and on long
  /// horizons a limited effort skips the rest once a pattern is known. So a pattern is found whenever one exists,
  /// and a caller who varies `rotation` sees them all.
  double cheapest(const GapRule& rule, LoadBasis basis, const Price& price, unsigned rotation = 0) {
    return cheapest(Visits{rule}, basis, price, nullptr, rotation);
  }
  /// The same for a gap rule with a past, or an ongoing one. Without a price for lateness, no gap is late. The pattern
  /// is never empty.
  double cheapest(const Visits& visits, LoadBasis basis, const Price& price, const Lateness& lateness,
                  unsigned rotation = 0);
  /// From now on, a pattern also pays so much for each day before its first visit.
  void set_delay_cost(double cost) { delay_cost_ = cost; }
  const Pattern& pattern() const { return pattern_; }

 private:
  struct Label {
    double cost;
    Day previous;
  };

  Label& label(int visit, Day day) { return labels_[static_cast<std::size_t>(visit) * horizon_.days + day]; }
  double step(Day from, Day to, int gap) const;
  double late(Day from, Day to) const;
  double opening(Day first) const;
  double closing(Day first, Day last) const;
  void walk_on();
  void walk(Day earliest_first, Day latest_first);
  void extend_by_day(int visit, Day from, Day to);
  void extend_by_gap(int visit, Day from, Day to);
  void trace(int visit, Day last);

  Horizon horizon_;
  bool is_exhaustive_;
  GapRule rule_;
  const Visits* visits_ = nullptr;
  LoadEnds ends_{horizon_};
  const Lateness* lateness_ = nullptr;
  int max_gap_ = 0;
  LoadBasis basis_ = LoadBasis::per_visit;
  const Price* price_ = nullptr;
  bool wraps_ = false;
  double delay_cost_ = 0;

  std::vector<double> day_prices_;
  std::vector<Label> labels_;
  std::vector<Day> queue_;
  Pattern pattern_;
  double best_ = 0;
  std::int64_t effort_ = 0;
};

}  // namespace rondo
