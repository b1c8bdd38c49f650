// What the public classes hold, and the way from the library's errors to theirs.
#pragma once

#include "base/error.hpp"
#include "io/problem_file.hpp"
#include "model/plan.hpp"
#include "rondo/v1.hpp"

namespace rondo::v1 {

struct Problem::State {
  io::ProblemFile file;
};

struct Plan::State {
  Problem problem;
  rondo::Plan plan;
  std::vector<Route> routes;
  std::vector<Unserved> unserved;
  std::vector<VisitException> exceptions;
  std::vector<std::string> warnings;
};

struct Inside {
  static const io::ProblemFile& of(const Problem& problem) { return problem.state_->file; }
  static const rondo::Plan& of(const Plan& plan) { return plan.state_->plan; }
  static const Problem& problem_of(const Plan& plan) { return plan.state_->problem; }
  static Problem wrap(io::ProblemFile file) {
    return Problem(std::make_shared<const Problem::State>(Problem::State{std::move(file)}));
  }
  static Plan wrap(const Problem& problem, rondo::Plan plan, std::vector<std::string> warnings = {});
};

/// Throws InputError.
io::Overrides overrides_of(const Settings& settings);

inline std::optional<double> value_of(std::optional<Cost> cost) {
  return cost ? std::optional(cost->value()) : std::nullopt;
}

template <class Work>
auto with_public_errors(const Work& work) {
  try {
    return work();
  } catch (const rondo::InputError& error) {
    throw InputError(error.what());
  } catch (const rondo::OutsideError& error) {
    throw OutsideError(error.what());
  }
}

}  // namespace rondo::v1
