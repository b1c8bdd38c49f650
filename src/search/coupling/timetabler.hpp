// Chooses one route's departure and starts so that they clash least with the same customers' visits on other days.
#pragma once

#include <span>
#include <vector>

#include "base/random.hpp"
#include "search/coupling/starts.hpp"
#include "search/route/route.hpp"

namespace rondo::search {

struct Timetable {
  /// The departure, then each stop's start.
  std::vector<double> times;
  /// The break is taken before the stop at this position, if at all.
  std::optional<int> break_gap;
  /// The minutes that it waits longer than the route's own windows demand, and their cost.
  double delay = 0;
  double delay_cost = 0;
  /// In minutes, when it was made.
  double clash = 0;
};

/// First the whole route is shifted, which is all that is possible without waiting. If that leaves a clash, and waiting
/// is allowed, single stops are delayed. If a clash is still left, the same is tried with the break elsewhere.
class Timetabler {
 public:
  explicit Timetabler(const Instance& instance) : instance_(&instance) {}

  /// The route for the calls that follow, perhaps with one more stop before the one at `position`.
  void look_at(const Route& route, const Stop* added = nullptr, int position = 0);

  /// Of equally good timetables it takes the one that leaves the most room for others. With a spread, that is a random
  /// end of a free range.
  const Timetable& best(const Starts& starts, Random& random, bool moves_break = true);
  /// The same, where only its price matters. It may give null if the clash is likely to be more than so many minutes.
  const Timetable* cheapest(const Starts& starts, Random& random, bool moves_break, double most_clash);
  /// Waits until no visit is too early for its band, even if it is then too late for another visit, which can follow
  /// suit.
  const Timetable& yielding(const Starts& starts, Random& random);
  /// These times, if the route can keep them.
  const Timetable* given(std::span<const double> times);

 private:
  /// A stop, one of the two moments that bound a break, or the return.
  struct Call {
    double drive = 0;
    DurationSegment service;
    int customer = -1;
    /// Of the timetable being made.
    double start = 0;
  };
  /// Where the clash, as a function of the departure, changes its slope.
  struct Kink {
    double departure = 0;
    int slope = 0;
  };

  struct Departures {
    double first = 0;
    double last = 0;
  };

  bool may_wait() const { return !shift_->no_waiting && !instance_->is_zoned(); }
  void place_break(BreakWay way, int gap);
  template <class Try>
  bool try_other_breaks(Try attempt);
  void fit(const Starts& starts, Random& random);
  bool keeps(std::span<const double> times);
  void leave_first();
  void shift_whole(const Starts& starts, Random& random);
  Departures promising_departures(const Starts& starts) const;
  double find_kinks(const Starts& starts, Departures range);
  double lateness(const Starts& starts, std::span<const Call> calls, double departure) const;
  bool delay_stops(const Starts& starts, double departure, Timetable& timetable);
  double free_time(const Starts& starts, int customer, double time, int direction) const;
  void write(const Starts* starts, double departure, double duration, Timetable& timetable) const;

  const Instance* instance_;
  const Shift* shift_ = nullptr;
  Day day_ = 0;
  /// The route's own timing and its calls without the break.
  RouteTiming usual_;
  std::vector<Call> plain_calls_;
  /// These follow from the way in which the break is treated for now.
  DurationSegment whole_;
  std::optional<int> break_gap_;
  double first_departure_ = 0;
  std::vector<Call> calls_;
  std::vector<Kink> kinks_;
  Timetable best_;
  Timetable other_;
  Timetable kept_;
  /// It stands for any timetable that has no clash and costs nothing.
  Timetable flawless_;
};

}  // namespace rondo::search
