#include <gmock/gmock.h>

#include "io/problem_file.hpp"
#include "support/problems.hpp"

namespace rondo::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

const std::string periodic = R"(5 2 2 3
90 50
90 50
90 50
0 0 0 0 0 0 0 0 500
1 3 4 7 20 2 2 6 5 10 60
2 6 8 1 15 0 1 1 0 90
)";

const std::string solomon =
    "T1\r\n\r\nVEHICLE\r\nNUMBER CAPACITY\r\n 3 40\r\n\r\nCUSTOMER\r\nCUST NO. XCOORD. YCOORD. DEMAND READY DUE "
    "SERVICE\r\n"
    " 0 0 0 0 0 200 0\r\n 1 1 1 12 30 50 9\r\n";

const std::string vrplib =
    "NAME : \ttiny\t\nTYPE : CVRP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 9\n"
    "NODE_COORD_SECTION\n1\t0\t0\n2\t2\t2\n3 5 5\nDEMAND_SECTION\n1 0\n3 4\n2 6\nDEPOT_SECTION\n 1\n -1\nEOF\n";

std::string with(std::string text, const std::string& old_part, const std::string& new_part) {
  return text.replace(text.find(old_part), old_part.size(), new_part);
}

const std::vector<Pattern>& patterns(const Problem& problem, int customer) {
  return std::get<std::vector<Pattern>>(problem.customers()[customer].visits.rule);
}

double distance_to(const Problem& problem, int customer) {
  return problem.travel().leg(problem.depot_place(0), problem.customer_place(customer)).distance.value();
}

TEST(Cordeau, DayOneIsTheHighestBitAndCodesBeatTheFrequency) {
  const Problem problem = problem_from(periodic);
  EXPECT_THAT(patterns(problem, 0), ElementsAre(Pattern{0, 1}, Pattern{0, 2}));
  EXPECT_THAT(patterns(problem, 1), ElementsAre(Pattern{2}));
  EXPECT_EQ(problem.customers()[0].terms.usual().windows[0].to.value(), 60);
  EXPECT_EQ(problem.fleet()[0].max_duration.value(), 90);
  EXPECT_EQ(problem.vehicles()[1].name, "vehicle-2");
}

TEST(Cordeau, TheBodyBeatsAWrongType) {
  const auto file = io::parse_problem(with(periodic, "5", "2"), "test");
  EXPECT_EQ(file.problem.horizon().days, 3);
  EXPECT_THAT(file.warnings, ElementsAre(HasSubstr("read as type 5")));
}

TEST(Cordeau, EachDepotHasItsOwnVehicles) {
  const Problem problem = problem_from("2 3 1 2\n0 50\n0 70\n1 3 4 0 5 1 2 1 2\n2 0 0 0 0 0 0\n3 9 9 0 0 0 0\n");
  EXPECT_EQ(problem.horizon().days, 1);
  EXPECT_EQ(problem.fleet()[1].id, "vehicle2");
  EXPECT_EQ(problem.fleet()[1].start, 1);
  EXPECT_THAT(problem.fleet()[1].capacity, ElementsAre(70));
  EXPECT_EQ(problem.fleet()[1].max_duration, Minutes::unlimited());
}

TEST(Cordeau, Type8HasDaysAndDepotsButNoWindows) {
  const auto file = io::parse_problem(
      "8 1 1 2 2\n9 5\n9 5\n9 5\n9 5\n0 0 0 0 0 0 0 0 99\n1 5 5 0 0 0 0 0 99\n2 3 4 0 5 1 2 1 2 10 20\n", "test");
  EXPECT_EQ(file.problem.depots().size(), 2);
  EXPECT_TRUE(file.problem.customers()[0].same_depot);
  EXPECT_THAT(patterns(file.problem, 0), ElementsAre(Pattern{1}, Pattern{0}));
  EXPECT_EQ(file.problem.customers()[0].terms.usual().windows[0].to, Minutes::unlimited());
  EXPECT_THAT(file.warnings, ElementsAre(HasSubstr("not used")));
}

