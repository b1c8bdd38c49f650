#include "io/cells/days.hpp"

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "io/words/date_rule.hpp"
#include "io/words/lexicon.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

bool take_range_mark(Scanner& scanner) { return scanner.take({"-", "..", "to", "through", "thru", "until", "till"}); }

std::optional<int> scan_weekday(Scanner& scanner) {
  return scanner.attempt([&]() -> std::optional<int> {
    std::string_view word = scanner.word();
    if (word.ends_with("days") || word == "weds") word.remove_suffix(1);
    // T and S alone could each be two days.
    const std::optional<int> weekday = parse_weekday(word, word == "t" || word == "s" ? 2 : 1);
    if (weekday) scanner.attempt([&] { return scanner.take({"."}) && !scanner.take({"."}); });
    return weekday;
  });
}

/// Initials in the order of the week, as in MWF, TuTh and MTWRF. A T that cannot be a Tuesday is a Thursday.
std::optional<Weekdays> scan_initials(Scanner& scanner) {
  static constexpr std::array<std::string_view, 7> initials{"mo m", "tu t", "we w", "th r t", "fr f", "sa s", "su s"};
  std::string_view word = scanner.word();
  if (word.size() < 3 && word != "mw" && word != "tr" && word != "mf" && word != "wf" && word != "tf")
    return std::nullopt;
  Weekdays weekdays;
  for (int weekday = 0; weekday < 7; ++weekday) {
    if ((weekday == 1 && word.starts_with("th")) || (weekday == 5 && word.starts_with("su"))) continue;
    for (const std::string_view initial : split(initials[weekday], " ")) {
      // A lone S says too little, unless the working week comes before it.
      if (weekdays[weekday] || !word.starts_with(initial) || (initial == "s" && !weekdays[4])) continue;
      word.remove_prefix(initial.size());
      weekdays.set(weekday);
    }
  }
  return word.empty() && weekdays.count() > 1 ? std::optional(weekdays) : std::nullopt;
}

std::optional<Weekdays> scan_weekday_range(Scanner& scanner) {
  if (scanner.take({"weekdays", "weekday", "workdays", "working days", "business days"})) return Weekdays(0b0011111);
  if (scanner.take({"weekends", "weekend"})) return Weekdays(0b1100000);
  if (scanner.take({"daily", "every day", "everyday", "all days", "any day", "all week", "7 days a week"}))
    return Weekdays().set();
  const std::optional<int> first = scan_weekday(scanner);
  if (!first) return scanner.attempt([&] { return scan_initials(scanner); });
  const int last =
      scanner.attempt([&] { return take_range_mark(scanner) ? scan_weekday(scanner) : std::nullopt; }).value_or(*first);
  Weekdays weekdays;
  for (int weekday = *first; !weekdays[last]; weekday = (weekday + 1) % 7) weekdays.set(weekday);
  return weekdays;
}

std::optional<Date> with_year(std::string_view year, int month, int day) {
  if (year.size() != 2 && year.size() != 4) return std::nullopt;
  return make_date(to_whole(year) + (year.size() == 2 ? 2000 : 0), month, day);
}

std::optional<Date> scan_named_date(Scanner& scanner) {
  std::optional<int> month = scan_month(scanner);
  scanner.take({"."});
  const std::string_view day = scanner.digits();
  scanner.skip({"st", "nd", "rd", "th", ".", "-", ","});
  if (!month) month = scan_month(scanner);
  scanner.skip({".", "-", ","});
  return month ? with_year(scanner.digits(), *month, to_whole(day)) : std::nullopt;
}

