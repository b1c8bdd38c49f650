// On a day, no two legs between customers cross.
#pragma once

#include <vector>

#include "search/route/route.hpp"
#include "search/simd/boxes.hpp"

namespace rondo::search {

/// Keeps every leg, by the visit that it leads to, and the number of pairs that cross. Only legs whose bounding boxes
/// meet are tested.
class Crossings {
 public:
  explicit Crossings(const Instance& instance);

  int count() const { return count_; }
  /// How the count would change with this customer before the stop at `position`.
  int change_with(const Route& route, int customer, int position) const;
  /// A customer at the end of a leg that crosses. There is one.
  int culprit() const;

  void leave(int customer, Day day) { connect(day, nobody, customer); }
  /// Takes over those of the route's legs that have changed.
  void enter(const Route& route);
  void commit();
  void rollback();

 private:
  static constexpr int nobody = -1;

  struct Segment {
    Point from;
    Point to;
    int customer = nobody;
  };
  struct DayLegs {
    std::vector<BoxBlock> boxes;
    std::vector<Segment> segments;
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

  Link& link(Day day, int customer) { return links_[day * points_.size() + customer]; }
  std::span<const std::int32_t> near(Day day, std::initializer_list<Point> points) const;
  int crossed_by(Day day, Point from, Point to) const;
  void connect(Day day, int from, int to);
  void store(Day day, int from, int to);

  std::vector<Point> points_;
  std::vector<DayLegs> days_;
  std::vector<Link> links_;
  std::vector<Undo> journal_;
  int count_ = 0;
  mutable std::vector<std::int32_t> found_;
};

}  // namespace rondo::search
