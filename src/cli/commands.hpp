// What each command does once its arguments are parsed. Each returns the exit status.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "cli/terminal.hpp"

namespace rondo::cli {

enum ExitStatus : int { done = 0, incomplete = 1, bad_input = 2, outside_failure = 3 };

struct Arguments {
  /// The time limit counts from here.
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  std::string problem;
  Settings settings;
  std::string plan;
  /// What `compare` sets beside `plan`.
  std::string new_plan;
  /// Whom `offer` is for.
  std::string customer;
  /// "-" is standard output.
  std::string output;
  std::vector<std::string> reports;
  Options options;
  Rolling rolling;
  /// These three are those of a sweep.
  std::vector<std::string> problems;
  std::vector<std::string> max_changes;
  std::vector<int> plan_days;
  std::vector<int> commit_days;
  Recipe recipe;

  Seconds elapsed() const { return std::chrono::steady_clock::now() - start; }
};

ExitStatus solve_command(const Arguments& arguments);
ExitStatus roll_command(const Arguments& arguments);
ExitStatus sweep_command(const Arguments& arguments);
ExitStatus bound_command(const Arguments& arguments);
ExitStatus check_command(const Arguments& arguments);
ExitStatus report_command(const Arguments& arguments);
ExitStatus compare_command(const Arguments& arguments);
ExitStatus offer_command(const Arguments& arguments);
ExitStatus convert_command(const Arguments& arguments);
ExitStatus generate_command(const Arguments& arguments);
ExitStatus template_command(const Arguments& arguments);

}  // namespace rondo::cli