std::optional<Date> scan_numeric_date(Scanner& scanner, const Locale& locale) {
  const std::string_view first = scanner.digits();
  const std::optional<char> joint = scanner.take_joint("-/.");
  const std::string_view second = joint ? scanner.digits() : "";
  if (first.size() == 8 && first.starts_with("20") && !joint && second.empty())
    return with_year(first.substr(0, 4), to_whole(first.substr(4, 2)), to_whole(first.substr(6)));
  if (first.empty() || !joint || scanner.take_joint("-/.") != joint) return std::nullopt;
  const std::string_view third = scanner.digits();
  if (first.size() == 4) return make_date(to_whole(first), to_whole(second), to_whole(third));

  const std::optional<Date> day_first = with_year(third, to_whole(second), to_whole(first));
  const std::optional<Date> month_first = with_year(third, to_whole(first), to_whole(second));
  if (joint == '.' || !month_first || day_first == month_first) return day_first;
  if (!day_first) return month_first;
  if (locale.day_first) return *locale.day_first ? day_first : month_first;
  not_understood(std::string(first) + *joint + std::string(second) + *joint + std::string(third),
                 format_date(*day_first) + " or " + format_date(*month_first) + ", since it could be either");
}

/// Exports often add a time of day to a date. One that starts a span is more than that.
bool skip_time_stamp(Scanner& scanner) {
  scanner.take({"t"});
  if (scanner.digits().empty() || !scanner.take_joint(":")) return false;
  while (!scanner.digits().empty() && scanner.take_joint(":.+")) {
  }
  scanner.take({"z", "am", "pm"});
  return !scanner.take({"-"}) || scanner.rest().find('-') == 4;
}

/// Adds one item of a list, or says that none comes next.
bool scan_selectors(Scanner& scanner, const Locale& locale, Selectors& selectors) {
  if (const std::optional<Date> first = scan_date(scanner, locale)) {
    const std::optional<Date> last = take_range_mark(scanner) ? scan_date(scanner, locale) : first;
    if (!last || *last < *first || (*last - *first).count() > limits::days) return false;
    for (Date date = *first; date <= *last; date += std::chrono::days(1)) selectors.emplace_back(format_date(date));
    return true;
  }
  if (const std::optional<Weekdays> weekdays = scan_weekdays(scanner)) {
    for (Selector& selector : to_selectors(*weekdays)) selectors.push_back(std::move(selector));
    return true;
  }
  const int first = to_whole(scanner.digits());
  const int last = take_range_mark(scanner) ? to_whole(scanner.digits()) : first;
  // 24/12 is likelier a date without its year than two days.
  if (first < 1 || last < first || last > limits::days || scanner.take_joint("/")) return false;
  for (int day = first; day <= last; ++day) selectors.emplace_back(day);
  return true;
}

/// Adds a rule of the calendar, unless plain weekdays or dates come next.
bool scan_season(Scanner& scanner, const Locale& locale, Selectors& selectors) {
  // "Dec 24-26" would also pass for a date in 2026.
  const std::string_view next = scanner.rest().substr(0, scanner.rest().find_first_of(",;"));
  const bool is_span =
      std::ranges::count(next, '-') == 1 && parse_date_rule(next) && next.find(" 20") == std::string_view::npos;
  if (Scanner probe = scanner; !is_span && scan_date(probe, locale)) return false;
  const std::optional<DateRule> rule = scan_date_rule(scanner);
  if (!rule || rule->is_weekly()) return false;
  selectors.emplace_back(rule->text());
  return true;
}

}  // namespace

std::optional<Weekdays> scan_weekdays(Scanner& scanner, bool past_commas) {
  std::optional<Weekdays> weekdays = scan_weekday_range(scanner);
  const auto more = [&] {
    while (scanner.take({"/", "&", "+", "and"}) || (past_commas && scanner.take({","}))) {
    }
    return scan_weekday_range(scanner);
  };
  const auto excepted = [&]() -> std::optional<Weekdays> {
    const bool bracketed = scanner.take({"("});
    if (!scanner.take({"except", "but not", "but", "not", "excl.", "excluding"})) return std::nullopt;
    const std::optional<Weekdays> first = scan_weekday_range(scanner);
    Weekdays all;
    for (auto next = first; next; next = scanner.attempt(more)) all |= *next;
    return first && (!bracketed || scanner.take({")"})) ? std::optional(all) : std::nullopt;
  };
  for (auto next = weekdays; next; next = scanner.attempt(more)) *weekdays |= *next;
  if (const auto left_out = weekdays ? scanner.attempt(excepted) : std::nullopt) *weekdays &= ~*left_out;
  return weekdays && weekdays->any() ? weekdays : std::nullopt;
}

