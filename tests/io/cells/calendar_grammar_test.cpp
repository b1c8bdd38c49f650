// The grammar of the calendar, against a plain reading of OpenStreetMap's rules, and against words that it passes over.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <functional>
#include <random>

#include "base/error.hpp"
#include "io/cells/hours.hpp"
#include "io/cells/schedule.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

namespace chrono = std::chrono;
using Quarters = std::bitset<96>;

struct Days {
  std::string text;
  std::function<bool(chrono::year_month_day, int weekday)> contains;
};

std::vector<Days> days_to_try() {
  const auto day = [](chrono::year_month_day date) { return static_cast<unsigned>(date.day()); };
  const auto month = [](chrono::year_month_day date) { return static_cast<unsigned>(date.month()); };
  return {
      {"Mo-Fr", [](auto, int weekday) { return weekday < 5; }},
      {"Fr-Mo,We", [](auto, int weekday) { return weekday != 1 && weekday != 3; }},
      {"Apr-Sep", [=](auto date, int) { return month(date) >= 4 && month(date) <= 9; }},
      {"Nov-Feb Sa,Su", [=](auto date, int weekday) { return (month(date) + 1) % 12 < 4 && weekday >= 5; }},
      {"Dec 24-Jan 02",
       [=](auto date, int) { return month(date) == 12 ? day(date) >= 24 : month(date) == 1 && day(date) <= 2; }},
      {"2027 Jul 05-20", [=](auto date, int) { return month(date) == 7 && day(date) >= 5 && day(date) <= 20; }},
      {"Sa[1,3]", [=](auto date, int weekday) { return weekday == 5 && (day(date) <= 7 || (day(date) - 1) / 7 == 2); }},
      {"We[-1]",
       [=](auto date, int weekday) { return weekday == 2 && month(Date(date) + chrono::days(7)) != month(date); }},
      {"week 02-20/2 Tu", [](auto date, int weekday) {
         const auto week = (Date(date) - *make_date(2027, 1, 4)).count() / 7 + 1;
         return weekday == 1 && week % 2 == 0 && week <= 20;
       }}};
}

Quarters quarters_of(const std::vector<Window>& windows) {
  Quarters open;
  for (int quarter = 0; quarter < 96; ++quarter) {
    const Minutes time(15 * quarter + 7);
    open[quarter] = std::ranges::any_of(windows, [&](Window one) { return one.from <= time && time <= one.to; });
  }
  return open;
}

TEST(CalendarGrammar, EachRuleOverridesAddsOrClosesAsOpenStreetMapSays) {
  std::mt19937 random(3);
  const std::vector<Days> choices = days_to_try();
  const Horizon year{361, make_date(2027, 1, 4)};
  for (int round = 0; round < 300; ++round) {
    std::string text;
    std::vector<Quarters> meant(year.days);
    for (int rule = 0, rules = 2 + round % 3; rule < rules; ++rule) {
      const Days& days = choices[rule == 1 ? 2 + random() % 7 : random() % choices.size()];
      const int from = 1 + static_cast<int>(random() % 12);
      const int to = from + 1 + static_cast<int>(random() % 10);
      const std::string span = fmt::format("{:02}:00-{:02}:00", from, to);
      const Quarters times = quarters_of({{Minutes(60 * from), Minutes(60 * to)}});
      const auto kind = rule == 0 ? 0 : random() % 4;
      text += fmt::format("{}{} {}",
                          rule == 0   ? ""
                          : kind == 1 ? ", "
                                      : "; ",
                          days.text,
                          kind == 2   ? "off"
                          : kind == 3 ? span + " off"
                                      : span);
      for (Day day = 0; day < year.days; ++day) {
        if (days.contains(*year.start + chrono::days(day), year.weekday(day)))
          meant[day] = kind == 0   ? times
                       : kind == 1 ? meant[day] | times
                       : kind == 2 ? Quarters()
                                   : meant[day] & ~times;
      }
    }
    const Hours hours = read_hours(text);
    for (const auto& [rule, windows] : hours.seasons) ASSERT_EQ(parse_date_rule(rule.text()), rule) << rule.text();
    for (Day day = 0; day < year.days; ++day) {
      std::vector<Window> windows = hours.on(year.weekday(day));
      for (const auto& [rule, own] : hours.seasons) windows = rule.contains(day, year) ? own : windows;
      ASSERT_EQ(quarters_of(windows), meant[day]) << text << " on day " << day;
    }
  }
}

