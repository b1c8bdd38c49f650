// What each command does once its arguments are parsed. Each returns the exit status.
#pragma once

#include <chrono>
#include <string>

#include "generate/generators.hpp"
#include "io/problem_file.hpp"
#include "planner/replan.hpp"
#include "planner/roll.hpp"

namespace rondo::cli {

enum ExitStatus : int { done = 0, incomplete = 1, bad_input = 2, outside_failure = 3 };

struct Arguments {
  /// The time limit counts from here.
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  std::string problem;
  io::Overrides overrides;
  std::string plan;
  /// What `compare` sets beside `plan`.
  std::string new_plan;
  /// "-" is standard output.
  std::string output;
  std::vector<std::string> reports;
  SolveOptions options;
  ReplanOptions replanning;
  /// A day's number, or a date.
  std::string freeze;
  /// Each is IDS=DATE.
  std::vector<std::string> missed;
  RollOptions rolling;
  /// Of a sweep.
  std::vector<std::string> problems;
  std::vector<int> plan_days;
  std::vector<int> commit_days;
  generate::OrdersRecipe orders;
  generate::TimeSpreadRecipe time_spread;
  generate::PeriodicRecipe periodic;
  generate::MultiZoneRecipe multi_zone;
};

ExitStatus solve_command(const Arguments& arguments);
ExitStatus roll_command(const Arguments& arguments);
ExitStatus sweep_command(const Arguments& arguments);
ExitStatus bound_command(const Arguments& arguments);
ExitStatus check_command(const Arguments& arguments);
ExitStatus report_command(const Arguments& arguments);
ExitStatus compare_command(const Arguments& arguments);
ExitStatus convert_command(const Arguments& arguments);
ExitStatus generate_command(const Arguments& arguments, std::string_view kind);
ExitStatus template_command(const Arguments& arguments);

}  // namespace rondo::cli
