#include <gmock/gmock.h>

#include "support/problems.hpp"

namespace rondo::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// Node 2 lies on the way to node 3, and node 4 beyond it.
std::string on_a_line(const std::string& type, const std::string& loads) {
  return "NAME: line\nTYPE: " + type +
         "\nDIMENSION: 4\nCAPACITY: 10\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 -5 0\n3 10 0\n4 20 0\n" +
         loads + "EOF\n";
}

std::vector<std::string> stops_of(const PlannedRoute& route) {
  std::vector<std::string> ids(route.stops.size());
  std::ranges::transform(route.stops, ids.begin(), &PlannedStop::id);
  return ids;
}

TEST(PickupFiles, BackhaulsFollowAllDeliveriesInBothDialects) {
  for (const char* loads : {"DEMAND_SECTION\n1 0\n2 1\n3 1\n4 0\nBACKHAUL_SECTION\n1 0\n2 0\n3 0\n4 7\n",
                            "DEMAND_SECTION\n1 0\n2 1\n3 1\n4 7\nBACKHAUL_SECTION\n4 -1\n"}) {
    const Problem problem = problem_from(on_a_line("VRPB", loads));
    EXPECT_THAT(problem.customers()[2].terms.usual().pickup, ElementsAre(7));
    EXPECT_FALSE(problem.travel().leg(problem.depot_place(0), problem.customer_place(2)).exists());
    EXPECT_FALSE(problem.travel().leg(problem.customer_place(2), problem.customer_place(1)).exists());
    const Plan plan = plan_for(problem, 500);
    EXPECT_EQ(plan.cost, Cost(50));
    EXPECT_EQ(plan.status, Status::feasible);
    for (const PlannedRoute& route : plan.routes) EXPECT_NE(route.stops.front().id, "4");
  }
}

TEST(PickupFiles, MixedLoadsMayComeInAnyOrderThatFits) {
  for (const char* loads :
       {"LINEHAUL_SECTION\n1 0\n2 0\n3 0\n4 10\nBACKHAUL_SECTION\n1 0\n2 1\n3 9\n4 0\n",
        "PICKUP_AND_DELIVERY_SECTION\n1 0 0 99 0 0 0\n2 0 0 99 0 1 0\n3 0 0 99 0 9 0\n4 0 0 99 0 0 10\n"}) {
    const Plan plan = plan_for(problem_from(on_a_line("VRPSPD", "VEHICLES: 1\n" + std::string(loads))), 500);
    ASSERT_EQ(plan.routes.size(), 1);
    EXPECT_THAT(stops_of(plan.routes.front()), ElementsAre("4", "3", "2"));
  }
  EXPECT_THAT(refusal(on_a_line("VRPSPD", "DEMAND_SECTION\n1 0\n2 1\n3 1\n4 7\n")),
              HasSubstr("BACKHAUL_SECTION is missing"));
  EXPECT_THAT(
      refusal(on_a_line("CVRP",
                        "PICKUP_AND_DELIVERY_SECTION\n1 0 0 9 0 0 0\n2 0 0 9 0 0 0\n3 1 0 9 0 0 4\n4 -1 0 9 0 3 0\n")),
      HasSubstr("shipments"));
}

TEST(PickupFiles, VroomsPickupsAndSpeedFactorsAreEachVehiclesOwn) {
  const auto cost_of = [](int pickup) {
    return plan_for(
               problem_from(
                   R"({"vehicles": [{"id": 1, "start_index": 0, "end_index": 0, "capacity": [5], "speed_factor": 0.5},
        {"id": 2, "start_index": 0, "end_index": 0, "capacity": [3], "speed_factor": 2, "max_travel_time": 630}],
      "jobs": [{"id": 7, "location_index": 1, "pickup": [)" +
                   std::to_string(pickup) + R"(]}], "matrices": {"car": {"durations": [[0, 600], [660, 0]]}}})"),
               50)
        .cost.value();
  };
  EXPECT_NEAR(cost_of(3), 630, 1e-6);
  EXPECT_NEAR(cost_of(4), 2520, 1e-6);
}

}  // namespace
}  // namespace rondo::testing
