#include "table/formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "text/text.hpp"

namespace rondo::table {
namespace {

constexpr std::size_t longest_code = 255;
constexpr double seconds_a_day = 24 * 3600;
/// In a mask, these stand for a digit that is always shown and for one that may be missing.
constexpr char sure_digit = '\1';
constexpr char spare_digit = '\2';
constexpr std::string_view mask_digits = "\1\2";

std::optional<double> iso_duration_seconds(std::string_view text) {
  double seconds = 0;
  for (const auto& [letter, size] : {std::pair('D', seconds_a_day), {'H', 3600}, {'M', 60}, {'S', 1}}) {
    if (text.starts_with('T')) text.remove_prefix(1);
    const std::size_t end = text.find(letter);
    if (end == std::string_view::npos) continue;
    const std::optional<double> number = parse_number(text.substr(0, end));
    if (!number) return std::nullopt;
    seconds += *number * size;
    text.remove_prefix(end + 1);
  }
  return text.empty() ? std::optional(seconds) : std::nullopt;
}

std::optional<double> iso_clock_seconds(std::string_view text) {
  const auto parts = split(text.substr(0, text.find_first_of("Z+-")), ":");
  if (parts.size() < 2 || parts.size() > 3) return std::nullopt;
  return iso_duration_seconds(fmt::format("{}H{}M{}S", parts[0], parts[1], parts.size() > 2 ? parts[2] : "0"));
}

}  // namespace

NumberFormat::NumberFormat(std::string_view code) {
  if (code.size() > longest_code || lowercase(code) == "general") return;
  bool in_decimals = false;
  // Only the first section is read, which is that for numbers above zero.
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char letter = lowercase(code.substr(at, 1)).front();
    if (letter == '"' || letter == '[') {
      const std::size_t end = std::min(code.find(letter == '"' ? '"' : ']', at + 1), code.size());
      const std::string_view inside = code.substr(at + 1, end - at - 1);
      letter == '"' ? static_cast<void>(mask_ += inside) : read_bracket(lowercase(inside));
      at = end;
    } else if (letter == '\\' || letter == '_' || letter == '*') {
      if (++at < code.size() && letter == '\\') mask_ += code[at];
    } else if (lowercase(code.substr(at, 7)) == "general") {
      mask_ += sure_digit;
      at += 6;
    } else if (letter == '0' || letter == '#' || letter == '?') {
      if (!in_decimals) mask_ += letter == '0' ? sure_digit : spare_digit;
    } else if (letter == '.' || letter == 'e' || letter == '/') {
      in_decimals = true;
    } else if (letter != ',' && letter != '@' && (!in_decimals || (letter != '+' && letter != '-'))) {
      mask_ += code[at];
      day_letters_ += letter == 'd' ? 1 : 0;
      has_year_ = has_year_ || letter == 'y';
      has_time_ = has_time_ || letter == 'h' || letter == 's';
      is_percent_ = is_percent_ || letter == '%';
    }
  }
  // A sign of money says nothing that a plan needs.
  for (const char* currency : {"$", "\u20AC", "\u00A3", "\u00A5"}) mask_ = replace_all(mask_, currency, "");
  if (!is_utf8(mask_)) mask_.clear();
}

void NumberFormat::read_bracket(std::string_view inside) {
  if (inside.empty() || inside.find_first_not_of("hms") != std::string_view::npos) return;
  has_time_ = true;
  is_elapsed_ = true;
}

NumberFormat NumberFormat::built_in(int id) {
  const auto among = [id](int first, int last) { return id >= first && id <= last; };
  if (among(9, 10)) return NumberFormat("0%");
  if (id == 46 || id == 79) return NumberFormat("[h]:mm");
  // The formats from 27 to 36 and from 50 on are East Asian and Thai. Some are dates in one land and times in another.
  if (id == 22 || among(34, 35) || among(55, 56) || id == 77) return NumberFormat("yyyy-mm-dd hh:mm");
  if (among(18, 21) || among(32, 33) || among(45, 47) || among(75, 80)) return NumberFormat("hh:mm");
  const bool is_date = among(14, 17) || among(27, 36) || among(50, 58) || among(71, 74) || id == 81;
  return is_date ? NumberFormat("yyyy-mm-dd") : NumberFormat();
}

Cell NumberFormat::show(double number, Date epoch) const {
  const bool has_date = has_year_ || day_letters_ > 0;
  if ((has_date || has_time_) && number >= 0 && number < 2e6) {
    const double seconds = std::round(number * seconds_a_day);
    const double of_day = std::fmod(seconds, seconds_a_day) / 60;
    // A time alone is stored on day 0, or on day 1 if it is past midnight.
    if (has_time_ && (number < 2 || is_elapsed_)) return Cell::time(seconds / 60);
    if (!has_date) return Cell::time(of_day);
    const Date date = epoch + std::chrono::days(static_cast<int>(seconds / seconds_a_day));
    if (day_letters_ >= 3 && mask_.find_first_not_of("dD ") == std::string::npos)
      return std::string(weekday_keys[std::chrono::weekday(date).iso_encoding() - 1]);
    Cell cell = Cell::date(date);
    if (has_time_ && of_day > 0) cell.text += " " + format_exact_clock(of_day);
    return cell;
  }
  Cell cell = Cell::number(number);
  if (!has_date && !has_time_ && number >= 0 && number < 1e15 && mask_.find_first_of(mask_digits) != std::string::npos)
    cell.text = fill_mask(is_percent_ ? std::round(number * 1e12) / 1e10 : number);
  return cell;
}

std::string NumberFormat::fill_mask(double number) const {
  std::string digits = fmt::format("{}", number);
  const std::size_t first = mask_.find_first_of(mask_digits);
  // The last place takes the decimals too, and the first one all digits that are left.
  std::size_t count = digits.size() + 1 - std::min(digits.find_first_of(".e"), digits.size());
  std::string shown = mask_;
  for (std::size_t at = shown.size(); at-- > first;) {
    if (shown[at] != sure_digit && shown[at] != spare_digit) continue;
    const std::size_t kept = at == first ? 0 : digits.size() - std::min(count, digits.size());
    shown.replace(at, 1, digits.empty() && shown[at] == sure_digit ? "0" : digits.substr(kept));
    digits.resize(kept);
    count = 1;
  }
  return std::string(strip(shown));
}

std::optional<double> parse_iso_moment(std::string_view text, Date epoch) {
  const std::optional<Date> date = parse_date(text.substr(0, 10));
  if (date) text.remove_prefix(std::min<std::size_t>(11, text.size()));
  const std::optional<double> seconds = date && text.empty()    ? 0
                                        : text.starts_with('P') ? iso_duration_seconds(text.substr(1))
                                                                : iso_clock_seconds(text);
  if (!seconds) return std::nullopt;
  return static_cast<double>((date.value_or(epoch) - epoch).count()) + *seconds / seconds_a_day;
}

}  // namespace rondo::table
