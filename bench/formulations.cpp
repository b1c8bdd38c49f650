// Prints each formulation's linear bound and the time for it, up to ten seconds: rondo_formulations PROBLEM...
#include <fmt/core.h>

#include <iostream>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "compact/methods.hpp"
#include "io/problem_file.hpp"

int main(int count, char** words) try {
  using rondo::compact::Formulation;
  for (const std::string& path : std::vector<std::string>(words + 1, words + count)) {
    const rondo::Problem problem = rondo::io::read_problem(path).problem;
    const std::vector<rondo::Access> access = rondo::assess_access(problem);
    for (const Formulation formulation :
         {Formulation::mtz, Formulation::load, Formulation::directed_cut, Formulation::undirected_cut}) {
      for (const bool is_plain : {true, false}) {
        rondo::compact::Choices choices{.formulation = formulation};
        choices.left_out.fill(is_plain);
        fmt::print("{}, {}, {}: ", path, name_of(formulation), is_plain ? "plain" : "with inequalities");
        try {
          check_fit(problem, access, choices, rondo::compact::Target::milp);
          const rondo::Time start = rondo::now();
          const double bound = linear_bound(problem, access, choices, {rondo::after(start, 10)});
          fmt::print("{:.3f} in {:.2f} s\n", bound, rondo::seconds_between(start, rondo::now()));
        } catch (const rondo::InputError& refusal) {
          fmt::print("{}\n", refusal.what());
        }
      }
    }
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
