#include "io/cells/frequency.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "io/words/lexicon.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

using Anchor = Frequency::Anchor;

constexpr int most_cycle_weeks = 13;

std::optional<int> scan_period(Scanner& scanner) {
  if (scanner.take({"daily", "day", "days", "d", "working day", "workday", "business day"})) return 1;
  if (scanner.take({"weekly", "week", "weeks", "wk", "wks", "wkly", "w", "pw"})) return Frequency::week;
  if (scanner.take({"fortnightly", "fortnight"})) return 2 * Frequency::week;
  if (scanner.take({"monthly", "month", "months", "mo", "mth", "mths", "mthly", "pcm"})) return Frequency::month;
  if (scanner.take({"quarterly", "quarter", "qtr", "qtrly"})) return 3 * Frequency::month;
  if (scanner.take({"half-yearly", "half yearly", "semi-annually", "semiannually", "semi-annual", "semiannual"}))
    return 26 * Frequency::week;
  if (scanner.take({"yearly", "annually", "annual", "year", "years", "yr"})) return 52 * Frequency::week;
  return std::nullopt;
}

std::optional<double> scan_count(Scanner& scanner) {
  if (scanner.take({"one", "once"})) return 1;
  if (scanner.take({"two", "twice", "other", "second", "alternate", "alternating", "alt"})) return 2;
  if (scanner.take({"three", "thrice", "third"})) return 3;
  if (scanner.take({"four", "fourth"})) return 4;
  double count = 5;
  for (const std::string_view word : {"five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"}) {
    if (scanner.take({word})) return count;
    ++count;
  }
  const std::optional<double> number = scanner.decimal();
  // German writes "jede 2. Woche".
  if (number) scanner.take({"nd", "rd", "th", "."});
  return number;
}

/// A count, and the upper end if it is a range; else 0.
std::optional<std::pair<double, double>> scan_counts(Scanner& scanner) {
  const std::optional<double> least = scan_count(scanner);
  if (!least) return std::nullopt;
  const auto most = scanner.attempt([&] {
    return scanner.take({"-", "to", "or"}) ? scan_count(scanner) : std::nullopt;
  });
  if (most && (*most <= *least || *most != std::floor(*most) || *least != std::floor(*least))) return std::nullopt;
  return std::pair(*least, most.value_or(0));
}

/// "TIMES per [COUNT] PERIOD", or "[every] [COUNT] PERIOD".
std::optional<Frequency> scan_rate(Scanner& scanner) {
  if (scanner.take({"eow", "e.o.w"})) return Frequency{1, 2 * Frequency::week};
  if (scanner.take({"semi-monthly", "semimonthly"})) return Frequency{2, Frequency::month};
  if (scanner.take({"semi-weekly", "semiweekly"})) return Frequency{2, Frequency::week};
  const auto times = scanner.attempt([&] {
    bool counts_visits = scanner.sees({"once", "twice", "thrice"});
    const auto counts = scan_counts(scanner);
    const auto days_a_week = [&] { return scanner.take({"days", "day"}) && scanner.take({"per", "a", "/"}); };
    while (scanner.take({"x", "times", "time", "visits", "visit", "calls", "call", "deliveries", "delivery",
                         "collections", "per", "/", "a", "p", "every", "each", "in"}) ||
           scanner.attempt(days_a_week)) {
      counts_visits = true;
    }
    return counts_visits || scanner.sees({"pw", "pcm"}) ? counts : std::nullopt;
  });
  // Q2W and E2W are short for "every 2 weeks".
  const bool says_every = scanner.take({"every", "each", "q", "e", "per"});
  const auto counts = scanner.attempt([&] { return scan_counts(scanner); });
  scanner.take({"-"});
  // In "Mo/Th" and "W/F" the letters are weekdays.
  const bool could_be_weekday = scanner.sees({"mo", "w"}) && !times && !counts && !says_every;
  const int period = scan_period(scanner).value_or(0);
  if (could_be_weekday && !scanner.ends()) return std::nullopt;
  const auto [least, most] = counts.value_or(std::pair(1.0, 0.0));
  const auto [fewest, many] = times.value_or(std::pair(1.0, 0.0));
  const double days = least * period;
  if (days < 1 || std::max(days, most * period) > limits::days || days != std::floor(days)) return std::nullopt;
  if (std::max(fewest, many) > days || (fewest > 0 && fewest < 0.001) || (many > 0 && fewest == 0) ||
      (most > 0 && (fewest != 1 || many > 0)))
    return std::nullopt;
  return Frequency{fewest, static_cast<int>(days), static_cast<int>(many), static_cast<int>(most * period)};
}

