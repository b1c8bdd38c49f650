#include "io/words/date_rule.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"

namespace rondo::io {
namespace {

namespace chrono = std::chrono;
using Span = DateRule::Span;
using Turns = DateRule::Turns;
using Weeks = std::bitset<54>;

constexpr std::array<std::string_view, 12> month_names{"january",   "february", "march",    "april",
                                                       "may",       "june",     "july",     "august",
                                                       "september", "october",  "november", "december"};
constexpr int year_unit = 10'000;
constexpr int leap_year = 2000;
constexpr std::size_t most_spans = 400;

int number_of(Date date) {
  const chrono::year_month_day day(date);
  return static_cast<int>(day.year()) * year_unit +
         static_cast<int>(static_cast<unsigned>(day.month()) * 100 + static_cast<unsigned>(day.day()));
}

std::optional<Date> date_of(int number) {
  return make_date(number < year_unit ? leap_year : number / year_unit, number / 100 % 100, number % 100);
}

int days_in(int year, int month) {
  return static_cast<int>(static_cast<unsigned>((chrono::year(year) / month / chrono::last).day()));
}

/// A part that is not given is 0.
struct Moment {
  int year = 0;
  int month = 0;
  int day = 0;

  int first() const { return year * year_unit + month * 100 + std::max(day, 1); }
  int last() const { return day > 0 ? first() : first() - 1 + days_in(year > 0 ? year : leap_year, month); }
};

/// A number that starts a time of day is none.
std::optional<int> scan_number(Scanner& scanner, int least, int most) {
  return scanner.attempt([&]() -> std::optional<int> {
    const std::string_view digits = scanner.digits();
    const int number = to_whole(digits);
    const bool is_clock =
        scanner.take_joint(":.h") || scanner.sees({"am", "pm", "h"}) || (digits.size() == 4 && most < 100);
    return number >= least && number <= most && !is_clock ? std::optional(number) : std::nullopt;
  });
}

std::optional<int> scan_day(Scanner& scanner) {
  const std::optional<int> day = scan_number(scanner, 1, 31);
  if (day) scanner.take({"st", "nd", "rd", "th"});
  return day;
}

std::optional<Moment> scan_moment(Scanner& scanner, bool may_have_day) {
  const auto scan_year = [&] { return scan_number(scanner, 1900, 2199).value_or(0); };
  Moment moment{scan_year()};
  if (moment.year > 0 && scanner.take_joint("-")) {
    moment.month = to_whole(scanner.digits());
    moment.day = scanner.take_joint("-") ? to_whole(scanner.digits()) : 0;
    return make_date(moment.year, moment.month, moment.day) ? std::optional(moment) : std::nullopt;
  }
  moment.day = scan_day(scanner).value_or(0);
  if (moment.day > 0) scanner.take({".", "of"});
  moment.month = scan_month(scanner).value_or(0);
  if (moment.day == 0 && may_have_day) moment.day = scan_day(scanner).value_or(0);
  if (moment.year == 0) moment.year = scan_year();
  return moment.month > 0 && date_of(moment.first()) ? std::optional(moment) : std::nullopt;
}

std::optional<Span> scan_span(Scanner& scanner) {
  if (scanner.take({"until", "till"})) {
    const std::optional<Moment> to = scan_moment(scanner, true);
    return to && to->year > 0 ? std::optional(Span{year_unit, to->last()}) : std::nullopt;
  }
  const bool is_open = scanner.take({"from"});
  const auto take_mark = [&] { return scanner.take({"-", "..", "to", "through", "until", "till"}); };
  // In "24-26 Dec" the month belongs to both days.
  const std::optional<int> lead = scanner.attempt([&] {
    const std::optional<int> day = scan_day(scanner);
    return take_mark() ? day : std::nullopt;
  });
  std::optional<Moment> from = scan_moment(scanner, true);
  if (!from) return std::nullopt;
  if (lead)
    return *lead <= from->day ? std::optional(Span{from->first() - from->day + *lead, from->first()}) : std::nullopt;
  std::optional<Moment> to = scanner.attempt([&]() -> std::optional<Moment> {
    if (!take_mark()) return std::nullopt;
    if (auto whole = scanner.attempt([&] { return scan_moment(scanner, from->day > 0); })) return whole;
    const int day = from->day > 0 ? scan_day(scanner).value_or(0) : 0;
    return day >= from->day && day > 0 ? std::optional(Moment{from->year, from->month, day}) : std::nullopt;
  });
  if (!to && is_open) return from->year > 0 ? std::optional(Span{from->first()}) : std::nullopt;
  if (!to) to = from;
  const int new_years = to->last() % year_unit < from->first() % year_unit ? 1 : 0;
  if (to->year == 0 && from->year > 0) to->year = from->year + new_years;
  if (from->year == 0 && to->year > 0) from->year = to->year - new_years;
  const bool is_sound = date_of(to->last()) && (from->year == 0 || from->first() <= to->last());
  return is_sound ? std::optional(Span{from->first(), to->last()}) : std::nullopt;
}

/// Calls `scan` for each item of a list, and says whether there was one.
template <class Scan>
bool scan_list(Scanner& scanner, Scan scan) {
  if (!scanner.attempt(scan)) return false;
  while (scanner.attempt([&] { return scanner.take({",", "/", "+", "and"}) && scan(); })) {
  }
  return true;
}

/// "week 01-26/2" counts in the year, and "weeks 1,3 of 4" in a cycle.
std::optional<DateRule> scan_weeks(Scanner& scanner) {
  if (!scanner.take({"weeks", "week"})) return std::nullopt;
  Weeks weeks;
  const bool has_weeks = scan_list(scanner, [&] {
    const std::optional<int> first = scan_number(scanner, 1, 53);
    const std::optional<int> last = scanner.take_joint("-") ? scan_number(scanner, 1, 53) : first;
    const std::optional<int> step = last != first && scanner.take_joint("/") ? scan_number(scanner, 1, 53) : 1;
    if (!first || !last || !step) return false;
    for (int week = *first; week <= *last + (*last < *first ? 53 : 0); week += *step) weeks.set((week - 1) % 53 + 1);
    return true;
  });
  DateRule rule;
  if (scanner.take({"of"})) {
    std::tie(rule.cycle_length, rule.cycle) = std::pair(scan_number(scanner, 2, 52).value_or(0), weeks);
    return has_weeks && (weeks >> (rule.cycle_length + 1)).none() ? std::optional(rule) : std::nullopt;
  }
  rule.weeks = weeks.set(0);
  return has_weeks ? std::optional(rule) : std::nullopt;
}

bool scan_turn_in_words(Scanner& scanner, Turns& turns) {
  for (int turn = 0; const std::string_view word : {"first", "second", "third", "fourth", "fifth", "last"}) {
    if (scanner.take({word})) return turns.set(turn).any();
    ++turn;
  }
  const std::optional<int> turn = scan_number(scanner, 1, 5);
  return turn && scanner.take({"st", "nd", "rd", "th"}) && turns.set(*turn - 1).any();
}

bool scan_turn_in_brackets(Scanner& scanner, Turns& turns) {
  const int offset = scanner.take({"-"}) ? 4 : -1;
  const std::optional<int> first = scan_number(scanner, 1, 5);
  const std::optional<int> last = scanner.take({"-"}) ? scan_number(scanner, 1, 5) : first;
  for (int turn = first.value_or(1); first && turn <= last; ++turn) turns.set(turn + offset);
  return first && first <= last;
}

std::optional<DateRule> scan_turns(Scanner& scanner) {
  const auto scan_weekday = [&] {
    std::string_view word = scanner.word();
    if (word.ends_with("days")) word.remove_suffix(1);
    return parse_weekday(word, 2);
  };
  DateRule rule = DateRule::on({});
  const bool has_any = scan_list(scanner, [&] {
    Turns turns;
    const bool has_words = scan_list(scanner, [&] { return scan_turn_in_words(scanner, turns); });
    const std::optional<int> first = scan_weekday();
    if (!first) return false;
    if (has_words) scanner.take({"of the month", "of each month", "of every month", "of month"});
    if (scanner.take({"["}) &&
        !(scan_list(scanner, [&] { return scan_turn_in_brackets(scanner, turns); }) && scanner.take({"]"})))
      return false;
    const auto range = [&] { return turns.none() && scanner.take({"-", "to"}) ? scan_weekday() : std::nullopt; };
    const int days = modulo(scanner.attempt(range).value_or(*first) - *first, days_in_week);
    for (int step = 0; step <= days; ++step)
      rule.turns[(*first + step) % days_in_week] |= turns.any() ? turns : DateRule::every_turn;
    return true;
  });
  return has_any ? std::optional(rule) : std::nullopt;
}

std::optional<DateRule> scan_spans(Scanner& scanner) {
  DateRule rule;
  std::vector<Span>& spans = rule.spans.emplace_back();
  const bool has_any = scan_list(scanner, [&] {
    const std::optional<Span> span = spans.size() < most_spans ? scan_span(scanner) : std::nullopt;
    if (span) spans.push_back(*span);
    return span.has_value();
  });
  return has_any ? std::optional(std::move(rule)) : std::nullopt;
}

std::string span_text(Span span) {
  const auto month = [](int end) { return month_names[end / 100 - 1].substr(0, 3); };
  const auto day = [&](int end) {
    return end < year_unit ? fmt::format("{} {:02}", month(end), end % 100) : format_date(date_of(end).value());
  };
  if (span.from == year_unit) return "until " + day(span.to);
  if (span.to == Span().to) return "from " + day(span.from);
  if (span.from == span.to) return day(span.from);
  if (span.from > year_unit || span.from % 100 != 1 || span.to % 100 != days_in(leap_year, span.to / 100))
    return day(span.from) + " to " + day(span.to);
  return span.from / 100 == span.to / 100 ? std::string(month(span.to))
                                          : fmt::format("{}-{}", month(span.from), month(span.to));
}

std::string weeks_text(const Weeks& weeks) {
  std::vector<int> numbers;
  for (int week = 1; week < std::ssize(weeks); ++week) {
    if (weeks[week]) numbers.push_back(week);
  }
  return fmt::format("{}", fmt::join(numbers, ","));
}

}  // namespace

DateRule DateRule::on(Weekdays weekdays) {
  DateRule rule;
  for (int weekday = 0; weekday < days_in_week; ++weekday)
    rule.turns[weekday] = weekdays[weekday] ? every_turn : Turns();
  return rule;
}

DateRule DateRule::between(std::optional<Date> from, std::optional<Date> to) {
  DateRule rule;
  if (from || to) rule.spans = {{{from ? number_of(*from) : year_unit, to ? number_of(*to) : Span().to}}};
  return rule;
}

bool DateRule::contains(Day day, const Horizon& horizon) const {
  const int weekday = horizon.weekday(day);
  const int week = (horizon.weekday(0) + day - weekday) / days_in_week;
  if (turns[weekday].none() || (cycle_length > 0 && !cycle[modulo(week, cycle_length) + 1])) return false;
  if (!horizon.start) return true;
  const Date date = *horizon.start + chrono::days(day);
  const int number = number_of(date);
  const auto has_it = [&](Span span) {
    const int own = span.from < year_unit ? number % year_unit : number;
    return span.from <= span.to ? own >= span.from && own <= span.to : own >= span.from || own <= span.to;
  };
  const int days_left = days_in(number / year_unit, number / 100 % 100) - number % 100;
  return (turns[weekday][(number % 100 - 1) / 7] || turns[weekday][5 + days_left / 7]) &&
         (weeks.all() || weeks[week_of_year(date)]) &&
         std::ranges::all_of(spans, [&](const auto& list) { return std::ranges::any_of(list, has_it); });
}

Weekdays DateRule::weekdays() const {
  Weekdays days;
  for (int weekday = 0; weekday < days_in_week; ++weekday) days[weekday] = turns[weekday].any();
  return weeks.count() > 1 && (cycle_length == 0 || cycle.any()) ? days : Weekdays();
}

bool DateRule::has_turns() const {
  return std::ranges::any_of(turns, [](Turns own) { return own.any() && !own.all(); });
}

bool DateRule::needs_dates() const { return !spans.empty() || !weeks.all() || has_turns(); }

bool DateRule::is_brief() const {
  const auto is_short = [](Span span) {
    const std::optional<Date> from = date_of(span.from);
    const std::optional<Date> to = date_of(span.to);
    const int days = from && to ? static_cast<int>((*to - *from).count()) : days_in_week;
    return (days < 0 ? days + 366 : days) + 1 < days_in_week;
  };
  return std::ranges::any_of(spans, [&](const auto& list) { return std::ranges::all_of(list, is_short); });
}

std::string DateRule::text() const {
  std::vector<std::string> parts;
  for (const std::vector<Span>& list : spans) {
    std::string& part = parts.emplace_back();
    for (const Span span : list) part += (part.empty() ? "" : ",") + span_text(span);
  }
  if (!weeks.all()) parts.push_back("week " + weeks_text(weeks));
  if (cycle_length > 0) parts.push_back(fmt::format("weeks {} of {}", weeks_text(cycle), cycle_length));
  std::vector<std::string> days;
  for (int weekday = 0; weekday < days_in_week; ++weekday) {
    std::vector<int> numbers;
    for (int turn = 0; turn < 10 && !turns[weekday].all(); ++turn) {
      if (turns[weekday][turn]) numbers.push_back(turn < 5 ? turn + 1 : 4 - turn);
    }
    if (turns[weekday].any()) days.emplace_back(weekday_keys[weekday]);
    if (!numbers.empty()) days.back() += fmt::format("[{}]", fmt::join(numbers, ","));
  }
  if (parts.empty() || turns != DateRule().turns) parts.push_back(fmt::format("{}", fmt::join(days, ",")));
  return fmt::format("{}", fmt::join(parts, " & "));
}

DateRule DateRule::operator&(DateRule other) const {
  if (cycle_length > 0 && other.cycle_length > 0 && cycle_length != other.cycle_length)
    throw InputError("", "the weeks are counted in two cycles of different lengths; keep one");
  if (cycle_length > 0) other.cycle = other.cycle_length > 0 ? other.cycle & cycle : cycle;
  other.cycle_length = std::max(cycle_length, other.cycle_length);
  other.spans.insert(other.spans.begin(), spans.begin(), spans.end());
  other.weeks &= weeks;
  for (int weekday = 0; weekday < days_in_week; ++weekday) other.turns[weekday] &= turns[weekday];
  return other;
}

std::optional<int> scan_month(Scanner& scanner) {
  return scanner.attempt([&]() -> std::optional<int> {
    const std::string_view word = scanner.word();
    for (int month = 0; month < 12 && word.size() >= 3; ++month) {
      if (month_names[month].starts_with(word)) return month + 1;
    }
    return std::nullopt;
  });
}

std::optional<DateRule> scan_date_rule(Scanner& scanner) {
  // Two parts of one kind, as in "Mon Tue", would leave no day. So only an ampersand repeats a kind.
  std::optional<DateRule> rule;
  std::bitset<3> seen;
  const auto next = [&]() -> std::optional<DateRule> {
    const bool is_joined = rule && scanner.take({"&"});
    if (rule) scanner.take({":", "in", "on"});
    for (int kind = 0; const auto scan : {scan_spans, scan_weeks, scan_turns}) {
      std::optional<DateRule> part;
      if (!seen[kind] || (is_joined && scan != scan_turns)) part = scanner.attempt([&] { return scan(scanner); });
      seen[kind] = seen[kind] || part;
      if (part) return part;
      ++kind;
    }
    return std::nullopt;
  };
  while (const std::optional<DateRule> part = scanner.attempt(next)) rule = rule.value_or(DateRule()) & *part;
  return rule;
}

std::optional<DateRule> parse_date_rule(std::string_view text) {
  Scanner scanner(text);
  const std::optional<DateRule> rule = scan_date_rule(scanner);
  return scanner.done() ? rule : std::nullopt;
}

int week_of_year(Date date) {
  const Date thursday = date + chrono::days(4 - static_cast<int>(chrono::weekday(date).iso_encoding()));
  return static_cast<int>((thursday - Date(chrono::year_month_day(thursday).year() / 1 / 1)).count()) / 7 + 1;
}

}  // namespace rondo::io
