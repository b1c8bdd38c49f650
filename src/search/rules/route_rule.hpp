// What a rule of one route is made of. docs/adding-a-rule.md follows an example.
//
// A rule describes a run of stops by its `Segment`: `of` gives that of one stop, and `merge` that of two runs with the
// leg between them. A route keeps the rule's `Summary`, which yields its `Totals`, also for an insertion that is only
// being priced. `cost` and `excess` judge the totals. There is one object of a rule for each vehicle's shift.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/problem.hpp"
#include "routing/reference_plan.hpp"
#include "search/cost/shift.hpp"
#include "search/cost/stop.hpp"
#include "search/cost/traits.hpp"

namespace rondo::search {

struct Wish;

/// What rules are set up from.
struct RuleInput {
  const Problem& problem;
  const ReferencePlan* reference = nullptr;
  /// Whether clock times matter. If not, a route's duration is a plain sum.
  bool has_windows = false;
  /// The load units that can bind, and for each, one over a typical visit's load.
  std::span<const int> load_units;
  std::span<const double> load_scales;
  /// Whether anything is picked up in one of these units.
  bool collects = false;
  /// These are by customer. There are none if nobody has a wish.
  std::span<const Wish> wishes;
};

/// A route as a rule sees it.
struct RouteView {
  const Shift& shift;
  Day day;
  /// The first and the last are the depots.
  std::span<const Stop> stops;
};

/// A rule that can be broken has an `excess`. The price of a unit of that starts at its `first_weight`, and never falls
/// below its `least_weight`.
template <class Rule>
concept Breakable = requires(const Scales& scales) { Rule::first_weight(scales); };

/// The parts that a rule may leave out.
struct RouteRule {
  static Traits traits(const RuleInput& /*input*/) { return {}; }
  /// A route spends no time on a rule that does not apply to it.
  static bool applies() { return true; }
  static double cost(const auto& /*totals*/, const Shift& /*shift*/) { return 0; }
};

template <class Rule>
const typename Rule::Segment& folded_segment(const FoldedRun& run);

template <class Rule>
typename Rule::Segment segment_of(const Rule& rule, const Stop& stop, Day day) {
  return stop.folded != nullptr ? folded_segment<Rule>(*stop.folded) : rule.of(stop, day);
}

/// The summary for a segment that is a number, and merges by adding. The rule's totals are that one number.
template <class Rule>
struct Sum {
  static void keep(int /*heads*/, int /*tails*/) {}

  static auto refresh(const Rule& rule, const RouteView& route) {
    double sum = 0;
    for (const Stop& stop : route.stops.subspan(1, route.stops.size() - 2))
      sum = rule.merge(sum, stop.hop, segment_of(rule, stop, route.day));
    return typename Rule::Totals{rule.merge(sum, route.stops.back().hop, 0)};
  }

  template <class Totals>
  static Totals with(const Rule& rule, const RouteView& /*route*/, const Totals& before, const Insertion& gap,
                     double added) {
    const auto [sum] = before;
    return {rule.merge(rule.merge(sum - rule.merge(0, gap.replaced, 0), gap.in, added), gap.out, 0)};
  }
};

/// The summary for a segment that depends on the order of the stops, and in which `of` also describes a depot. The
/// rule's totals are the segment of the whole route.
template <class Rule, class Segment>
class Prefixes {
 public:
  /// The stops before and after a gap. The gaps are numbered from 0, as positions are.
  const Segment& head(int gap) const { return heads_[gap]; }
  const Segment& tail(int gap) const { return tails_[tails_.size() - 1 - gap]; }

  /// An edit has left so many stops as they were at the route's start and at its end, counting the depots.
  void keep(int heads, int tails) {
    fresh_heads_ = std::min(fresh_heads_, heads);
    fresh_tails_ = std::min(fresh_tails_, tails);
  }

  Segment refresh(const Rule& rule, const RouteView& route) {
    const std::span stops = route.stops;
    const int gaps = static_cast<int>(stops.size()) - 1;
    heads_.resize(gaps);
    tails_.resize(gaps);
    heads_.front() = rule.of(stops.front(), route.day);
    tails_.front() = rule.of(stops.back(), route.day);
    const int first_head = std::max(fresh_heads_, 1);
    Segment head = heads_[first_head - 1];
    for (int i = first_head; i < gaps; ++i)
      heads_[i] = head = rule.merge(head, stops[i].hop, segment_of(rule, stops[i], route.day));
    const int first_tail = std::max(fresh_tails_, 1);
    Segment tail = tails_[first_tail - 1];
    for (int i = first_tail; i < gaps; ++i)
      tails_[i] = tail = rule.merge(segment_of(rule, stops[gaps - i], route.day), stops[gaps - i + 1].hop, tail);
    fresh_heads_ = fresh_tails_ = gaps;
    return rule.merge(head, stops.back().hop, tails_.front());
  }

  Segment with(const Rule& rule, const RouteView& /*route*/, const Segment& /*before*/, const Insertion& gap,
               const Segment& added) const {
    return rule.merge(rule.merge(head(gap.position), gap.in, added), gap.out, tail(gap.position));
  }

 private:
  /// Each is counted from its own end of the route, so an edit only cuts it short.
  std::vector<Segment> heads_;
  std::vector<Segment> tails_;
  int fresh_heads_ = 0;
  int fresh_tails_ = 0;
};

}  // namespace rondo::search