TEST(CalendarGrammar, StatesHolidaysAndMidnightHaveTheirMeaning) {
  for (const auto& [text, plain] : {std::pair("Mo-Fr 08:00-18:00; We 12:00-13:00 off", "Mon-Fri 8-18; Wed 8-12 13-18"),
                                    {"Mo-Fr 08:00-18:00 open", "Mon-Fri 8-18"},
                                    {"Mo-Sa 09:00-17:00; PH Sa off", "Mon-Sat 9-17"},
                                    {"Mo-Su 00:00-00:00", "00:00-24:00"},
                                    {"Fr 20:00-26:00; Sa 10:00-14:00", "Fr 20:00-02:00; Sa 10:00-14:00"}})
    EXPECT_EQ(read_hours(text), read_hours(plain)) << text;
  EXPECT_EQ(read_hours("Fr 20:00-02:00").on(5).at(0).to, Minutes(120));
}

/// Puts each word into each gap of the text. The result must then differ, or come with a doubt or an error.
template <class Read>
void expect_each_word_to_count(std::string_view text, Read read) {
  const auto plain = read(text);
  for (std::size_t at = 0; at <= text.size(); ++at) {
    if (at > 0 && at < text.size() && text[at] != ' ') continue;
    for (const char* word : {"not", "zq", "Jun", "Sun", "3", "off", "winter", "10:15", "2027-03-01", "\"call\""}) {
      const std::string longer = fmt::format("{} {} {}", text.substr(0, at), word, text.substr(at));
      try {
        const auto result = read(trim(longer));
        EXPECT_TRUE(!(result == plain) || result.doubt != plain.doubt) << longer;
      } catch (const InputError& error) {
        EXPECT_THAT(error.what(), ::testing::HasSubstr("write"));
      }
    }
  }
}

TEST(CalendarGrammar, NoWordIsPassedOver) {
  for (const char* text : {"Mon-Fri 9-17", "Apr-May We 07:00-08:00; Sa[1] 09:00-14:00", "8-18 (closed 12-13)"})
    expect_each_word_to_count(text, [](std::string_view own) { return read_hours(own); });
  for (const char* text :
       {"weekly", "every 2 weeks on Mon", "1st Tue of the month", "2wk3", "weekly Apr-May; monthly Nov-Mar",
        "2x per week for 2 weeks, then weekly", "FREQ=WEEKLY;BYDAY=MO"})
    expect_each_word_to_count(text, [](std::string_view own) { return read_schedule(own, ""); });
}

TEST(CalendarGrammar, AScheduleReadsBackFromItsWords) {
  for (const char* text :
       {"2wk3 1wk4", "Apr-Oct: weekly; Nov-Mar: monthly", "weekly (May-Sep), every 2 weeks (Oct-Apr)",
        "daily for 5 days then Mon/Thu until 2027-03-01", "weekly from 2027-01-04 to 2027-02-01; once on 2027-02-10",
        "every 2 weeks for 6 visits", "FREQ=MONTHLY;BYMONTH=1,2;BYDAY=1MO,3MO;COUNT=9"}) {
    const Schedule schedule = read_schedule(text, "");
    EXPECT_FALSE(schedule.is_plain()) << text;
    EXPECT_EQ(read_schedule(schedule_text(schedule), ""), schedule) << text << " as " << schedule_text(schedule);
  }
}

}  // namespace
}  // namespace rondo::io
