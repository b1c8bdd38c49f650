// Random firms with mixes of all rules go through a planner's month. RONDO_CHAINS sets how many, and RONDO_FIRST_CHAIN
// the first seed. A single one prints the input of each step.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cstdlib>
#include <nlohmann/json.hpp>

#include "api/support/move.hpp"
#include "base/random.hpp"
#include "check/checker.hpp"
#include "check/timing.hpp"
#include "io/problem_file.hpp"
#include "io/schema/plan_json.hpp"
#include "rounds/first_plan.hpp"
#include "rounds/plans/changes.hpp"
#include "support/firms.hpp"
#include "support/problems.hpp"
#include "support/working_days.hpp"
#include "text/dates.hpp"

namespace rondo::testing {
namespace {

int number_in(const char* variable, int otherwise) {
  const char* const text = std::getenv(variable);
  return text != nullptr ? std::stoi(text) : otherwise;
}

/// Gives most firms whole weeks and rhythms that fit them, and the newer kinds of exceptions.
Settings random_rounds(Random& random, const std::string& text) {
  const auto json = nlohmann::json::parse(text);
  Settings settings;
  const auto maybe = [&](double chance, std::string setting) {
    if (random.chance(chance)) settings.push_back(std::move(setting));
  };
  maybe(0.3, R"(rules.move_visits="auto")");
  maybe(0.2, fmt::format("rules.move_visits=[0, {}]", random.between(1, 4)));
  maybe(0.15, "rules.fewest_vehicles=true");
  maybe(0.3, "horizon.cyclic=false");
  if (random.chance(0.2))
    settings = settings + Settings{"rules.skip_visits=true", fmt::format("rules.cover_limit={}", random.below(30))};
  if (random.chance(0.3)) return settings;
  settings.push_back(fmt::format("horizon.days={}", json["horizon"]["days"] <= 14 && random.chance(0.7) ? 14 : 28));
  for (const auto& customer : json["customers"]) {
    const std::string path = "customers." + customer["id"].get<std::string>();
    maybe(0.6, fmt::format(R"({}.visits={{"every": {}}})", path, 7 << random.below(2)));
    maybe(0.2, path + R"(.visits={"patterns": [["mon", "thu"], ["tue", "fri"]]})");
  }
  return settings;
}

class Chain {
 public:
  explicit Chain(int seed)
      : seed_(seed),
        random_(seed),
        text_(random_problem(seed, 3 + seed % 6, 12, {.reloads = seed % 4 == 1, .zones = seed % 16 == 2})),
        settings_(draw_settings()),
        problem_(problem_from(text_, settings_)) {}

  /// Each step throws if its plan does not pass the checker.
  void run() {
    show_input({});
    plan_ = first_plan(problem_, options()).plan;
    const int days = problem_.horizon().days;
    int frozen = random_.between(1, days);
    freeze_alone(frozen);
    settings_.push_back(fmt::format("vehicles.van.days_off=[{}]", random_.between(frozen, days)));
    step({.frozen_days = frozen, .missed = some_visits(0, frozen)});
    move_by_hand();
    const Settings locked = seed_ % 3 == 0 ? Settings{"*"} : Settings();
    frozen = random_.between(frozen, days);
    step({frozen, locked, seed_ % 2 == 0 ? locked : Settings()});

    const int shift = random_.between(1, days + 2);
    std::vector<MissedVisit> missed = some_visits(shift - 3, shift);
    for (MissedVisit& visit : missed) visit.day -= shift;
    settings_.push_back("horizon.start=" + format_date(problem_.horizon().start.value() + std::chrono::days(shift)));
    step({.missed = missed});
    back_from_the_sheets();
    step({.frozen_days = random_.below(3) % days, .max_changes = seed_ % 4 == 0 ? std::optional(2) : std::nullopt});
  }

  const Plan& plan() const { return plan_; }

 private:
  Settings draw_settings() {
    Settings settings = random_calendar(seed_, text_);
    if (seed_ % 2 == 0) settings = settings + random_rules(seed_, text_);
    if (seed_ % 3 != 1) settings = settings + random_working_day(seed_, text_);
    return settings + random_rounds(random_, text_);
  }