TEST(Solomon, FloorsToOneDecimal) {
  const Problem problem = problem_from(solomon);
  EXPECT_EQ(problem.name(), "T1");
  EXPECT_EQ(distance_to(problem, 0), 1.4);
  EXPECT_EQ(problem.customers()[0].terms.usual().service.value(), 9);
  EXPECT_EQ(problem.fleet()[0].shift.usual().to.value(), 200);
}

TEST(Vrplib, RoundsToNearestAndDoesNotLimitTheFleet) {
  const Problem problem = problem_from(vrplib);
  EXPECT_EQ(problem.name(), "tiny");
  EXPECT_EQ(problem.customers()[0].id, "2");
  EXPECT_THAT(problem.customers()[0].terms.usual().demand, ElementsAre(6));
  EXPECT_EQ(distance_to(problem, 0), 3);
  EXPECT_EQ(problem.vehicles().size(), 2);
}

TEST(Vrplib, ReadsWindowsAndServiceTime) {
  const Problem problem = problem_from(with(with(vrplib, "CVRP", "VRPTW\nVEHICLES : 1\nSERVICE_TIME : 4"), "DEPOT_S",
                                            "TIME_WINDOW_SECTION\n1 0 99\n2 5 10\n3 0 50\nDEPOT_S"));
  EXPECT_EQ(distance_to(problem, 0), 2.8);
  EXPECT_EQ(problem.customers()[0].terms.usual().service.value(), 4);
  EXPECT_EQ(problem.customers()[0].terms.usual().windows[0].from.value(), 5);
  EXPECT_EQ(problem.fleet()[0].shift.usual().to.value(), 99);
  EXPECT_EQ(problem.vehicles().size(), 1);
}

TEST(Vrplib, ReadsATriangleOfWeights) {
  const Problem problem =
      problem_from(with(vrplib, "EUC_2D", "EXPLICIT\nEDGE_WEIGHT_FORMAT : LOWER_ROW\nEDGE_WEIGHT_SECTION\n11 12\n13"));
  EXPECT_EQ(distance_to(problem, 0), 11);
  EXPECT_EQ(distance_to(problem, 1), 12);
}

TEST(BenchmarkFormats, RefusalsNameTheLine) {
  const std::vector<std::array<std::string, 3>> cases{
      {with(periodic, "5 2 2", "5 2 2000000000"), "line 1", "from 1 to 200000"},
      {with(periodic, "5 2 2", "5 2 7"), "line 1", "promises 7 customers"},
      {with(periodic, "5 2 2", "3 2 2"), "line 1", "type 3 is not supported"},
      {with(periodic, "6 5 10", "8 5 10"), "line 6", "not a pattern of 3 days"},
      {with(periodic, "7 20", "7 -20"), "line 6", "negative"},
      {with(periodic, "10 60", "70 60"), "line 6", "before it starts"},
      {with(periodic, "2 6 8", "1 6 8"), "line 7", "duplicate"},
      {with(periodic, "1 0 90", "1 0"), "line 7", "cut off"},
      {with(periodic, "3 4 7", "nan 4 7"), "line 6", "finite number"},
      {with(solomon, " 50 9", ""), "line 10", "missing"},
      {solomon.substr(0, 34), "line 5", "cut off"},
      {with(vrplib, ": 3", ": 2000000000"), "line 3", "DIMENSION"},
      {with(vrplib, ": 3", ": 4"), "line 6", "has 3 rows"},
      {with(vrplib, "EUC_2D", "XRAY1"), "line 4", "not supported"},
      {with(vrplib, "DEPOT_S", "FIXED_EDGES_SECTION\nDEPOT_S"), "line 14", "not supported"},
      {with(vrplib, "2 6", "3 6"), "line 13", "duplicate"},
  };
  for (const auto& [text, line, cause] : cases) {
    EXPECT_THAT(refusal(text), AllOf(HasSubstr("test: " + line + ": "), HasSubstr(cause)));
  }
}

}  // namespace
}  // namespace rondo::testing
