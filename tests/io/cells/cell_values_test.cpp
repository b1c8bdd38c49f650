#include <gmock/gmock.h>

#include "base/error.hpp"
#include "io/cells/frequency.hpp"
#include "io/cells/hours.hpp"
#include "io/cells/quantities.hpp"

namespace rondo::io {
namespace {

std::string text_of(const std::vector<Window>& windows) {
  std::string text;
  for (const auto& [from, to] : windows) {
    text += (text.empty() ? "" : " ") + format_clock(from.value()) + "-" +
            (to == Minutes::unlimited() ? "" : format_clock(to.value()));
  }
  return text;
}

TEST(Cells, NumbersInAnyLocale) {
  const Locale point{.decimal_mark = '.', .day_first = {}};
  const Locale comma{.decimal_mark = ',', .day_first = {}};
  for (const char* text :
       {"1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1'234.5", "1.2345e3", "\u20AC 1234,50"}) {
    EXPECT_EQ(read_number(text, {}), 1234.5) << text;
  }
  EXPECT_EQ(read_number("1,234", point), 1234);
  EXPECT_EQ(read_number("1,234", comma), 1.234);
  EXPECT_EQ(read_number("1.234.567", {}), 1234567);
  EXPECT_EQ(read_number("0,125", {}), 0.125);
  EXPECT_EQ(read_number("35 KG", {}, "kg"), 35);
  for (const char* text : {"1,234", "12 34", "1.2.3", "35 kg", "nan", "--1", "1,2,3", "x"})
    EXPECT_THROW(read_number(text, {}), InputError) << text;
}

TEST(Cells, Durations) {
  for (const char* text : {"90", "90 min", "1:30", "01:30:00", "1h30", "1 h 30 min", "1,5 h", "1.5 hours", "5400 s"}) {
    EXPECT_DOUBLE_EQ(read_duration(text, {}), 90) << text;
  }
  EXPECT_EQ(read_duration("1.5", {}, "h"), 90);
  for (const char* text : {"1:75", "long", "10-15", "5 kg", "1 2"})
    EXPECT_THROW(read_duration(text, {}), InputError) << text;
}

TEST(Cells, Coordinates) {
  for (const char* text : {"-36.5", "-36,5", "36.5 S", "S 36.5", "36\u00B030'00\"S", "\u221236.5\u00B0"})
    EXPECT_EQ(read_degrees(text), -36.5) << text;
  for (const char* text : {"52.1,5.2", "52.1, 5.2", "52,1; 5,2", "52,1, 5,2", "(52.1 5.2)"})
    EXPECT_EQ(parse_coordinates(text), (Point{5.2, 52.1})) << text;
  EXPECT_EQ(parse_coordinates("Main Street 5"), std::nullopt);
}

TEST(Cells, OpeningHours) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"8:00-12:00 13:30-17:00", "08:00-12:00 13:30-17:00"},
      {"8.00 \u2013 12.00, 13.30 \u2013 17.00", "08:00-12:00 13:30-17:00"},
      {"8h-12h / 13h30-17h", "08:00-12:00 13:30-17:00"},
      {"8-12 & 1:30-5", "08:00-12:00 13:30-17:00"},
      {"9-5", "09:00-17:00"},
      {"9 AM to 5 PM", "09:00-17:00"},
      {"1-5pm", "13:00-17:00"},
      {"12am-12pm", "00:00-12:00"},
      {"0900-1700", "09:00-17:00"},
      {"09:00:00-17:00:00", "09:00-17:00"},
      {"22:00-06:00", "22:00-30:00"},
      {"18:00-0:00", "18:00-24:00"},
      {"before 11:00", "00:00-11:00"},
      {"after 14:00", "14:00-"},
      {"24/7", "00:00-"},
      {"Closed", ""}};
  for (const auto& [text, meant] : cases) EXPECT_EQ(text_of(read_hours(text).usual), meant) << text;
  for (const char* text : {"17:00-08:00", "12:00-08:00", "480-720", "8:75-9:00", "mornings", "8:00"})
    EXPECT_THROW(read_hours(text), InputError) << text;
}

TEST(Cells, OpeningHoursByWeekday) {
  for (const char* text :
       {"Mon-Fri 9-17; Sat 9-12", "Mo-Fr: 09:00-17:00, Sa: 09:00-12:00, Su off", "9-17 weekdays, 9-12 Saturday"}) {
    const Hours hours = read_hours(text);
    EXPECT_EQ(text_of(hours.weekdays[4].value()), "09:00-17:00") << text;
    EXPECT_EQ(text_of(hours.weekdays[5].value()), "09:00-12:00") << text;
    EXPECT_EQ(text_of(hours.weekdays[6].value_or(hours.usual)), "") << text;
  }
  const Hours hours = read_hours("8:00-17:00, Wed closed");
  EXPECT_EQ(text_of(hours.usual), "08:00-17:00");
  EXPECT_EQ(text_of(hours.weekdays[2].value()), "");
}

TEST(Cells, Frequencies) {
  const std::vector<std::tuple<const char*, double, int>> cases{{"Weekly", 1, 7},
                                                                {"every week", 1, 7},
                                                                {"once a week", 1, 7},
                                                                {"every 2 weeks", 1, 14},
                                                                {"every other week", 1, 14},
                                                                {"fortnightly", 1, 14},
                                                                {"2-weekly", 1, 14},
                                                                {"2x per week", 2, 7},
                                                                {"2 x/wk", 2, 7},
                                                                {"twice weekly", 2, 7},
                                                                {"2x weekly", 2, 7},
                                                                {"3 times a week", 3, 7},
                                                                {"5 days a week", 5, 7},
                                                                {"daily", 1, 1},
                                                                {"every 10 days", 1, 10},
                                                                {"monthly", 1, 28},
                                                                {"2/month", 2, 28},
                                                                {"quarterly", 1, 84},
                                                                {"once every 3 weeks", 1, 21}};
  for (const auto& [text, times, days] : cases) {
    const Frequency frequency = read_frequency(text, "").value();
    EXPECT_EQ(std::pair(frequency.times, frequency.days), std::pair(times, days)) << text;
  }
  EXPECT_EQ(read_frequency("0,5", "per week")->times, 0.5);
  EXPECT_EQ(read_frequency("3", "weeks")->days, 21);
  EXPECT_THAT(read_frequency("Mon/Thu or Tue & Fri", "")->weekdays, ::testing::ElementsAre(0b1001, 0b10010));
  for (const char* text : {"2", "biweekly", "8x per week", "often", "T/S"})
    EXPECT_THROW(read_frequency(text, ""), InputError) << text;
}

TEST(Cells, DatesAreNeverGuessed) {
  for (const char* text :
       {"2027-01-04", "2027/1/4", "4.1.2027", "4 Jan 2027", "January 4th, 2027", "04-Jan-27", "2027-01-04 00:00:00"}) {
    EXPECT_EQ(format_date(read_date(text, {})), "2027-01-04") << text;
  }
  EXPECT_EQ(format_date(read_date("13/01/2027", {})), "2027-01-13");
  EXPECT_EQ(format_date(read_date("04/01/2027", {.decimal_mark = {}, .day_first = false})), "2027-04-01");
  for (const char* text : {"04/01/2027", "2027-02-30", "soon"}) EXPECT_THROW(read_date(text, {}), InputError) << text;
  EXPECT_EQ(read_selectors("Sat-Mon, 3-4; 2027-01-30 to 2027-02-01", {}),
            (Selectors{"mon", "sat", "sun", 3, 4, "2027-01-30", "2027-01-31", "2027-02-01"}));
}

}  // namespace
}  // namespace rondo::io
