// Whatever happens once leaves the master rounds as they were.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "base/random.hpp"
#include "rounds/plans/changes.hpp"
#include "support/firms.hpp"
#include "support/problems.hpp"
#include "text/dates.hpp"

namespace rondo::testing {
namespace {

/// Three reps whose days are well filled, so that a disturbance reaches bystanders.
nlohmann::json busy_firm(Random& random) {
  using Json = nlohmann::json;
  Json firm = {{"horizon", {{"cyclic", false}}}, {"rules", {{"same_driver", random.chance(0.6)}}}};
  if (random.chance(0.8)) {
    firm["rules"].update({{"skip_visits", true}, {"stand_ins", random.chance(0.8)}});
    firm["rules"]["move_visits"] = random.pick(std::array<Json, 3>{"auto", 2, Json::array({0, 3})});
    if (random.chance(0.3)) firm["rules"]["cover_limit"] = 20;
  }
  for (const std::string rep : {"ann", "bob", "cy"}) {
    firm["depots"].push_back({{"id", rep + "'s"}, {"x", random.below(60)}, {"y", random.below(60)}});
    firm["vehicles"].push_back(
        {{"id", rep}, {"start", rep + "'s"}, {"days", {"mon", "tue", "wed", "thu", "fri"}}, {"shift", {480, 960}}});
  }
  const std::array<Json, 4> rules{Json{{"every", 7}}, Json{{"every", 14}}, Json{{"every", 28}},
                                  Json::parse(R"({"patterns": [["mon", "thu"], ["tue", "fri"]]})")};
  for (int index = 0; index < 30; ++index) {
    firm["customers"].push_back({{"id", std::to_string(index)},
                                 {"x", random.below(60)},
                                 {"y", random.below(60)},
                                 {"service", random.between(40, 130)},
                                 {"visits", random.pick(rules)}});
  }
  firm["customers"][0]["visits"] = {{"ongoing", true}, {"max_gap", 10}};
  if (random.chance(0.5)) firm["customers"].erase(0);
  return firm;
}

class Disturbances : public ::testing::TestWithParam<int> {
 protected:
  Problem period(int start, int days) {
    firm["horizon"].update({{"start", date(start)}, {"days", days}});
    return problem_from(firm.dump());
  }
  static std::string date(int day) { return format_date(parse_date("2027-01-04").value() + std::chrono::days(day)); }

  /// Adds a holiday, some leave or a closed date between these days.
  void disturb(int from, int to) {
    const int day = random.between(from, to - 1);
    const int kind = random.below(3);
    if (kind == 0) firm["customers"][random.below(29)]["by_day"][date(day)]["windows"] = nlohmann::json::array();
    for (nlohmann::json& rep : firm["vehicles"]) {
      const int length = kind == 1 ? 1 : kind == 2 && random.chance(0.4) ? random.between(1, 16) : 0;
      for (int off = day; off < day + length; ++off) rep["days_off"].push_back(date(off));
    }
  }

  Random random{static_cast<std::uint64_t>(GetParam())};
  nlohmann::json firm = busy_firm(random);
};

TEST_P(Disturbances, LeaveTheMasterAsItWasAndACalmMonthFollowsIt) {
  Problem problem = period(0, 28);
  const Plan first = first_plan_for(problem);
  ASSERT_EQ(first.status, Status::feasible);
  Plan plan = first;
  int start = 0;
  std::size_t exceptions = 0;
  for (int step = 0; step < 8; ++step) {
    const bool is_morning = random.chance(0.4);
    const int shift = is_morning ? 0 : random.between(1, problem.horizon().days);
    Problem next = period(start += shift, is_morning ? problem.horizon().days : random.pick(std::array{7, 14, 28, 31}));
    ReplanOptions replanning{.frozen_days = is_morning ? random.between(plan.frozen_days, next.horizon().days) : 0};
    for (const auto& [id, visits] : roster_of(plan.routes)) {
      const auto visit = visits.lower_bound(shift + replanning.frozen_days - 2);
      if (visit != visits.end() && visit->first < shift + replanning.frozen_days && random.chance(0.3))
        replanning.missed.push_back({id, visit->first - shift});
    }
    disturb(start + replanning.frozen_days, start + next.horizon().days + 1);
    next = period(start, next.horizon().days);
    if (step % 3 == 2 && !plan.routes.empty()) {
      SolveOptions options;
      std::tie(options.iterations, options.threads) = std::pair(300, 1);
      plan = replan(next, from_sheets(problem, sheets_of(problem, plan)), replanning, options).plan;
    } else {
      plan = continued(problem, plan, next, replanning, 300);
    }
    problem = std::move(next);
    ASSERT_EQ(master_text(plan), master_text(first)) << "step " << step;
    EXPECT_THAT(*plan.changes, ::testing::Each(::testing::Field(&Change::is_lasting, false)));
    exceptions += plan.changes->size();
  }
  EXPECT_GT(exceptions, 0);
  // The ongoing customer follows its own last visit, and may need room on other days.
  if (firm["customers"][0]["id"] == "0") return;
  const Plan calm = continued(problem, plan, period(28 * (start / 28 + 3), 28));
  EXPECT_EQ(roster_of(calm.routes), roster_of(first.routes));
  EXPECT_NEAR(calm.cost.value(), first.cost.value(), 1e-6);
}

INSTANTIATE_TEST_SUITE_P(Seeded, Disturbances, ::testing::Range(0, 30));

}  // namespace
}  // namespace rondo::testing