std::string weekdays_text(Weekdays weekdays) {
  std::string text;
  for (int weekday = 0; weekday < 7; ++weekday) {
    if (!weekdays[weekday]) continue;
    text += (text.empty() ? "" : "/") + uppercase(weekday_keys[weekday].substr(0, 1));
    text += weekday_keys[weekday].substr(1);
  }
  return text;
}

Selectors to_selectors(Weekdays weekdays) {
  Selectors selectors;
  for (int weekday = 0; weekday < 7; ++weekday) {
    if (weekdays[weekday]) selectors.emplace_back(std::string(weekday_keys[weekday]));
  }
  return selectors;
}

std::optional<Date> scan_date(Scanner& scanner, const Locale& locale) {
  std::optional<Date> date = scanner.attempt([&] { return scan_numeric_date(scanner, locale); });
  if (!date) date = scanner.attempt([&] { return scan_named_date(scanner); });
  if (date) scanner.attempt([&] { return skip_time_stamp(scanner); });
  return date;
}

std::optional<std::string> time_after_date(std::string_view text) {
  // A date that has lost its format has the time as a share of the day.
  if (const double serial = parse_number(text).value_or(0); serial > limits::days && serial != std::floor(serial))
    return format_clock((serial - std::floor(serial)) * 24 * 60);
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || colon < 8) return std::nullopt;
  const std::string_view time = text.substr(text.find_last_not_of("0123456789", colon - 1) + 1);
  const bool is_midnight = time.find_first_not_of("0:.Z+") == std::string_view::npos ||
                           Scanner::is_one_of(time, {"12:00 am", "12:00:00 am"});
  return is_midnight ? std::nullopt : std::optional(std::string(time));
}

Date read_date(std::string_view text, const Locale& locale) {
  return in_any_language(text, locale.language, [&](std::string_view words) {
    Scanner scanner(words);
    const std::optional<int> weekday = scan_weekday(scanner);
    scanner.take({","});
    const std::optional<Date> date = scan_date(scanner, locale);
    if (!date || !scanner.ends()) not_understood(text, "a date such as 2027-01-04");
    if (weekday && std::chrono::weekday(*date).iso_encoding() != *weekday + 1U)
      not_understood(text, "the date alone, since " + format_date(*date) + " is another day of the week");
    return *date;
  });
}

Selectors read_selectors(std::string_view text, const Locale& locale, bool takes_seasons) {
  return in_any_language(text, locale.language, [&](std::string_view words) {
    Scanner scanner(words);
    Selectors selectors;
    scanner.skip({"on", "every", "only", "from"});
    do {
      const bool is_season = takes_seasons && scanner.attempt([&] { return scan_season(scanner, locale, selectors); });
      if ((!is_season && !scan_selectors(scanner, locale, selectors)) || std::ssize(selectors) > 10 * limits::days) {
        not_understood(text, "days such as Mon-Fri, Mon/Thu, day numbers (1, 8) or dates (2027-01-04)");
      }
      scanner.skip({",", ";", "/", "&", "+", "and", "or", "only"});
    } while (!scanner.ends());
    return selectors;
  });
}

std::vector<Selectors> read_alternatives(std::string_view text, const Locale& locale) {
  const std::string barred = replace_all(simplify(text), " or ", "|");
  std::vector<Selectors> alternatives;
  for (const std::string_view part : split(barred, "|")) alternatives.push_back(read_selectors(part, locale));
  return alternatives;
}

}  // namespace rondo::io
