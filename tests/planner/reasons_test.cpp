#include "planner/reasons.hpp"

#include <gmock/gmock.h>

#include <map>
#include <regex>

#include "check/checker.hpp"
#include "check/explain.hpp"
#include "io/json/json_text.hpp"
#include "support/brute_force.hpp"
#include "support/problems.hpp"

namespace rondo::testing {
namespace {

using io::Json;
using ::testing::AllOf;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::HasSubstr;

/// Each remedy, carried to its extreme, as a user would type it. A `#` stands for the customer's id.
const std::vector<std::pair<std::string, std::vector<std::string>>> remedies{
    {"keep a facility open longer", {"facilities.*.windows=null"}},
    {"raise max_wait", {"supply_points.*.max_wait=null"}},
    {"allow waiting", {"rules.no_waiting=false"}},
    {"move or shorten the break", {"vehicles.*.break=null"}},
    {"lower its time_spread", {"customers.#.time_spread=false"}},
    {"raise its time_band", {"customers.#.time_band=false"}},
    {"turn its same_driver off", {"customers.#.same_driver=false"}},
    {"shorten its setup", {"customers.#.setup=0"}},
    {"end its day loaded", {"vehicles.*.end_empty=false"}},
    {"add a larger vehicle", {"vehicles.*.capacity=null"}},
    {"raise max_distance", {"vehicles.*.max_distance=null"}},
    {"raise max_duration", {"vehicles.*.max_duration=null"}},
    {"lengthen a shift", {"vehicles.*.shift=null", "vehicles.*.by_day=null"}},
    {"load its goods at the start", {"customers.#.supply_point=null", "supply_points=null"}}};

/// Calls `change` with each value below `json` that has this key.
template <class Change>
void for_each_key(Json& json, const std::string& key, const Change& change) {
  if (json.is_object() && json.contains(key) && !json[key].is_null()) change(json[key]);
  for (Json& part : json) {
    if (part.is_structured()) for_each_key(part, key, change);
  }
}

Json with_only(Json json, const std::string& id) {
  std::erase_if(json["customers"].get_ref<Json::array_t&>(),
                [&](const Json& customer) { return customer["id"] != id; });
  json["customers"][0].erase("penalty");
  return json;
}

bool is_served(const Problem& problem, const std::string& id) {
  return std::ranges::count(plan_for(problem, 1000).unserved, id, &Unserved::id) == 0;
}

bool fits_after_remedy(Json alone, std::vector<std::string> settings, const Unserved& absent) {
  const std::string advice = absent.detail.substr(absent.detail.rfind(';'));
  const auto says = [&](const std::string& words) { return advice.find(words) != std::string::npos; };
  for (const auto& [words, changes] : remedies) {
    for (std::string change : says(words) ? changes : std::vector<std::string>()) {
      if (const std::size_t mark = change.find('#'); mark != std::string::npos) change.replace(mark, 1, absent.id);
      settings.push_back(change);
    }
  }
  const auto open = [](Json& windows) { windows = windows.empty() ? windows : Json::parse("[[0, null]]"); };
  if (says("widen its hours")) for_each_key(alone["customers"], "windows", open);
  for (const char* key : {"distances", "durations"}) {
    if (says("its row and its column"))
      for_each_key(alone, key, [](Json& rows) { rows = Json(rows.size(), Json(rows.size(), Json(0))); });
  }
  return is_served(problem_from(alone.dump(), settings), absent.id);
}

std::vector<std::string> rules_for_all(int seed, const std::string& text) {
  std::vector<std::string> settings = seed % 2 == 0 ? random_rules(seed, text) : std::vector<std::string>();
  std::erase_if(settings, [](const std::string& setting) { return setting.starts_with("customers."); });
  return settings;
}

TEST(Reasons, EachHoldsAndItsRemedyWorks) {
  std::map<std::string, int> seen;
  for (int seed = 0; seed < 150; ++seed) {
    const std::string text = random_problem(seed, 7, 3, {.reloads = seed % 3 == 1, .zones = seed % 3 == 2});
    const std::vector<std::string> settings = rules_for_all(seed, text);
    for (const Unserved& absent : plan_for(problem_from(text, settings), 300).unserved) {
      SCOPED_TRACE("seed " + std::to_string(seed) + ", " + absent.id + ": " + absent.detail);
      ++seen[absent.reason];
      const Json alone = with_only(Json::parse(text), absent.id);
      const Problem lone = problem_from(alone.dump(), settings);
      if (absent.reason == "not_worth_it") {
        std::vector<std::string> dearer = settings;
        dearer.push_back("customers." + absent.id + ".penalty=1000000");
        EXPECT_TRUE(is_served(problem_from(text, dearer), absent.id));
      } else if (absent.reason == "no_room") {
        // So one more vehicle of each kind would serve it.
        EXPECT_TRUE(is_served(lone, absent.id));
      } else if (absent.reason == "no_fit_alone") {
        EXPECT_FALSE(is_served(lone, absent.id));
        EXPECT_TRUE(fits_after_remedy(alone, settings, absent));
      } else {
        EXPECT_TRUE(check::is_impossible(absent));
        // The brute force knows only the rules of single routes, and lifting the others cannot do harm.
        if (settings.empty()) {
          EXPECT_EQ(brute_force(lone).missing, 1);
        }
      }
    }
  }
  for (const char* reason : {"not_worth_it", "no_room", "no_fit_alone", "over_max_distance"})
    EXPECT_GE(seen[reason], 5) << reason;
}

TEST(Reasons, ARemedyWithANumberRemovesItsObstacleAndOneLessDoesNot) {
  struct Remedy {
    const char* words;
    const char* list;
    const char* key;
    void (*raise)(Json& value, int amount);
  };
  const auto add = [](Json& value, int amount) { value = value.get<int>() + amount; };
  const auto extend = [](Json& windows, int amount) {
    for (Json& window : windows) window[1] = window[1].get<int>() + amount;
  };
  const std::vector<Remedy> numbered{{R"(raise max_distance by (\d+))", "vehicles", "max_distance", add},
                                     {R"(raise max_duration by (\d+))", "vehicles", "max_duration", add},
                                     {R"(lengthen the shift by (\d+))", "vehicles", "shift",
                                      [](Json& shift, int more) { shift[1] = shift[1].get<int>() + more; }},
                                     {R"(start the shift that much)", "vehicles", "shift",
                                      [](Json& shift, int more) { shift[0] = shift[0].get<int>() - more; }},
                                     {R"(keep it open (\d+) minutes)", "customers", "windows", extend},
                                     {R"(load (\d+) minutes later)", "supply_points", "opens", add}};
  std::map<std::string, int> seen;
  for (int seed = 0; seed < 1500; ++seed) {
    Json json = Json::parse(random_problem(seed, 1, 1, {.zones = seed % 2 == 0}));
    json["vehicles"] = Json::array({json["vehicles"][0]});
    for (const char* list : {"vehicles", "customers"}) json[list][0].erase("by_day");
    const Problem problem = problem_from(json.dump());
    const Access before = assess_access(problem)[0];
    if (before.possible()) continue;
    const std::string detail = find_reasons(problem, {&before, 1}, {}, true).at(0).detail;
    for (const Remedy& remedy : numbered) {
      std::smatch number;
      if (!std::regex_search(detail, std::regex(remedy.words))) continue;
      ASSERT_TRUE(std::regex_search(detail, number, std::regex(R"(; \D+(\d+))"))) << detail;
      ++seen[remedy.words];
      const auto obstacle_after = [&](int amount) {
        Json changed = json;
        for_each_key(changed[remedy.list], remedy.key, [&](Json& value) { remedy.raise(value, amount); });
        return assess_access(problem_from(changed.dump()))[0].hindrance.obstacle;
      };
      EXPECT_GT(obstacle_after(std::stoi(number[1])), before.hindrance.obstacle) << seed << ": " << detail;
      EXPECT_EQ(obstacle_after(std::stoi(number[1]) - 1), before.hindrance.obstacle) << seed << ": " << detail;
    }
  }
  EXPECT_EQ(seen.size(), numbered.size());
}

const std::string one_van = R"({"horizon": {"days": 1}, "depots": [{"id": "base", "x": 0, "y": 0}],
  "vehicles": [{"id": "van", "capacity": 5}],
  "customers": [{"id": "a", "x": 3, "y": 0, "demand": 5}, {"id": "b", "x": 4, "y": 0}]})";

