// When each customer's visits start, and by how much they miss its time spread and its time band.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "search/route/route.hpp"

namespace rondo::search {

struct Start {
  Day day = 0;
  double time = 0;
  RouteId route = no_route;
};

/// In minutes, for two visits.
inline double clash(const Client& client, double one, double other) {
  const double apart = std::abs(one - other);
  return beyond(client.spread, apart) + beyond(apart, client.band);
}

/// Only customers that have either rule are kept.
class Starts {
 public:
  /// Visits that are settled have a start, but no route.
  explicit Starts(const Instance& instance);

  std::span<const Start> of(int customer) const { return starts_[customer]; }
  /// Gives null if it has no start on that day.
  const Start* on(int customer, Day day) const {
    const auto found = std::ranges::find(starts_[customer], day, &Start::day);
    return found == starts_[customer].end() ? nullptr : &*found;
  }
  /// The pairs of visits that clash, and by how many minutes in all.
  int clashes() const { return tally_.pairs; }
  double minutes() const { return tally_.minutes; }
  /// Of a visit at this time with those on the customer's other days.
  double clash_at(int customer, Start start) const;
  /// A customer whose visits clash. There is one.
  int culprit() const;

  /// The customer has no start on that day yet.
  void add(int customer, Start start);
  void remove(int customer, Day day);
  void commit();
  void rollback();

 private:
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
  void erase(int customer, Day day);

  const Instance* instance_;
  std::vector<std::vector<Start>> starts_;
  Tally tally_;
  Tally committed_;
  std::vector<Undo> journal_;
};

}  // namespace rondo::search
