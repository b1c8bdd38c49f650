// Solves a problem with only some parts of the search: rondo_ablate PROBLEM PLAN SECONDS SEED THREADS [PART...]
#include <algorithm>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include "io/bytes/files.hpp"
#include "io/problem_file.hpp"
#include "io/schema/plan_json.hpp"
#include "planner/solve.hpp"

int main(int count, char** words) try {
  using rondo::search::Parts;
  const std::vector<std::string> arguments(words + 1, words + count);
  const std::map<std::string, bool Parts::*> parts{{"selection", &Parts::selection},
                                                   {"partition_crossover", &Parts::partition_crossover},
                                                   {"route_exchange", &Parts::route_exchange},
                                                   {"adaptation", &Parts::adaptation},
                                                   {"infeasible_share", &Parts::infeasible_share},
                                                   {"day_moves", &Parts::day_moves},
                                                   {"tail_swaps", &Parts::tail_swaps},
                                                   {"districts", &Parts::districts},
                                                   {"folding", &Parts::folding}};
  const auto is_part = [&](const std::string& name) { return parts.contains(name); };
  if (arguments.size() < 5 || !std::all_of(arguments.begin() + 5, arguments.end(), is_part)) {
    std::cerr << "usage: rondo_ablate PROBLEM PLAN SECONDS SEED THREADS [PART...], where the parts are:";
    for (const auto& [name, part] : parts) std::cerr << ' ' << name;
    std::cerr << '\n';
    return 2;
  }
  rondo::SolveOptions options;
  options.time = rondo::Seconds(std::stod(arguments[2]));
  options.seed = std::stoull(arguments[3]);
  options.threads = std::stoi(arguments[4]);
  for (const auto& [name, part] : parts) {
    options.parts.*part = std::find(arguments.begin() + 5, arguments.end(), name) != arguments.end();
  }

  const rondo::Problem problem = rondo::io::read_problem(arguments[0]).problem;
  const rondo::Solved solved = rondo::solve(problem, options);
  rondo::io::write_file(arguments[1], rondo::io::format_plan(solved.plan, problem));
  std::cout << solved.iterations << " iterations\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
