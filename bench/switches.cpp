// Times a proof with one acceleration changed: rondo_switches SECONDS PROBLEM...
#include <fmt/core.h>

#include <iostream>
#include <string>
#include <vector>

#include "io/problem_file.hpp"
#include "planner/solve.hpp"

int main(int count, char** words) try {
  using rondo::exact::Sharing;
  if (count < 3) {
    std::cerr << "usage: rondo_switches SECONDS PROBLEM...\n";
    return 2;
  }
  const std::vector<std::pair<const char*, rondo::exact::Switches>> settings{
      {"parallel", {.sharing = Sharing::parallel}},
      {"cloning", {.sharing = Sharing::cloning}},
      {"unified", {.sharing = Sharing::unified}},
      {"schedule parts", {.shared_labels = false, .sharing = Sharing::parallel}}};
  for (const std::string& path : std::vector<std::string>(words + 2, words + count)) {
    const rondo::Problem problem = rondo::io::read_problem(path).problem;
    fmt::print("{}", path);
    for (const auto& [name, switches] : settings) {
      rondo::SolveOptions options;
      options.method = rondo::Method::exact;
      options.time = rondo::Seconds(std::stod(words[1]));
      options.iterations = 50'000;
      options.switches = switches;
      rondo::Time start = rondo::now();
      options.progress = [&](const rondo::Progress& progress) { start = progress.lower_bound ? start : rondo::now(); };
      const rondo::Plan plan = rondo::solve(problem, options).plan;
      fmt::print("; {} {:.2f} s{}", name, rondo::seconds_between(start, rondo::now()),
                 plan.status == rondo::Status::optimal ? "" : " (not proved)");
    }
    std::cout << std::endl;
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