std::optional<int> scan_ordinal(Scanner& scanner) {
  int ordinal = 0;
  for (const std::string_view word : {"last", "first", "second", "third", "fourth", "fifth"}) {
    if (scanner.take({word})) return ordinal;
    ++ordinal;
  }
  ordinal = to_whole(scanner.digits());
  return ordinal >= 1 && ordinal <= 31 && scanner.take({"st", "nd", "rd", "th", "."}) ? std::optional(ordinal)
                                                                                      : std::nullopt;
}

/// Items of a list, each a number for `Ordinals`.
template <class Scan>
std::optional<Ordinals> scan_ordinals(Scanner& scanner, Scan scan_one) {
  Ordinals ordinals;
  const auto next = [&] {
    if (ordinals.any()) scanner.skip({",", "&", "+", "/", ";", "and", "the"});
    return scan_one(scanner);
  };
  while (const std::optional<int> ordinal = scanner.attempt(next)) ordinals.set(*ordinal);
  return ordinals.any() ? std::optional(ordinals) : std::nullopt;
}

int highest_of(const Ordinals& ordinals) {
  int highest = static_cast<int>(ordinals.size()) - 1;
  while (highest > 0 && !ordinals[highest]) --highest;
  return highest;
}

std::optional<std::vector<Weekdays>> scan_choices(Scanner& scanner) {
  std::vector<Weekdays> choices;
  do {
    Weekdays choice;
    do {
      const std::optional<Weekdays> weekdays = scan_weekdays(scanner);
      if (!weekdays) return std::nullopt;
      choice |= *weekdays;
    } while (scanner.take({";"}));
    choices.push_back(choice);
  } while (scanner.take({"or", "|"}));
  return choices;
}

/// "1st and 3rd Tuesday", "last Friday of the month", "monthly on the 15th", "first week of the month".
std::optional<Frequency> scan_monthly(Scanner& scanner, std::string_view cell) {
  const auto scan_month = [&] {
    scanner.skip({"of", "in", "the", "each", "every", "a", "per", "once", ",", "("});
    return scanner.take({"month", "monthly"});
  };
  bool says_month = scanner.attempt(scan_month);
  scanner.skip({"on", ",", "-", "(", ":"});
  const bool says_every = scanner.take({"every", "each"});
  scanner.take({"the"});
  const std::optional<Ordinals> ordinals = scan_ordinals(scanner, scan_ordinal);
  if (!ordinals) return std::nullopt;
  const bool by_week = scanner.take({"week", "weeks"});
  const auto choices = by_week ? std::nullopt : scanner.attempt([&] { return scan_choices(scanner); });
  scanner.take({"day"});
  says_month = scanner.attempt(scan_month) || says_month;
  scanner.take({")"});
  if (!scanner.ends() || (!choices && !says_month) || ((choices || by_week) && highest_of(*ordinals) > 5))
    return std::nullopt;
  if (says_every && !says_month && ordinals->count() == 1 && highest_of(*ordinals) > 1) {
    not_understood(cell,
                   R"("every 2 weeks on Tuesday" or "2nd Tuesday of the month" or the like, since it can mean either)");
  }
  return Frequency{.days = Frequency::month,
                   .weekdays = choices.value_or(std::vector<Weekdays>()),
                   .anchor = choices || by_week ? Anchor::weekday_of_month : Anchor::day_of_month,
                   .ordinals = *ordinals};
}