auto left_out_as(const char* id, const char* reason, const char* words) {
  return ElementsAre(
      AllOf(Field(&Unserved::id, id), Field(&Unserved::reason, reason), Field(&Unserved::detail, HasSubstr(words))));
}

TEST(Reasons, AClosedTipIsNotALackOfRoom) {
  const Plan plan = plan_for(problem_from(
      one_van, {R"(facilities=[{"id": "tip", "x": 1, "y": 0, "windows": [[600, 700]]}])",
                R"(vehicles.van.reloads=["tip"])", "vehicles.van.end_empty=true", "customers.b.windows=[[770, 800]]"}));
  ASSERT_THAT(plan.unserved, left_out_as("b", "no_fit_alone", "keep a facility open longer"));
  EXPECT_FALSE(check::is_impossible(plan.unserved[0]));
}

TEST(Reasons, ACauseThatHundredsShareIsFoundForAll) {
  Json json = Json::parse(one_van);
  json["facilities"] = Json::parse(R"([{"id": "tip", "x": 1, "y": 0, "windows": [[600, 700]]}])");
  for (int index = 0; index < 500; ++index) json["customers"].push_back({{"id", index}, {"x", index % 9}, {"y", 1}});
  const Problem problem = problem_from(json.dump(), {R"(vehicles.van.reloads=["tip"])", "vehicles.van.end_empty=true",
                                                     "customers.*.windows=[[770, 800]]"});
  EXPECT_THAT(find_reasons(problem, assess_access(problem), {}, true),
              AllOf(::testing::SizeIs(502), Each(Field(&Unserved::detail, HasSubstr("keep a facility open longer")))));
}

