#include "search/coupling/starts.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <map>

#include "search/coupling/timetabler.hpp"
#include "support/problems.hpp"

namespace rondo::search {
namespace {

using Diary = std::map<Day, double>;

/// Three customers on one route, on each of twelve days.
Problem daily_round(int spread, int band) {
  std::vector<std::string> settings{fmt::format("rules.time_spread={}", spread)};
  if (band > 0) settings.push_back(fmt::format("rules.time_band={}", band));
  return testing::problem_from(R"({"horizon": {"days": 12}, "depots": [{"id": "base", "x": 0, "y": 0}],
    "vehicles": [{"id": "van", "shift": [0, 300]}], "customers": [
    {"id": "a", "x": 10, "y": 0, "visits": {"every": 1}}, {"id": "b", "x": 20, "y": 0, "visits": {"every": 1}},
    {"id": "c", "x": 30, "y": 0, "visits": {"every": 1}}]})",
                               settings);
}

double clash_by_pairs(const Client& client, const Diary& diary, Day day, double time) {
  double minutes = 0;
  for (const auto& [other_day, other] : diary) {
    const double apart = std::abs(time - other);
    if (other_day != day) minutes += std::max(0.0, client.spread - apart) + std::max(0.0, apart - client.band);
  }
  return minutes;
}

class Spacing : public ::testing::TestWithParam<std::pair<int, int>> {
 protected:
  const Problem problem = daily_round(GetParam().first, GetParam().second);
  const Instance instance{problem, assess_access(problem)};
  Random random{1};
};

TEST_P(Spacing, StartsAgreeWithAllPairsThroughEditsAndRollbacks) {
  const Client& client = instance.client(0);
  Starts starts(instance);
  Diary diary;
  Diary committed;
  for (int edit = 0; edit < 2000; ++edit) {
    const Day changed = random.below(12);
    starts.remove(0, changed);
    diary.erase(changed);
    if (random.chance(0.6)) starts.add(0, {changed, diary[changed] = random.below(100), 0});
    if (random.chance(0.2)) {
      starts.commit();
      committed = diary;
    } else if (random.chance(0.1)) {
      starts.rollback();
      diary = committed;
    }
    double twice = 0;
    for (const auto& [day, time] : diary) twice += clash_by_pairs(client, diary, day, time);
    ASSERT_EQ(starts.minutes(), twice / 2);
    ASSERT_EQ(starts.clashes() > 0, twice > 0);

    const Start asked(random.below(12), random.below(100));
    ASSERT_EQ(starts.clash_at(0, asked), clash_by_pairs(client, diary, asked.day, asked.time));
    for (const int direction : {1, -1}) {
      const auto must_go_on = [&](double time) {
        return std::ranges::any_of(diary, [&](const auto& other) {
          const double ahead = direction * (time - other.second);
          return other.first != asked.day && (-ahead > client.band || std::abs(ahead) < client.spread);
        });
      };
      double free = asked.time;
      while (must_go_on(free)) free += direction;
      ASSERT_EQ(starts.free_time(0, asked, direction), free);
    }
  }
}

TEST_P(Spacing, NoDepartureClashesLessThanTheBestTimetable) {
  Route route(instance, 0, 0);
  for (const int customer : {0, 1, 2}) route.insert(instance.stop({customer}, 0), customer);
  route.refresh();
  Timetabler timetabler(instance);
  for (int trial = 0; trial < 300; ++trial) {
    Starts starts(instance);
    for (const int customer : {0, 1, 2}) {
      const int from = random.below(150);
      for (Day day = random.below(12); day >= 0; --day)
        starts.add(customer, {day, 1.0 * from + random.below(5 + trial / 2), 0});
    }
    double least = infinity;
    for (int departure = 0; departure <= 300 - 60; ++departure) {
      double minutes = 0;
      for (const int customer : {0, 1, 2}) minutes += starts.clash_at(customer, {0, departure + 10.0 * (customer + 1)});
      least = std::min(least, minutes);
    }
    timetabler.look_at(route);
    const double clash = timetabler.best(starts, random).clash;
    ASSERT_LE(clash, least + 1e-9) << trial;
    // With a band alone, a quote gives up only on a timetable that it cannot afford.
    if (GetParam().first > 0) continue;
    const Timetable* const quoted = timetabler.cheapest(starts, random, false, clash + 1e-9);
    ASSERT_NE(quoted, nullptr) << trial;
    ASSERT_NEAR(quoted->clash, clash, 1e-9) << trial;
  }
}

INSTANTIATE_TEST_SUITE_P(SpreadsAndBands, Spacing,
                         ::testing::Values(std::pair(0, 40), std::pair(7, 0), std::pair(5, 60)));

}  // namespace
}  // namespace rondo::search
