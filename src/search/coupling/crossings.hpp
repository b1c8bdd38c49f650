// On a day, no two legs between customers cross.
#pragma once

#include <vector>

#include "search/coupling/inter_route_rule.hpp"
#include "search/simd/boxes.hpp"

namespace rondo::search {

/// Keeps every leg, by the visit that it leads to, and the number of pairs that cross. Only legs whose bounding boxes
/// meet are tested.
class Crossings : public InterRouteRule {
 public:
  static constexpr Traits traits = looks_at_stops;
  static bool applies(const Instance& instance) { return instance.problem().rules().no_crossings; }

  explicit Crossings(const Instance& instance);

  Tally tally() const override { return {0, static_cast<double>(count_), count_}; }
  double first_weight(const Scales& scales) const override { return first_legs * scales.leg_cost; }
  double least_weight(const Scales& scales) const override { return least_legs * scales.leg_cost; }
  int culprit() const override;
  double price_with(const Quote& quote, double weight) const override { return weight * change_with(quote); }

  void leave(int customer, Day day) override { connect(day, nobody, customer); }
  /// Takes over those of the route's legs that have changed.
  void enter(RouteId id, const Route& route, const StoredRoute* stored) override;
  void commit() override;
  void rollback() override;

 private:
  /// A crossing is first priced at so many typical legs, and never at fewer than so many.
  static constexpr double first_legs = 10;
  static constexpr double least_legs = 2;

  static constexpr int nobody = -1;

  struct Line {
    Point from;
    Point to;
    int customer = nobody;
  };
  struct DayLegs {
    std::vector<BoxBlock> boxes;
    std::vector<Line> lines;
    int count = 0;
  };
  /// For a customer on a day: who comes before it, and where that leg is kept.
  struct Link {
    int from = nobody;
    int index = 0;
  };
  struct Undo {
    Day day = 0;
    int from = nobody;
    int to = 0;
    int change = 0;
  };

  int change_with(const Quote& quote) const;
  Link& link(Day day, int customer) { return links_[day * points_.size() + customer]; }
  std::span<const std::int32_t> near(Day day, std::initializer_list<Point> points) const;
  int crossed_by(Day day, Point from, Point to) const;
  void connect(Day day, int from, int to);
  void keep(Day day, int from, int to);

  std::vector<Point> points_;
  std::vector<DayLegs> days_;
  std::vector<Link> links_;
  std::vector<Undo> journal_;
  int count_ = 0;
  mutable std::vector<std::int32_t> found_;
};

}  // namespace rondo::search
