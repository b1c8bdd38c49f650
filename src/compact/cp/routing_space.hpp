// The constraint model: each visit has a successor, a predecessor, a layer, a start and a load.
//
// It states the paper on time spread's interval model with what Gecode has. A vehicle is no variable of its own, so
// vehicles that are alike add no symmetry.
#pragma once

#include <gecode/int.hh>
#include <optional>

#include "compact/data/route_sequences.hpp"
#include "compact/data/scale.hpp"
#include "routing/incumbent.hpp"

namespace rondo::compact {

class RoutingSpace : public Gecode::Space {
 public:
  /// With a day, only that day's routes are modelled and paid for.
  RoutingSpace(const Instance& instance, const Incumbent& incumbent, std::optional<Day> day = std::nullopt);
  RoutingSpace(RoutingSpace& other);

  Gecode::Space* copy() override { return new RoutingSpace(*this); }
  /// Gecode calls it after each solution.
  void constrain(const Gecode::Space& last) override;

  /// Only plans below the incumbent's cutoff remain.
  void beat_cutoff();
  void set_least_cost(Day day, double cost);
  /// Those who are not free keep their days, and their successors among each other.
  void keep(const RouteSequences& sequences, const std::vector<bool>& is_free);
  /// Comes last before a search. Ties are broken at random.
  void add_branching(unsigned seed);

  double least_cost() const { return costs_.back(total_.min()); }
  RouteSequences sequences() const;
  /// Tells whether the rounded starts still show which window a visit uses, and in which order spread visits come.
  bool shows_time_choices() const;

 private:
  /// Of a day's arcs between customers, row by row.
  using Arcs = Gecode::BoolVarArgs;

  int cell(Day day, int customer) const { return day * instance_.customers() + customer; }
  Gecode::IntVarArgs add_day_choice(Gecode::IntVarArgs& charges);
  Arcs add_sequence(Day day);
  void add_costs(Day day);
  void add_running_sum(Day day, const Arcs& arcs, const Gecode::IntVarArgs& amounts, const Gecode::IntArgs& limits);
  void add_loads(Day day, const Arcs& arcs, const Gecode::IntVarArgs& spans);
  void add_distances(Day day, const Arcs& arcs);
  void add_times(Day day, const Arcs& arcs, Gecode::BoolVarArgs& decisions);
  void add_no_crossings(const Arcs& arcs);
  void add_spacing(Gecode::BoolVarArgs& decisions);
  void add_vehicles(Gecode::IntVarArgs& charges);
  /// `weight(layer, other)` for the layer and the neighbour that a visit has; 0 without a visit.
  template <class Weight>
  Gecode::IntVar look_up(Day day, int customer, const Gecode::IntVar& neighbour, Weight weight);
  int nearest_successor(const Gecode::IntVar& next, int cell) const;

  const Instance& instance_;
  const Incumbent& incumbent_;
  std::optional<Day> only_day_;
  Scale costs_;
  Scale times_;

  /// For each customer: the number of its schedule, or one more if it is left out.
  Gecode::IntVarArray schedules_;
  /// By day and customer. Without a visit, a customer is its own neighbour, and its layer is one past the day's last.
  Gecode::BoolVarArray visited_;
  Gecode::IntVarArray next_;
  Gecode::IntVarArray previous_;
  Gecode::IntVarArray layers_;
  Gecode::IntVarArray starts_;
  /// Between windows, and between the orders of two spread visits.
  Gecode::BoolVarArray decisions_;
  Gecode::IntVarArray day_costs_;
  Gecode::IntVar total_;
};

}  // namespace rondo::compact