/// Unless they are `bare`, the word "week" must go with the numbers or letters.
std::optional<WeekChoice> scan_weeks(Scanner& scanner, bool bare) {
  const auto take_word = [&] { return scanner.take({"weeks", "week", "wks", "wk"}); };
  bool says_week = take_word();
  WeekChoice weeks;
  bool has_digits = false;
  const auto scan_one = [&](Scanner& from) -> std::optional<int> {
    if (bare) from.take({"w", "week", "wk"});
    for (int week = 1; week <= 4; ++week) {
      if (from.take({std::string(1, static_cast<char>('a' + week - 1))})) return week;
    }
    const int week = to_whole(from.digits());
    has_digits = has_digits || week <= most_cycle_weeks;
    return week >= 1 && week <= most_cycle_weeks ? std::optional(week) : std::nullopt;
  };
  if (scanner.sees({"odd", "even"})) {
    weeks = {Anchor::week_of_year, Ordinals().set(scanner.word() == "odd" ? 1 : 2)};
  } else if (const std::optional<Ordinals> ordinals = scan_ordinals(scanner, scan_one)) {
    weeks.ordinals = *ordinals;
  }
  // "2 weeks" is a period, and "A week" is not.
  says_week = says_week || (!has_digits && take_word());
  return weeks.ordinals.any() && (says_week || bare) ? std::optional(weeks) : std::nullopt;
}

/// The rate on these weekdays, if the two agree.
std::optional<Frequency> on_weekdays(const Frequency& rate, std::vector<Weekdays> choices) {
  const std::size_t visits = choices.front().count();
  const std::optional<int> gap = rate.whole_gap();
  if (rate.days == 1 || rate.whole_weekly() == static_cast<int>(visits))
    return Frequency{.weekdays = std::move(choices)};
  if (!gap || *gap % Frequency::week != 0) return std::nullopt;
  return Frequency{.days = *gap, .weekdays = std::move(choices)};
}

/// A rate, weekdays and weeks, in any order and each at most once.
std::optional<Frequency> scan_recurrence(Scanner& scanner) {
  std::optional<Frequency> rate;
  std::optional<std::vector<Weekdays>> choices;
  std::optional<WeekChoice> weeks;
  const auto takes = [&](auto& part, auto scan) { return !part && (part = scanner.attempt(scan)).has_value(); };
  const auto alternate = [&]() -> std::optional<Frequency> {
    scanner.take({"every"});
    const bool named = scanner.take({"other", "alternate", "alternating", "alt"});
    return named && !scanner.sees({"week", "weeks", "wk", "wks", "day", "days", "month", "months"})
               ? std::optional(Frequency{1, 2 * Frequency::week})
               : std::nullopt;
  };
  const auto weekdays = [&] {
    scanner.take({"every", "each"});
    return scan_choices(scanner);
  };
  const auto pinned = [&] {
    scanner.take({"every", "each"});
    return scan_weeks(scanner, rate && rate->whole_gap() > Frequency::week);
  };
  const auto plain_rate = [&] {
    const std::optional<Frequency> found = scan_rate(scanner);
    return scanner.sees({"except", "but", "not"}) ? std::nullopt : found;
  };
  while (takes(weeks, pinned) || takes(rate, plain_rate) || takes(rate, alternate) || takes(choices, weekdays))
    scanner.skip({",", "-", "(", ")", ":", "on", "in"});
  if (!scanner.ends() || (!rate && !choices && !weeks)) return std::nullopt;
  if (weeks && !rate)
    rate = Frequency{1, Frequency::week * (weeks->highest() <= 2 ? 2 : std::max(4, weeks->highest())) /
                            (weeks->ordinals.count() == 2 ? 2 : 1)};
  if (choices) rate = on_weekdays(rate.value_or(Frequency{}), std::move(*choices));
  return rate && weeks ? in_weeks(*rate, *weeks) : rate;
}

