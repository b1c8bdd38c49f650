#include "io/solution_file.hpp"

#include <gtest/gtest.h>

#include "base/error.hpp"

namespace rondo::testing {
namespace {

TEST(SolutionFile, TakesEachSolversForm) {
  const char* const xml = R"(<variables>
    <variable name="x_d1_a" index="0" value="1"/>
    <variable name="w_d1_a" index="1" value="12.5"/>)";
  for (const char* text :
       {"Model status\nOptimal\n# Columns 2\nx_d1_a 1\nw_d1_a 12.5\n# Dual solution values\nx_d1_a 7\n",
        "# Objective value = 3\r\nx_d1_a 1\r\nw_d1_a 1.25e+01\r\n",
        "Optimal - objective value 3\n 0 x_d1_a  1  4\n 7 w_d1_a  12.5  0\n",
        "objective value: 3\nx_d1_a  1 (obj:3)\nw_d1_a  12.5 (obj:0)\n", xml})
    EXPECT_EQ(io::parse_solution(text), (std::map<std::string, double>{{"x_d1_a", 1}, {"w_d1_a", 12.5}})) << text;
  EXPECT_THROW(io::parse_solution("Infeasible\n"), InputError);
}

}  // namespace
}  // namespace rondo::testing
