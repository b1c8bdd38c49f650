// Random values are written in each way that people write them, and must read back as they were.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

#include "base/error.hpp"
#include "io/cells/frequency.hpp"
#include "io/cells/hours.hpp"
#include "io/cells/quantities.hpp"
#include "io/words/lexicon.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

class Grammar : public ::testing::Test {
 protected:
  int between(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }

  std::string one_of(std::initializer_list<std::string> choices) {
    return choices.begin()[between(0, static_cast<int>(choices.size()) - 1)];
  }

  /// One of the language's words for this English one.
  std::string word(std::string_view meaning, int language) {
    for (const Translation& entry : entries_of(languages()[language].cells)) {
      if (entry.english == meaning) return std::string(entry.words[between(0, 1) % entry.words.size()]);
    }
    return std::string(meaning);
  }

  std::string span_text(int from, int to, int style) {
    const auto twelve = [](int time) { return fmt::format("{}:{:02}", (time / 60 + 11) % 12 + 1, time % 60); };
    const auto half = [](int time) { return time < 720 ? "AM" : "PM"; };
    // Map sites leave out the first PM of two.
    if (style == 0)
      return fmt::format("{} {}\u2013 {}\u202F{}", twelve(from), from >= 720 ? "" : "AM ", twelve(to), half(to));
    if (style == 1)
      return fmt::format("{}{} to {}{}", twelve(from), lowercase(half(from)), twelve(to), lowercase(half(to)));
    const std::string joint = style == 2 ? ":" : style == 3 ? "." : style == 4 ? "h" : "";
    return fmt::format("{:02}{}{:02}-{:02}{}{:02}", from / 60, joint, from % 60, to / 60, joint, to % 60);
  }

 private:
  std::mt19937 random_{7};
};

TEST_F(Grammar, OpeningHoursReadBackInEveryStyleAndLanguage) {
  for (int round = 0; round < 600; ++round) {
    const int language = round % 2 == 0 ? english : between(1, static_cast<int>(languages().size()) - 1);
    const int style = between(language == english ? 0 : 2, 5);
    const bool days_follow = between(0, 3) == 0;
    const std::string parting = one_of({"; ", ", ", "\n", " | "});
    Hours meant;
    std::string text;
    for (int first = between(0, 2), last = 0; first < 7; first = last + between(1, 2)) {
      last = std::min(6, first + between(0, 4));
      std::vector<Window> windows;
      std::string spans;
      for (int from = 15 * between(20, 60), to = 0; from < 20 * 60 && windows.size() < 2;
           from = to + 15 * between(1, 30)) {
        to = from + 15 * between(1, 15);
        windows.push_back({Minutes(from), Minutes(to)});
        spans += (spans.empty() ? "" : one_of({", ", " ", " & "})) + span_text(from, to, style);
      }
      for (int weekday = first; weekday <= last; ++weekday) meant.weekdays[weekday] = windows;
      const std::string days =
          word(weekday_keys[first], language) +
          (last == first ? "" : one_of({"-", " " + word("to", language) + " "}) + word(weekday_keys[last], language));
      if (!text.empty()) text += parting;
      text += days_follow ? fmt::format("{} {}", spans, days) : fmt::format("{}{}{}", days, one_of({" ", ": "}), spans);
    }
    const Hours hours = read_hours(text, language);
    EXPECT_TRUE(hours == meant) << text;
    EXPECT_EQ(hours.doubt, "") << text;
  }
}

