#include "search/large/piece.hpp"

#include <gmock/gmock.h>

#include "io/schema/plan_json.hpp"
#include "search/stages/stages.hpp"
#include "support/problems.hpp"

namespace rondo::search {
namespace {

using testing::problem_from;

const Executor at_once{1, [](std::string piece, const Deadline&) { return do_piece(std::move(piece), run_stages); }};

TEST(Piece, GivesThePlanThatTheSameSearchGivesHere) {
  int searched = 0;
  for (int seed = 0; seed < 40; ++seed) {
    const std::string text = testing::random_problem(seed, 12, 5, {.reloads = seed % 4 == 0, .zones = seed % 4 == 2});
    const Problem problem =
        problem_from(text, seed % 2 == 0 ? testing::random_rules(seed, text) : testing::random_calendar(seed, text));
    const std::vector<Access> access = assess_access(problem);
    if (std::ranges::none_of(access, &Access::possible)) continue;
    const Instance instance(problem, access);
    Options options;
    options.budget.steps = 150;
    options.seed = seed;
    const Result here = run_stages(instance, options);
    options.executor = &at_once;
    const Result there = search_elsewhere(instance, options).value();
    const auto text_of = [&](const Result& result) {
      return io::format_plan({{}, {}, result.cost, {}, result.routes, {}}, problem);
    };
    EXPECT_EQ(text_of(there), text_of(here)) << "seed " << seed;
    EXPECT_EQ(there.rank, here.rank) << "seed " << seed;
    ++searched;
  }
  EXPECT_GT(searched, 30);
}

}  // namespace
}  // namespace rondo::search
