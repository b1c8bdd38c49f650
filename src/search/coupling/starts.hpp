// When each customer's visits start, and by how much they miss its time spread and its time band.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "search/route/route.hpp"

namespace rondo::search {

struct Start {
  Start(Day day, double time, RouteId route = no_route) : time(time), day(day), route(route) {}

  double time;
  Day day;
  RouteId route;
};

/// Only customers that have either rule are kept. Each one's starts are sorted by their time, so a question looks only
/// at those that clash, however many visits the customer has.
class Starts {
 public:
  /// Visits that are settled have a start, but no route.
  explicit Starts(const Instance& instance);

  std::span<const Start> of(int customer) const { return diaries_[customer].starts; }
  /// Gives the starts from this time on.
  std::span<const Start> from(int customer, double time) const {
    const std::span all = of(customer);
    return {std::ranges::lower_bound(all, time, {}, &Start::time), all.end()};
  }
  double spread(int customer) const { return diaries_[customer].spread; }
  double band(int customer) const { return diaries_[customer].band; }
  /// Gives null if it has no start on that day.
  const Start* on(int customer, Day day) const {
    const auto found = std::ranges::find(of(customer), day, &Start::day);
    return found == of(customer).end() ? nullptr : &*found;
  }
  /// The pairs of visits that clash, and by how many minutes in all.
  int clashes() const { return tally_.pairs; }
  double minutes() const { return tally_.minutes; }
  /// It grows with each change.
  std::uint64_t version() const { return version_; }

  /// Gives the first and the last time on this day that are within the band of the customer's other visits.
  std::pair<double, double> band_on(int customer, Day day) const {
    std::span others = of(customer);
    if (!others.empty() && others.front().day == day) others = others.subspan(1);
    if (others.empty()) return {-infinity, infinity};
    const Start& last = others[others.size() - (others.back().day == day ? 2 : 1)];
    return {last.time - band(customer), others.front().time + band(customer)};
  }
  /// Gives the nearest time in a direction, 1 or -1, that keeps the spread and does not fall short of the band.
  double free_time(int customer, Start start, int direction) const;
  /// Calls `use` with each of the customer's visits on other days that clashes with this one, and with the minutes.
  template <class Use>
  void for_each_clash(int customer, Start start, Use use) const {
    const auto tell = [&](const Start& other, double minutes) {
      if (minutes > 0 && other.day != start.day) use(other, minutes);
      return minutes > 0;
    };
    const auto& [all, spread, band] = diaries_[customer];
    for (auto other = all.begin(); other != all.end() && tell(*other, beyond(start.time - other->time, band));) ++other;
    for (auto other = all.rbegin(); other != all.rend() && tell(*other, beyond(other->time - start.time, band));)
      ++other;
    if (spread == 0) return;
    for (const Start& other : from(customer, start.time - spread)) {
      if (other.time >= start.time + spread) break;
      tell(other, beyond(spread, std::abs(start.time - other.time)));
    }
  }
  /// Gives the sum of those minutes.
  double clash_at(int customer, Start start) const {
    double sum = 0;
    for_each_clash(customer, start, [&](const Start& /*other*/, double minutes) { sum += minutes; });
    return sum;
  }
  /// A customer whose visits clash. There is one.
  int culprit() const;

  /// The customer has no start on that day yet.
  void add(int customer, Start start);
  void remove(int customer, Day day);
  void commit();
  void rollback();

 private:
  struct Diary {
    std::vector<Start> starts;
    double spread = 0;
    double band = infinity;
  };
  struct Tally {
    int pairs = 0;
    double minutes = 0;
  };
  struct Undo {
    int customer = 0;
    Start start;
    bool added = false;
  };

  void count(int customer, Start start, int sign);
  void insert(int customer, Start start);
  void erase(int customer, const Start* start);

  const Instance* instance_;
  std::vector<Diary> diaries_;
  std::uint64_t version_ = 0;
  Tally tally_;
  Tally committed_;
  std::vector<Undo> journal_;
};

}  // namespace rondo::search
