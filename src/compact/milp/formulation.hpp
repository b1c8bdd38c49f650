// Puts the blocks together, finds the subtours of a solution, and reads its routes.
#pragma once

#include <optional>
#include <span>

#include "compact/milp/program.hpp"

namespace rondo::compact {

/// Whether it has a layer for each vehicle, and leaves subtours to cuts.
inline bool is_cut_based(Formulation formulation) { return formulation >= Formulation::directed_cut; }

inline bool is_by_vehicle(const Problem& problem, Formulation formulation) {
  return is_cut_based(formulation) || Instance::needs_names(problem);
}

/// Returns the formulation that is asked for, or else the one that suits the problem.
Formulation formulation_for(const Problem& problem, const Choices& choices);

/// A file must stand alone, so there a flow takes the place of the cuts.
void formulate(Program& program);

/// Rows that the values break: each set of customers is entered as often as any of them is visited.
std::vector<lp::Row> find_subtours(const Program& program, std::span<const double> values);

/// Returns a row against each route that carries too much, in a solution that is whole and has no subtours.
std::vector<lp::Row> find_overloads(const Program& program, std::span<const double> values);

/// Returns the subtour cuts and the capacity cuts, as far as the choices allow.
std::vector<lp::Row> find_cuts(const Program& program, std::span<const double> values);
/// Adds the cuts that the linear program needs to the model, and returns its optimum, or as far as it got.
double cut_root(Program& program, const Deadline& deadline);

/// The routes that start at a depot, in a solution that is whole.
RouteSequences read_sequences(const Program& program, std::span<const double> values);

}  // namespace rondo::compact