TEST(Reasons, AFullFleetIsNotALowPenalty) {
  EXPECT_THAT(plan_for(problem_from(one_van, {"customers.b.demand=5", "customers.b.penalty=1000000"})).unserved,
              left_out_as("b", "no_room", "it fits alone"));
  // Here the spare load and time would suggest that there is room.
  EXPECT_THAT(
      plan_for(problem_from(one_van, {"customers.*.windows=[[10, 10]]", "customers.b.penalty=1000000"})).unserved,
      left_out_as("b", "no_room", "it fits alone"));
}

TEST(Reasons, CustomersWhoWouldEachFitTheLastGapAreNotWorthIt) {
  const Plan plan = plan_for(problem_from(one_van, {"customers.*.demand=5", "customers.*.penalty=1"}));
  EXPECT_THAT(plan.unserved, AllOf(::testing::SizeIs(2), Each(Field(&Unserved::reason, "not_worth_it"))));
}

TEST(Reasons, TheExperimentsEndLongBeforeThousandsOfAbsencesAndSaySo) {
  Json json = Json::parse(one_van);
  for (int index = 0; index < 20'000; ++index)
    json["customers"].push_back({{"id", index}, {"x", index % 100}, {"y", index / 100}, {"demand", 5}});
  const Problem problem = problem_from(json.dump());
  const std::vector<Unserved> reasons = find_reasons(problem, assess_access(problem), {}, true);
  EXPECT_THAT(reasons.front().detail, HasSubstr("it fits alone"));
  EXPECT_THAT(reasons.at(5000).detail, HasSubstr("not tried alone"));
}

/// In a short horizon, such a load spans more days than there are. Optional customers bring further searches.
TEST(Reasons, AreFoundWhereLoadsHaveBuiltUpSinceLongBeforeTheHorizon) {
  int explained = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Json json = Json::parse(random_problem(seed, 8, 3));
    for (int index = 0; Json & customer : json["customers"]) {
      for (const char* key : {"demand", "daily_demand", "by_day", "visits"}) customer.erase(key);
      customer["daily_buildup"] = {{"l", 1 + index % 3}};
      customer["last_visit"] = -3 - (seed + index) % 5;
      if (index++ % 2 == 0) customer["penalty"] = 5;
    }
    const Problem problem = problem_from(json.dump());
    const Plan plan = plan_for(problem, 300);
    EXPECT_TRUE(check::check(problem, plan).valid());
    explained += static_cast<int>(std::ranges::count(plan.unserved, "not_worth_it", &Unserved::reason));
  }
  EXPECT_GT(explained, 30);
}

}  // namespace
}  // namespace rondo::testing