TEST_F(Grammar, LaterHoursAddToADayOrReplaceItsOwn) {
  const auto same = [](const char* one, const char* other) { return read_hours(one) == read_hours(other); };
  EXPECT_TRUE(same("Mo-Tu 08:00-12:00, Tu 14:00-18:00", "Mon 8-12; Tue 8-12 14-18"));
  EXPECT_TRUE(same("Mo-Tu 08:00-12:00; Tu 14:00-18:00", "Mon 8-12; Tue 14-18"));
  EXPECT_TRUE(same("Mon-Tue 8-17, Tue 8-12", "Mon 8-17; Tue 8-12"));
  EXPECT_TRUE(same("closed Mon, Tue-Fri 9-5", "Tue-Fri 9-17"));
  EXPECT_TRUE(same("9-17 Mon-Fri, Sat 9-12", "Mon-Fri 9-17; Sat 9-12"));
  EXPECT_TRUE(same("8-18 (closed 12-13) except Wed", "8-12 13-18; Wed closed"));
  EXPECT_FALSE(same("Mon 8-12", "Tue 8-12"));
}

TEST_F(Grammar, DoubtfulHoursSayWhy) {
  EXPECT_THAT(read_hours("1-5").doubt, ::testing::HasSubstr("01:00 or 13:00"));
  EXPECT_THAT(read_hours("Mo-Fr 08:00-18:00; PH off").doubt, ::testing::HasSubstr("--holidays"));
  EXPECT_EQ(read_hours("01:00-05:00").doubt, "");
  // In Dutch this is a Monday, and in French a Tuesday.
  EXPECT_THROW(read_hours("ma 9-12"), InputError);
  EXPECT_TRUE(read_hours("ma-vr 9-12") == read_hours("Mon-Fri 9-12"));
}

TEST_F(Grammar, AFrequencysWordsReadBackAsItself) {
  using Anchor = Frequency::Anchor;
  for (int round = 0; round < 1000; ++round) {
    const int weeks = between(2, 13);
    const std::vector<Weekdays> weekdays(between(0, 1), Weekdays(between(1, 127)));
    const Ordinals some(between(1, 63));
    const std::array<Frequency, 9> kinds{
        Frequency{1, between(1, 366)},
        Frequency{between(1, 28) / 2.0, 7 * between(2, 52)},
        Frequency{.times = 2, .most_times = between(3, 7)},
        Frequency{.days = between(2, 30), .most_days = between(31, 366)},
        Frequency{.days = 7 * between(1, 8), .weekdays = {Weekdays(between(1, 127)), Weekdays(between(1, 127))}},
        Frequency{.days = 7 * weeks,
                  .weekdays = weekdays,
                  .anchor = Anchor::week_of_cycle,
                  .ordinals = Ordinals().set(1).set(between(1, weeks))},
        Frequency{.days = 14,
                  .weekdays = weekdays,
                  .anchor = Anchor::week_of_year,
                  .ordinals = Ordinals().set(between(1, 2))},
        Frequency{.days = 28, .weekdays = weekdays, .anchor = Anchor::weekday_of_month, .ordinals = some},
        Frequency{.days = 28, .anchor = Anchor::day_of_month, .ordinals = some << between(0, 26)}};
    const Frequency& frequency = kinds[round % kinds.size()];
    EXPECT_TRUE(read_frequency(frequency_text(frequency), "") == frequency) << frequency_text(frequency);
  }
}

TEST_F(Grammar, RatesMeanTheSameInEveryLanguage) {
  for (int round = 0; round < 300; ++round) {
    const int language = round % static_cast<int>(languages().size());
    const int count = between(2, 7);
    const std::string often =
        fmt::format("{} {} {}", count, one_of({"x", word("times", language)}),
                    word("per week", language) == "per week" ? word("per", language) + " " + word("week", language)
                                                             : word("per week", language));
    EXPECT_TRUE(read_frequency(often, "") == (Frequency{1.0 * count, 7})) << often;
    const std::string seldom = fmt::format("{} {} {}", word("every", language), count, word("weeks", language));
    EXPECT_TRUE(read_frequency(seldom, "") == (Frequency{1, 7 * count})) << seldom;
  }
}

