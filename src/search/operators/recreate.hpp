// Puts customers back one by one, each on its cheapest allowed days.
#pragma once

#include <cstdint>
#include <vector>

#include "routing/gap_path.hpp"
#include "search/operators/drivers.hpp"
#include "search/operators/inserter.hpp"
#include "search/operators/splitter.hpp"
#include "search/solution/removed_visit.hpp"

namespace rondo::search {

enum class Order : std::uint8_t { random, largest, farthest, nearest, narrowest, most_visits };
inline constexpr int order_count = 6;

/// A push away from the greedy choice, for changes that only pay once several customers follow.
struct Nudge {
  /// So many customers, first in the order, take a pattern with this day if they can...
  int customers = 0;
  Day toward = any_day;
  /// ...or without this one.
  Day away = any_day;
  /// The first visit that can opens a route in this group, or the first same-driver customer takes this driver.
  int group = any_group;
  /// Optional customers are served even at a loss.
  bool serve_all = false;
};

class Recreate {
 public:
  Recreate(const Instance& instance, Solution& solution, const Weights& weights, Random& random);

  void sort(std::vector<RemovedVisit>& removals, Order order);
  /// Returns the price of the insertions and absences, or infinity as soon as it is sure to exceed `budget`.
  double run(std::span<const RemovedVisit> removals, Nudge nudge, double budget);

  std::int64_t work() const { return inserter_.work(); }

 private:
  struct KnownQuote {
    std::uint64_t round = 0;
    Placement placement;
  };

  double restore_visit(const RemovedVisit& removal, Nudge& nudge, double bound);
  double serve(const RemovedVisit& removal, Nudge& nudge, double bound);
  double hope() const { return solution_.traits().mends_by_insertion ? solution_.mendable(weights_) : 0; }
  void choose_driver(const Client& client, int previous, const Nudge& push, Nudge& nudge);
  void choose_days(const Client& client, int group, const Nudge& nudge);
  Placement cheapest(int group, int customer, Day day, int span, double bound) {
    return group == any_group ? inserter_.cheapest(customer, day, span, bound)
                              : inserter_.cheapest_by(group, customer, day, span, bound);
  }
  void choose_listed(const Client& client, const Nudge& nudge);
  void choose_by_gaps(const Client& client, const Nudge& nudge);
  void gather_addresses(std::vector<RemovedVisit>& removals) const;
  std::size_t first_to_try(std::span<const Pattern> patterns);
  const Placement& quote(Day day, int span);
  double place(Placement placement, Nudge& nudge);

  const Instance& instance_;
  Solution& solution_;
  const Weights& weights_;
  Random& random_;
  Inserter inserter_;
  Drivers drivers_;
  Splitter splitter_;
  GapPath gap_path_;
  DaySet ruined_days_;

  // About the customer being served: each day and load is priced once.
  int customer_ = 0;
  int group_ = any_group;
  double bound_ = 0;
  std::uint64_t round_ = 0;
  std::vector<KnownQuote> quotes_;
  const Pattern* chosen_ = nullptr;
  /// The best choice so far, over all drivers.
  std::vector<Placement> placements_;
};

}  // namespace rondo::search
