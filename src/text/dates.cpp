#include "text/dates.hpp"

#include <fmt/core.h>

#include <cmath>

#include "text/text.hpp"

namespace rondo {

std::optional<int> parse_weekday(std::string_view text, std::size_t least) {
  constexpr std::array<std::string_view, 7> names{"monday", "tuesday",  "wednesday", "thursday",
                                                  "friday", "saturday", "sunday"};
  const std::string lower = lowercase(trim(text));
  for (int weekday = 0; weekday < 7; ++weekday) {
    if (lower.size() >= least && names[weekday].starts_with(lower)) return weekday;
  }
  return std::nullopt;
}

std::optional<Date> make_date(int year, int month, int day) {
  if (year < 0 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
  const auto date = std::chrono::year(year) / month / day;
  return date.ok() ? std::optional<Date>(date) : std::nullopt;
}

std::optional<Date> parse_date(std::string_view text) {
  text = trim(text);
  if (text.size() != 10 || text[4] != '-' || text[7] != '-') return std::nullopt;
  std::array<int, 3> parts{};
  for (std::size_t index = 0; index < text.size(); ++index) {
    if (index == 4 || index == 7) continue;
    if (!is_digit(text[index])) return std::nullopt;
    int& part = parts[index < 4 ? 0 : index < 7 ? 1 : 2];
    part = 10 * part + (text[index] - '0');
  }
  return make_date(parts[0], parts[1], parts[2]);
}

std::string format_date(Date date) {
  const std::chrono::year_month_day parts(date);
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(parts.year()), static_cast<unsigned>(parts.month()),
                     static_cast<unsigned>(parts.day()));
}

std::string format_clock(double minutes) {
  const auto whole = std::llround(minutes);
  const auto digit = [](auto number) { return static_cast<char>('0' + number % 10); };
  // A long list has millions of these.
  if (whole >= 0 && whole < 6000)
    return {digit(whole / 600), digit(whole / 60), ':', digit(whole % 60 / 10), digit(whole)};
  return fmt::format("{}{:02}:{:02}", whole < 0 ? "-" : "", std::abs(whole) / 60, std::abs(whole) % 60);
}

std::string format_exact_clock(double minutes) {
  const auto seconds = std::llround(minutes * 60);
  const std::string clock = fmt::format("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
  return seconds % 60 == 0 ? clock : fmt::format("{}:{:02}", clock, seconds % 60);
}

}  // namespace rondo
