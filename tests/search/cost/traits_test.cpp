#include "search/cost/traits.hpp"

#include <gtest/gtest.h>

namespace rondo::search {
namespace {

TEST(Traits, OfTwoRulesHaveWhatEitherChangesAndOtherwiseTheDefaults) {
  const Traits one{.separable = false, .foldable = false, .ties_days = true};
  const Traits other{.local = false, .foldable = false, .ties_days = true, .binds_driver = true};
  for (const Traits& both : {one & other, other & one}) {
    EXPECT_FALSE(both.separable);
    EXPECT_FALSE(both.local);
    EXPECT_FALSE(both.foldable);
    EXPECT_TRUE(both.ties_days);
    EXPECT_TRUE(both.binds_driver);
    EXPECT_TRUE(both.reversible);
    EXPECT_FALSE(both.ties_starts);
  }
}

}  // namespace
}  // namespace rondo::search