TEST_F(Grammar, FrequenciesAsPeopleTypeThem) {
  const std::vector<std::pair<const char*, const char*>> cases{{"every other Tuesday", "every 2 weeks on Tue"},
                                                               {"EOW", "every 2 weeks"},
                                                               {"alternate weeks", "every 2 weeks"},
                                                               {"Q3W", "every 3 weeks"},
                                                               {"first & third Mon", "1st and 3rd Mon of the month"},
                                                               {"monthly, last Friday", "last Fri of the month"},
                                                               {"B week", "every 2 weeks in week 2"},
                                                               {"weeks 1 and 3", "monthly in week 1 and 3"},
                                                               {"4 to 6 weeks", "every 4-6 weeks"},
                                                               {"3 calls a month", "3x per month"},
                                                               {"MTWRF", "Mon/Tue/Wed/Thu/Fri"},
                                                               {"weekdays except Wed", "Mon/Tue/Thu/Fri"},
                                                               {"Weekly.", "weekly"},
                                                               {"14-t\u00E4gig", "every 2 weeks"},
                                                               {"jeden 1. Montag im Monat", "1st Mon of the month"},
                                                               {"none", "never"}};
  for (const auto& [text, meant] : cases) EXPECT_EQ(frequency_text(read_frequency(text, "").value()), meant) << text;
  for (const char* text : {"F", "M", "every 2nd Tuesday", "bisemanal", "2x per week Mon-Fri", "weekly in week B"})
    EXPECT_THROW(read_frequency(text, ""), InputError) << text;
}

TEST_F(Grammar, AmountsConvertWithinTheirDimensionOnly) {
  const Locale point{.decimal_mark = '.', .day_first = {}};
  for (const Unit& from : units()) {
    for (const Unit& to : units()) {
      if (find_load_unit(from.name()) != &from || find_load_unit(to.name()) != &to) continue;
      const auto names = split(from.names, " ");
      const double amount = between(1, 99999) / 8.0;
      const std::string text = fmt::format("{}{}{}", amount, one_of({"", " "}),
                                           uppercase(names[between(0, static_cast<int>(names.size()) - 1)]));
      if (&from == &to || (from.dimension == to.dimension && from.dimension != Dimension::count)) {
        EXPECT_NEAR(read_number(text, point, to.name()) * to.size / from.size, amount, 1e-6) << text << to.name();
      } else {
        EXPECT_THROW(read_number(text, point, to.name()), InputError) << text << to.name();
      }
    }
  }
  EXPECT_EQ(read_number("1.1 t", {}, "kg"), 1100);
  EXPECT_EQ(read_number("2 m\u00B3", {}, "l"), 2000);
  EXPECT_EQ(read_length("10 miles", {}), 16.09344);
  EXPECT_EQ(read_duration("1,5 Std.", {}), 90);
  EXPECT_THROW(read_amounts("2 x 20 kg", {}), InputError);
}

TEST_F(Grammar, PlacesReadBackInEveryNotation) {
  for (int round = 0; round < 200; ++round) {
    const std::array seconds{between(-89 * 3600, 89 * 3600), between(-179 * 3600, 179 * 3600)};
    const double lat = seconds[0] / 3600.0;
    const double lon = seconds[1] / 3600.0;
    const auto angle = [](int all, std::string_view sides) {
      return fmt::format("{}\u00B0{:02}'{:02}\"{}", std::abs(all) / 3600, std::abs(all) / 60 % 60, std::abs(all) % 60,
                         sides[all < 0 ? 1 : 0]);
    };
    const std::string text = one_of({fmt::format("{:.8f}, {:.8f}", lat, lon), fmt::format("POINT ({} {})", lon, lat),
                                     fmt::format("https://maps.example/@{:.8f},{:.8f},17z", lat, lon),
                                     angle(seconds[0], "NS") + " " + angle(seconds[1], "EW"),
                                     angle(seconds[1], "EW") + ", " + angle(seconds[0], "NS")});
    const Point point = parse_coordinates(text).value_or(Point{999, 999});
    EXPECT_NEAR(point.y, lat, 1e-7) << text;
    EXPECT_NEAR(point.x, lon, 1e-7) << text;
  }
}

}  // namespace
}  // namespace rondo::io
