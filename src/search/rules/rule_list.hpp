// Applies a list of route rules at once. The list is fixed when the code is compiled, so it costs no calls.
#pragma once

#include <algorithm>
#include <array>
#include <tuple>
#include <type_traits>

#include "search/rules/route_rule.hpp"

namespace rondo::search {

template <class... Rule>
class RuleList {
 public:
  /// Only the rules that can be broken have a value. They come first in the list.
  static constexpr int count = (0 + ... + (Breakable<Rule> ? 1 : 0));
  using Values = std::array<double, count>;
  using Segments = std::tuple<typename Rule::Segment...>;
  struct Totals : Rule::Totals... {};

  template <class Wanted>
  static constexpr int index = [] {
    constexpr std::array matches{std::is_same_v<Wanted, Rule>...};
    return static_cast<int>(std::find(matches.begin(), matches.end(), true) - matches.begin());
  }();

  /// What one route keeps for all rules.
  class Summaries {
   public:
    template <class Wanted>
    const typename Wanted::Summary& of() const {
      return std::get<index<Wanted>>(summaries_);
    }

    void keep(int heads, int tails) { (std::get<index<Rule>>(summaries_).keep(heads, tails), ...); }

    Totals refresh(const RuleList& rules, const RouteView& route) {
      return {(rules.get<Rule>().applies() ? std::get<index<Rule>>(summaries_).refresh(rules.get<Rule>(), route)
                                           : typename Rule::Totals{})...};
    }

    /// Gives the totals once a stop is inserted.
    Totals with(const RuleList& rules, const RouteView& route, const Totals& before, const Insertion& gap,
                const Stop& stop) const {
      return {with_stop<Rule>(rules.get<Rule>(), route, before, gap, stop)...};
    }

    /// Gives the totals once two stops are inserted, of which the second knows its leg from the first.
    Totals with(const RuleList& rules, const RouteView& route, const Totals& before, const Insertion& gap,
                const Stop& first, const Stop& second) const {
      return {of<Rule>().with(rules.get<Rule>(), route, static_cast<const typename Rule::Totals&>(before), gap,
                              extend(rules.get<Rule>(), rules.get<Rule>().of(first, route.day), second, route.day))...};
    }

    /// Gives the totals once the gap's leg is replaced by its two new ones, with no stop between them.
    Totals with(const RuleList& rules, const RouteView& route, const Totals& before, const Insertion& gap) const {
      return {(rules.get<Rule>().applies()
                   ? of<Rule>().with(rules.get<Rule>(), route, static_cast<const typename Rule::Totals&>(before), gap,
                                     typename Rule::Segment{})
                   : static_cast<const typename Rule::Totals&>(before))...};
    }

   private:
    /// A summary may take the stop itself, where that is faster than making its segment.
    template <class One>
    typename One::Totals with_stop(const One& rule, const RouteView& route, const typename One::Totals& before,
                                   const Insertion& gap, const Stop& stop) const {
      if (!rule.applies()) return before;
      if constexpr (requires { of<One>().with(rule, route, before, gap, stop); }) {
        return of<One>().with(rule, route, before, gap, stop);
      } else {
        return of<One>().with(rule, route, before, gap, rule.of(stop, route.day));
      }
    }

    std::tuple<typename Rule::Summary...> summaries_;
  };

  RuleList(const RuleInput& input, int vehicle) : rules_(Rule(input, vehicle)...) {}

  static Traits traits(const RuleInput& input) { return (Rule::traits(input) & ...); }
  static Values first_weights(const Scales& scales) {
    return values([&]<class One>() { return One::first_weight(scales); });
  }
  static Values least_weights(const Scales& scales) {
    return values([&]<class One>() { return One::least_weight(scales); });
  }

  template <class Wanted>
  const Wanted& get() const {
    return std::get<Wanted>(rules_);
  }

  double cost(const Totals& totals, const Shift& shift) const {
    return (shift.per_day + ... + get<Rule>().cost(totals, shift));
  }
  Values excess(const Totals& totals, const Shift& shift) const {
    return values([&]<class One>() { return get<One>().excess(totals, shift); });
  }

  /// Merges a run of stops, which is not empty.
  Segments fold(std::span<const Stop> stops, Day day) const {
    Segments run{get<Rule>().of(stops.front(), day)...};
    for (const Stop& stop : stops.subspan(1)) run = {extend(get<Rule>(), std::get<index<Rule>>(run), stop, day)...};
    return run;
  }

 private:
  template <class ValueOf>
  static Values values(ValueOf value_of) {
    Values all;
    const auto fill = [&]<class One>() {
      if constexpr (Breakable<One>) std::get<index<One>>(all) = value_of.template operator()<One>();
    };
    (fill.template operator()<Rule>(), ...);
    return all;
  }

  template <class One>
  static typename One::Segment extend(const One& rule, const typename One::Segment& run, const Stop& stop, Day day) {
    return rule.merge(run, stop.hop, rule.of(stop, day));
  }

  std::tuple<Rule...> rules_;
};

}  // namespace rondo::search
