#include <gmock/gmock.h>

#include "base/error.hpp"
#include "io/problem_file.hpp"

namespace rondo::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

std::string error_of_sheets(const std::map<std::string, std::string>& sheets, io::Overrides overrides = {}) {
  overrides.shorthands.emplace("depot", "52,5.1");
  try {
    io::parse_sheets(sheets, "book", overrides);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

const std::pair<std::string, std::string> plain_list{"Customers", "ID,Lat,Lon\na,52,5\n"};

TEST(UserTerms, AnErrorNamesTheFlag) {
  const std::vector<std::array<std::string, 3>> cases{
      {"break", "30", "add --break-window"},    {"break-window", "11:00-12:00", "add --break,"},
      {"speed", "0", "out of range"},           {"days", "400", "366"},
      {"balance", "days=2000", "out of range"}, {"service", "99999999999999", "from 0 to"}};
  for (const auto& [flag, value, cause] : cases) {
    EXPECT_THAT(error_of_sheets({plain_list}, {.shorthands = {{flag, value}}}),
                AllOf(HasSubstr("book: --" + flag + ": "), HasSubstr(cause), Not(HasSubstr("[0]"))));
  }
}

TEST(UserTerms, AnErrorNamesTheSetFlagThatReachedTheValue) {
  EXPECT_THAT(error_of_sheets({plain_list}, {.settings = {"customers.a.service=-1", "customers.a.setup=1"}}),
              HasSubstr("(from --set \"customers.a.service=-1\")"));
}

TEST(UserTerms, AnErrorNamesTheColumn) {
  const std::string list = "ID,Lat,Lon,Visits,Minimum gap,Maximum gap,Allowed vehicles\na,52,5,2,1,9,\n";
  EXPECT_THAT(error_of_sheets({{"Customers", list + "b,52,5,2,4,3,\n"}}),
              AllOf(HasSubstr("row 3"), HasSubstr("Maximum gap"), Not(HasSubstr("max_gap"))));
  EXPECT_THAT(error_of_sheets({{"Customers", list + "b,52,5,2,1,9,ghost\n"}}, {.shorthands = {{"service", "5"}}}),
              AllOf(HasSubstr("row 3"), HasSubstr("Allowed vehicles"), HasSubstr("ghost")));
  EXPECT_THAT(error_of_sheets({plain_list, {"Vehicles", "ID,Count,Break\nvan,2,30\n"}}),
              AllOf(HasSubstr("\"Vehicles\", row 2"), HasSubstr("Break"), HasSubstr("add a break window")));
}

TEST(UserTerms, AnErrorNamesTheSettingUnlessAFlagOverrulesIt) {
  const auto settings = [](const std::string& speed) {
    return std::pair("Settings", "Setting,Value\nAverage speed," + speed);
  };
  EXPECT_THAT(error_of_sheets({plain_list, settings("0")}),
              AllOf(HasSubstr("\"Settings\", row 2"), HasSubstr("Average speed")));
  EXPECT_THAT(error_of_sheets({plain_list, settings("50")}, {.shorthands = {{"speed", "0"}}}), HasSubstr("--speed: "));
}

}  // namespace
}  // namespace rondo::testing
