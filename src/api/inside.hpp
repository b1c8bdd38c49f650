// What the public classes hold, and the way from the library's errors to theirs.
#pragma once

#include <mutex>

#include "api/support/reports.hpp"
#include "base/error.hpp"
#include "io/problem_file.hpp"
#include "planner/solve.hpp"
#include "rondo/v1.hpp"

namespace rondo::v1 {

struct Problem::State {
  io::ProblemFile file;
};

/// How a plan came about.
struct Origin {
  std::vector<std::string> warnings = {};
  /// It is absent for a plan that no search has made.
  std::optional<Seconds> search_time = std::nullopt;
  bool is_rolled = false;
};

/// A plan in the terms of its readers. On a large plan that takes time, so it is made when it is first needed.
struct PlanView {
  PlanView(const io::ProblemFile& file, const rondo::Plan& plan);

  api::Reports reports;
  std::vector<Route> routes;
  std::vector<Unserved> unserved;
  std::vector<VisitException> exceptions;
};

struct Plan::State {
  State(Problem own_problem, Solved own_solved, Origin own_origin)
      : problem(std::move(own_problem)), solved(std::move(own_solved)), origin(std::move(own_origin)) {}

  /// Throws InputError if the plan names a day, a vehicle or a place that the problem lacks.
  PlanView& view() const;

  Problem problem;
  Solved solved;
  Origin origin;

 private:
  mutable std::mutex mutex_;
  mutable std::optional<PlanView> view_;
};

struct Inside {
  static const io::ProblemFile& of(const Problem& problem) { return problem.state_->file; }
  static const rondo::Plan& of(const Plan& plan) { return plan.state_->solved.plan; }
  static const report::Digest& digest_of(const Plan& plan) { return plan.state_->view().reports.digest(); }
  static Problem wrap(io::ProblemFile file) {
    return Problem(std::make_shared<const Problem::State>(Problem::State{std::move(file)}));
  }
  static Plan wrap(const Problem& problem, Solved solved, Origin origin);
  static Plan wrap(const Problem& problem, rondo::Plan plan, std::vector<std::string> warnings = {});
};

/// Throws InputError.
io::Overrides overrides_of(const Settings& settings);

/// What only converts a problem's JSON cannot take matrices beside it.
inline void refuse_matrices(const Settings& settings) {
  if (settings.matrices.distances || settings.matrices.durations)
    throw InputError("matrices: cannot be given here; read the problem with them, and use its format");
}

/// Gives the extension in lower case. Throws InputError unless it is a `known` format of `what`.
std::string format_among(const std::string& extension, std::string_view what,
                         std::initializer_list<std::string_view> known);

inline VisitCount public_count(const rondo::check::VisitCount& count) {
  return {count.due(), count.made, count.lost(), count.dropped(), count.optional};
}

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