std::optional<Frequency> read_english_frequency(std::string_view text, std::string_view cell) {
  if (Scanner::is_one_of(text, {"once", "one-off", "one off", "single", "one time", "one-time", "once only"}))
    return std::nullopt;
  if (Scanner::is_one_of(text, {"never", "none", "no visit", "no visits", "0"})) return Frequency{0};
  Scanner scanner(text);
  std::optional<Frequency> frequency = scanner.attempt([&] { return scan_monthly(scanner, cell); });
  if (!frequency) frequency = scan_recurrence(scanner);
  if (frequency) return frequency->times == 0 ? Frequency{0} : frequency;
  not_understood(cell,
                 "weekly, every 2 weeks, 2x per week, Mon/Thu or the like, with at most one visit a day; "
                 "or say what it means in a --mapping file");
}

/// Refuses the words that have two common meanings.
void refuse_ambiguous(std::string_view text, int language) {
  const std::string word = english_for(text);
  if (Scanner(word).take({"bi-", "bi", "biweekly", "bimonthly"}))
    not_understood(text, R"("every 2 weeks" or "2x per week" (or month), since it can mean either)");
  if (language == english && Scanner::is_one_of(text, {"f"}))
    not_understood(text, R"("fortnightly" or "Fri", since it can mean either; or settle it in a --mapping file)");
  if (Scanner::is_one_of(text, {"m"}))
    not_understood(text, R"("monthly" or "Mon", since it can mean either; or settle it in a --mapping file)");
}

std::string ordinals_text(const Ordinals& ordinals, bool with_suffix) {
  std::string text;
  for (int step = 1; step <= std::ssize(ordinals); ++step) {
    const int ordinal = step % std::ssize(ordinals);
    if (!ordinals[ordinal]) continue;
    const int digit = ordinal / 10 == 1 ? 0 : ordinal % 10;
    const char* const suffix = !with_suffix ? "" : digit == 1 ? "st" : digit == 2 ? "nd" : digit == 3 ? "rd" : "th";
    text += (text.empty() ? "" : " and ") + (ordinal == 0 ? "last" : std::to_string(ordinal) + suffix);
  }
  return text;
}

std::string rate_text(const Frequency& frequency) {
  const bool in_whole_weeks = frequency.days % Frequency::week == 0 && frequency.most_days % Frequency::week == 0;
  const int size = in_whole_weeks ? Frequency::week : 1;
  const std::string period = fmt::format("every {}{} {}", frequency.days / size,
                                         frequency.most_days > 0 ? fmt::format("-{}", frequency.most_days / size) : "",
                                         in_whole_weeks ? "weeks" : "days");
  const int days = frequency.most_days > 0 ? 0 : frequency.days;
  if (frequency.times == 1 && frequency.most_times == 0)
    return days == 1 ? "daily" : days == Frequency::week ? "weekly" : days == Frequency::month ? "monthly" : period;
  return fmt::format("{}{}x {}", frequency.times,
                     frequency.most_times > 0 ? fmt::format("-{}", frequency.most_times) : "",
                     days == Frequency::week    ? "per week"
                     : days == Frequency::month ? "per month"
                                                : period);
}

}  // namespace

std::optional<int> Frequency::whole_gap() const {
  const double gap = days / times;
  const bool whole =
      most_times == 0 && most_days == 0 && gap <= limits::days && std::abs(gap - std::round(gap)) <= 0.02 * gap;
  return whole && (gap >= week || times == 1) ? std::optional<int>(std::lround(gap)) : std::nullopt;
}

std::optional<int> Frequency::whole_weekly() const {
  const double weekly = times * week / days;
  const bool whole = most_days == 0 && weekly == std::floor(weekly) && (most_times > 0 ? days == week : weekly >= 2);
  return whole ? std::optional(static_cast<int>(weekly)) : std::nullopt;
}

std::vector<Weekdays> parse_weekday_choices(std::string_view text) {
  Scanner scanner(text);
  scanner.skip({"weekly", "every", "each", "on"});
  const auto choices = scan_choices(scanner);
  return choices && scanner.ends() ? *choices : std::vector<Weekdays>{};
}

