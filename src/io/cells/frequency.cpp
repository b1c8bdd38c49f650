#include "io/cells/frequency.hpp"

#include <cmath>

#include "base/limits.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

std::optional<int> scan_period(Scanner& scanner) {
  if (scanner.take({"daily", "day", "days", "d", "working day", "workday"})) return 1;
  if (scanner.take({"weekly", "week", "weeks", "wk", "wks", "w", "pw"})) return Frequency::week;
  if (scanner.take({"fortnightly", "fortnight"})) return 2 * Frequency::week;
  if (scanner.take({"monthly", "month", "months", "mo", "mth"})) return Frequency::month;
  if (scanner.take({"quarterly", "quarter"})) return 3 * Frequency::month;
  if (scanner.take({"yearly", "annually", "year"})) return 52 * Frequency::week;
  return std::nullopt;
}

std::optional<double> scan_count(Scanner& scanner) {
  if (scanner.take({"one", "once"})) return 1;
  if (scanner.take({"two", "twice", "other", "second"})) return 2;
  if (scanner.take({"three", "thrice", "third"})) return 3;
  if (scanner.take({"four", "fourth"})) return 4;
  if (scanner.take({"five"})) return 5;
  if (scanner.take({"six"})) return 6;
  const std::optional<double> number = scanner.decimal();
  scanner.take({"nd", "rd", "th"});
  return number;
}

/// "TIMES per [COUNT] PERIOD", or "[every] [COUNT] PERIOD".
std::optional<Frequency> parse_frequency(std::string_view text) {
  Scanner scanner(text);
  const std::optional<double> times = scanner.attempt([&] {
    const std::string word(Scanner(text).word());
    const std::optional<double> count = scan_count(scanner);
    bool counts_visits = word == "once" || word == "twice" || word == "thrice";
    const auto days_a_week = [&] { return scanner.take({"days", "day"}) && scanner.take({"per", "a", "/"}); };
    while (scanner.take({"x", "times", "time", "visits", "visit", "per", "/", "a", "p", "every", "each", "in"}) ||
           scanner.attempt(days_a_week)) {
      counts_visits = true;
    }
    return counts_visits ? count : std::nullopt;
  });
  scanner.take({"every", "each"});
  const double count = scan_count(scanner).value_or(1);
  scanner.take({"-"});
  const std::optional<int> period = scan_period(scanner);
  const double days = count * period.value_or(0);
  if (!scanner.done() || days < 1 || days > limits::days || days != std::floor(days) || times > days)
    return std::nullopt;
  return Frequency{times.value_or(1), static_cast<int>(days)};
}

}  // namespace

std::vector<Weekdays> parse_weekday_choices(std::string_view text) {
  Scanner scanner(text);
  scanner.skip({"weekly", "every", "each", "on"});
  std::vector<Weekdays> choices;
  do {
    Weekdays choice;
    do {
      const std::optional<Weekdays> weekdays = scan_weekdays(scanner);
      if (!weekdays) return {};
      choice |= *weekdays;
    } while (scanner.take({";"}));
    choices.push_back(choice);
  } while (scanner.take({"or", "|"}));
  return scanner.done() ? choices : std::vector<Weekdays>{};
}

std::optional<Frequency> read_frequency(std::string_view text, std::string_view unit) {
  if (Scanner scanner(text); scanner.take({"once", "one-off", "one off", "single"}) && scanner.done())
    return std::nullopt;
  if (Scanner scanner(text); scanner.take({"never"}) && scanner.done()) return Frequency{0};
  if (Scanner scanner(text); scanner.take({"bi-", "biweekly", "bimonthly"})) {
    not_understood(text, R"("every 2 weeks" or "2x per week" (or month), since it can mean either)");
  }
  const bool is_bare = text.find_first_not_of("0123456789.,xX ") == std::string_view::npos;
  if (is_bare && unit.empty()) {
    not_understood(
        text, R"("2x per week" or "every 2 weeks", or name the column "Visits per week" or "Weeks between visits")");
  }
  if (auto frequency = parse_frequency(std::string(text).append(" ").append(is_bare ? unit : ""))) return frequency;
  std::vector<Weekdays> choices = parse_weekday_choices(text);
  if (choices.empty())
    not_understood(text, "weekly, every 2 weeks, 2x per week, Mon/Thu or the like; at most one visit a day");
  return Frequency{.weekdays = std::move(choices)};
}

}  // namespace rondo::io
