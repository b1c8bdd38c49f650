// An integer program that blocks add to, and the variables that they share.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "compact/data/options.hpp"
#include "compact/data/route_sequences.hpp"
#include "lp/sum.hpp"

namespace rondo::compact {

using lp::Sum;

/// The parts of a name, which are joined by underscores.
using Name = std::initializer_list<std::string_view>;

class Program {
 public:
  Program(const Instance& instance, const Choices& choices, Formulation formulation);

  /// Letters, digits and dots, and different for any two of a kind.
  const std::string& site_name(int site) const { return site_names_[site]; }
  static std::string vehicle_name(int vehicle) { return "v" + std::to_string(vehicle + 1); }
  std::string layer_name(int layer) const;
  static std::string day_name(Day day) { return "d" + std::to_string(day + 1); }

  Sum binary(Name name) { return whole(name, 1); }
  Sum whole(Name name, double upper);
  /// Adds a continuous variable, whose values are of about this size at most.
  Sum variable(Name name, double lower, double upper, double size);
  Sum time(Name name, double lower, double upper) { return variable(name, lower, upper, instance.end_of_day()); }
  /// A row that nothing can break is left out.
  void require(Name name, lp::Row row);
  /// The row holds where `condition` is 1, and not where it is a smaller whole number. The bounds of its variables give
  /// the big M.
  void require_if(Name name, const Sum& condition, lp::Row row);
  /// Moves all costs into the model's variables.
  void set_objective(const Sum& objective);

  bool is_undirected() const { return formulation == Formulation::undirected_cut; }
  /// 0 where there is no such arc. An undirected edge is the same in both directions.
  const Sum& arc(int layer, int from, int to) const { return arcs_[cell(layer, from, to)]; }
  Sum& arc(int layer, int from, int to) { return arcs_[cell(layer, from, to)]; }
  /// By any layer.
  Sum day_arc(Day day, int from, int to) const;
  /// In either direction, between two customers.
  Sum day_edge(Day day, int one, int other) const;
  /// How many the layer drives.
  Sum routes(int layer) const;
  /// Of `weight(from, to)` over the legs that the layer drives.
  template <class Weight>
  Sum over_legs(int layer, Weight weight) const {
    Sum sum;
    for (int from = 0; from <= instance.depot(); ++from) {
      for (int to = 0; to <= instance.depot(); ++to) {
        if (!arc(layer, from, to).is_constant())
          sum += (is_undirected() ? 0.5 : 1) * weight(from, to) * arc(layer, from, to);
      }
    }
    return sum;
  }

  const Instance& instance;
  const Choices choices;
  const Formulation formulation;
  lp::Model model;
  /// A model for a file needs no cuts, and has the problem's own loads.
  bool stands_alone = false;
  /// Of the variables that are added next.
  int rank = 0;

  /// For each customer, a variable for each schedule.
  std::vector<std::vector<Sum>> schedules;
  /// By day and customer: whether it is visited, how many times its demand that carries, and when service starts.
  std::vector<std::vector<Sum>> visited;
  std::vector<std::vector<Sum>> spans;
  std::vector<std::vector<Sum>> starts;
  /// By layer and customer.
  std::vector<std::vector<Sum>> serves;
  /// Of each day's routes, and of all else.
  std::vector<Sum> day_costs;
  Sum other_costs;

 private:
  std::size_t cell(int layer, int from, int to) const {
    const std::size_t side = instance.depot() + 1;
    return (layer * side + from) * side + to;
  }

  std::vector<std::string> site_names_;
  std::vector<Sum> arcs_;
};

}  // namespace rondo::compact