std::optional<Frequency> read_frequency(std::string_view text, std::string_view unit, int language) {
  refuse_ambiguous(text, language);
  const std::string plain = simplify(text);
  if (plain.find_first_not_of("0123456789.,-x ") != std::string::npos || Scanner(plain).decimal() == 0.0) {
    if (plain.find_first_not_of("0.,x ") == std::string::npos) return Frequency{0};
    return in_any_language(text, language, [&](std::string_view words) { return read_english_frequency(words, text); });
  }
  if (unit.empty()) {
    not_understood(
        text, R"("2x per week" or "every 2 weeks", or name the column "Visits per week" or "Weeks between visits")");
  }
  return in_any_language(fmt::format("{} {}", plain, unit), language,
                         [&](std::string_view words) { return read_english_frequency(words, text); });
}

std::string frequency_text(const Frequency& frequency) {
  if (frequency.times == 0) return "never";
  std::string days;
  for (const Weekdays choice : frequency.weekdays) days += (days.empty() ? "" : " or ") + weekdays_text(choice);
  if (frequency.anchor == Anchor::weekday_of_month || frequency.anchor == Anchor::day_of_month) {
    return fmt::format("{} {} of the month", ordinals_text(frequency.ordinals, true),
                       frequency.anchor == Anchor::day_of_month ? "day"
                       : days.empty()                           ? "week"
                                                                : days);
  }
  if (!days.empty() && frequency.days == Frequency::week) return days;
  if (!days.empty()) days.insert(0, " on ");
  if (frequency.anchor == Anchor::none) return rate_text(frequency) + days;
  if (frequency.anchor == Anchor::week_of_year) return (frequency.ordinals[1] ? "odd weeks" : "even weeks") + days;
  return fmt::format("{}{} in week {}", rate_text(frequency), days, ordinals_text(frequency.ordinals, false));
}

int WeekChoice::highest() const { return highest_of(ordinals); }

WeekChoice read_weeks(std::string_view text, int language) {
  if (Scanner::is_one_of(text, {"ab"})) return {};
  return in_any_language(text, language, [&](std::string_view words) {
    if (Scanner::is_one_of(words, {"all", "both", "every", "each", "every week", "weekly", "any"})) return WeekChoice{};
    Scanner scanner(words);
    const std::optional<WeekChoice> weeks = scan_weeks(scanner, true);
    if (!weeks || !scanner.ends()) not_understood(text, "A or B, odd or even, or weeks of the cycle such as 1, 3");
    return *weeks;
  });
}

Frequency in_weeks(Frequency frequency, const WeekChoice& weeks) {
  const int count = static_cast<int>(weeks.ordinals.count());
  const bool is_often = frequency.whole_weekly() || frequency.days == 1;
  const int gap = is_often ? Frequency::week : frequency.whole_gap().value_or(1);
  if (count == 0 || frequency.times == 0 || (gap == Frequency::week && count == weeks.highest() && count > 1))
    return frequency;
  // One week of the cycle stands for each visit, unless the gap already spans all that are named.
  const int apart = gap / Frequency::week;
  const int cycle = apart >= weeks.highest() || count == 1 ? apart : apart * count;
  const bool fits = weeks.anchor == Anchor::week_of_year ? apart == 2 : count == 1 || weeks.highest() <= cycle;
  if (gap % Frequency::week != 0 || apart < 2 || !fits || cycle > 52 || frequency.anchor != Anchor::none) {
    throw InputError("",
                     fmt::format("the frequency \"{}\" does not go with these weeks; change or clear one of the two",
                                 frequency_text(frequency)));
  }
  frequency.times = 1;
  frequency.days = cycle * Frequency::week;
  frequency.anchor = weeks.anchor;
  frequency.ordinals = count == 1 ? Ordinals().set((weeks.highest() - 1) % cycle + 1) : weeks.ordinals;
  return frequency;
}

}  // namespace rondo::io