  /// The experiments for reasons take a hundred times as long as the searches, so only some steps make them.
  SolveOptions options() {
    SolveOptions own;
    own.threads = 1;
    own.iterations = random_.chance(0.1) ? 60 : 6;
    own.finds_reasons = random_.chance(0.01);
    return own;
  }

  void show_input(const ReplanOptions& replanning) const {
    if (number_in("RONDO_CHAINS", 0) != 1) return;
    fmt::print("problem: {}\nold plan: {}frozen days: {}\n",
               io::parse_problem(text_, "", {.settings = settings_}).outline, io::format_plan(plan_, problem_),
               replanning.frozen_days);
  }

  void step(const ReplanOptions& replanning) {
    Problem next = problem_from(text_, settings_);
    show_input(replanning);
    plan_ = replan(next, io::parse_plan(io::format_plan(plan_, problem_)), replanning, options()).plan;
    problem_ = std::move(next);
    const check::Verdict verdict = check::check(problem_, io::parse_plan(io::format_plan(plan_, problem_)));
    EXPECT_TRUE(verdict.valid()) << verdict.faults.front().detail;
  }

  /// Whoever had all of its visits keeps as many, unless somebody of a higher priority went short.
  void freeze_alone(int frozen) {
    const Plan old = plan_;
    step({.frozen_days = frozen});
    if (old.status == Status::feasible && old.unserved.empty() && listed(old).empty()) {
      EXPECT_EQ(plan_.status, Status::feasible);
      EXPECT_THAT(listed(plan_), ::testing::Each(::testing::Not(::testing::HasSubstr("skipped"))));
    }
  }

  std::vector<MissedVisit> some_visits(Day from, Day to) {
    std::vector<MissedVisit> visits;
    for (const auto& [id, own] : roster_of(plan_.routes)) {
      const auto visit = own.lower_bound(from);
      if (visit != own.end() && visit->first < to && random_.chance(0.3)) visits.push_back({id, visit->first});
    }
    return visits;
  }

  /// The move may break rules, which the next plan mends.
  void move_by_hand() {
    const int days = problem_.horizon().days;
    for (const auto& [id, day] : some_visits(plan_.frozen_days, days)) {
      const Day to = std::clamp(day + random_.between(-1, 1), plan_.frozen_days, days - 1);
      if (to != day && roster_of(plan_.routes)[id].contains(to)) continue;
      plan_ = api::move_visits(problem_, plan_,
                               std::array{api::VisitMove{id, day, to, random_.pick(problem_.vehicles()).name}});
    }
  }

  void back_from_the_sheets() {
    const Plan read = from_sheets(problem_, sheets_of(problem_, plan_));
    EXPECT_EQ(master_text(read), master_text(plan_));
    EXPECT_EQ(roster_of(read.routes), roster_of(plan_.routes));
    EXPECT_EQ(listed(read), listed(plan_));
    if (!read.routes.empty()) plan_ = replan(problem_, read, {}, options()).plan;
  }

  int seed_;
  Random random_;
  std::string text_;
  Settings settings_;
  Problem problem_;
  Plan plan_;
};

TEST(Chains, EveryStepGivesAValidPlanUnderAnyMixOfRules) {
  const int first = number_in("RONDO_FIRST_CHAIN", 0);
  const int count = number_in("RONDO_CHAINS", 250);
  int with_rounds = 0;
  for (int seed = first; seed < first + count; ++seed) {
    SCOPED_TRACE(seed);
    try {
      Chain chain(seed);
      chain.run();
      with_rounds += chain.plan().master && !chain.plan().master->routes.empty() ? 1 : 0;
    } catch (const std::exception& error) {
      ADD_FAILURE() << error.what();
    }
  }
  EXPECT_GE(with_rounds, count / 3);
}

/// These reach a rhythm that does not divide its horizon, listed patterns with a visit pending, a second move of a
/// customer that was moved by hand, and the move of a visit whose next one the master has no room for.
TEST(Chains, RareMixesGiveValidPlansToo) {
  for (const int seed : {266, 622, 4016, 8741, 7997, 8101, 9472}) {
    SCOPED_TRACE(seed);
    EXPECT_NO_THROW(Chain(seed).run());
  }
}

}  // namespace
}  // namespace rondo::testing
