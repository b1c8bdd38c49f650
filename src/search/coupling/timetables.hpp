// Time spread and time band: every route has a timetable, chosen to suit the others'.
#pragma once

#include <span>
#include <vector>

#include "search/coupling/timetabler.hpp"

namespace rondo::search {

class Timetables {
 public:
  Timetables(const Instance& instance, std::uint64_t seed) : starts_(instance), timetabler_(instance), random_(seed) {}

  const Starts& starts() const { return starts_; }
  const Timetable& of(RouteId id) const { return timetables_[id]; }
  double delay_cost() const { return delay_cost_; }
  /// How the price would change with this stop before the one at `position`.
  double price_with(RouteId id, const Route& route, const Stop& stop, int position, double minute_weight) const;

  void leave(int customer, Day day) { starts_.remove(customer, day); }
  void withdraw(const Route& route);
  /// Gives a withdrawn route the `wanted` times if it can keep them, and otherwise its best.
  void enter(RouteId id, const Route& route, std::span<const double> wanted);
  /// Times a route anew, to make way for another.
  void yield(RouteId id, const Route& route);
  void commit();
  void rollback();

 private:
  void set(RouteId id, const Route& route, const Timetable& timetable);

  Starts starts_;
  mutable Timetabler timetabler_;
  mutable Random random_;
  std::vector<Timetable> timetables_;
  double delay_cost_ = 0;
  double committed_delay_cost_ = 0;
  /// Entries past `backed_up_` are kept for their memory.
  std::vector<std::pair<RouteId, Timetable>> backups_;
  std::size_t backed_up_ = 0;
};

}  // namespace rondo::search
