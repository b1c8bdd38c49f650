#include "io/json/json_text.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "base/random.hpp"

namespace rondo::io {
namespace {

TEST(JsonText, NumbersOfEverySizeComeBackExactly) {
  Json numbers{0, -1, 2.0, std::numeric_limits<std::int64_t>::min(), std::numeric_limits<std::uint64_t>::max()};
  Random random(1);
  for (int exponent = -300; exponent <= 300; ++exponent)
    numbers.push_back((random.unit() - 0.5) * std::pow(10.0, exponent));
  EXPECT_EQ(parse_json(format_json(numbers)), numbers);
  EXPECT_EQ(format_json({0.1, -7, std::numeric_limits<double>::infinity(), std::nan("")}), "[0.1, -7, null, null]\n");
}

TEST(JsonText, EveryCharacterComesBackInKeysAndValues) {
  Json texts{{"Zürich", "€"}};
  for (int code = 0; code < 128; ++code)
    texts[std::string(1, static_cast<char>(code))] = std::string(2, static_cast<char>(code));
  EXPECT_EQ(parse_json(format_json(texts)), texts);
  EXPECT_EQ(format_json("a\xFF"), "\"a\uFFFD\"\n");
}

}  // namespace
}  // namespace rondo::io
