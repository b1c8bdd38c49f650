#include "io/words/recurrence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/error.hpp"
#include "io/words/date_rule.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

class Recurrence {
 public:
  Recurrence(std::string_view text, std::string& doubt) : cell_(text) {
    std::string plain = replace_all(replace_all(simplify(text), "rrule:", " "), "dtstart:", "dtstart=");
    // The start may name its zone or its type, as in DTSTART;VALUE=DATE:20270104.
    if (const std::size_t at = plain.find("dtstart;");
        at != std::string::npos && plain.find(':', at) != std::string::npos)
      plain.replace(at, plain.find(':', at) + 1 - at, "dtstart=");
    for (const std::string_view part : split(plain, "; \n")) {
      const std::size_t equals = std::min(part.find_first_of("=:"), part.size());
      if (equals + 1 >= part.size() || !parts_.emplace(part.substr(0, equals), part.substr(equals + 1)).second)
        refuse(part.substr(0, equals));
    }
    if (parts_.contains("dtstart") && parts_["dtstart"].find_first_not_of("t0z", 8) != std::string::npos)
      doubt = "has a time of day, which is not used; give it under Opening hours";
    start_ = take_date("dtstart");
    interval_ = parts_.contains("interval") ? whole("interval", take("interval"), 366) : 1;
    for (const std::string& month : take_list("bymonth")) months_.insert(whole("bymonth", month, 12));
  }

  std::string words() {
    const std::string unit = take("freq");
    if (unit != "daily" && unit != "weekly" && unit != "monthly" && unit != "yearly") refuse("freq");
    std::string words = unit == "daily" || unit == "weekly" ? by_weeks(unit) : by_months(unit == "yearly");
    DateRule season;
    for (const int month : months_) {
      season.spans.resize(1);
      const Date last = std::chrono::year(2000) / month / std::chrono::last;
      season.spans[0].push_back({month * 100 + 1, DateRule::between(last, last).spans[0][0].to % 10'000});
    }
    if (!months_.empty()) words += " only " + season.text();
    if (start_) words += " from " + format_date(*start_);
    if (const std::optional<Date> until = take_date("until")) words += " until " + format_date(*until);
    if (parts_.contains("count")) words += fmt::format(" for {} visits", whole("count", take("count"), 10'000));
    if (!parts_.empty()) refuse(parts_.begin()->first);
    return words;
  }

 private:
  [[noreturn]] void refuse(std::string_view part) const {
    not_understood(cell_, fmt::format("the rule without its part {}, which Rondo cannot follow here; or write it in "
                                      "words, such as every 2 weeks on Mon",
                                      in_quotes(uppercase(part))));
  }

  std::string take(const char* name) {
    auto part = parts_.extract(std::string(name));
    return part ? std::move(part.mapped()) : "";
  }

  std::vector<std::string> take_list(const char* name) {
    const std::string text = take(name);
    const auto items = split(text, ",");
    return {items.begin(), items.end()};
  }

  int whole(const char* part, std::string_view digits, int most) const {
    const int number = digits.find_first_not_of("+0123456789") == std::string_view::npos ? to_whole(digits) : 0;
    if (number < 1 || number > most) refuse(part);
    return number;
  }

  std::optional<Date> take_date(const char* name) {
    const std::string text = replace_all(take(name), "-", "");
    if (text.empty()) return std::nullopt;
    const std::optional<Date> date =
        text.size() < 8 ? std::nullopt
                        : parse_date(text.substr(0, 4) + '-' + text.substr(4, 2) + '-' + text.substr(6, 2));
    if (!date) refuse(name);
    return date;
  }

  std::string ordinal(const char* part, std::string_view digits, int most) const {
    return digits == "-1" ? "last" : fmt::format("{}th", whole(part, digits, most));
  }

  std::string weekday(std::string_view letters) const {
    const std::optional<int> index = parse_weekday(letters, 2);
    if (!index) refuse("byday");
    return std::string(weekday_keys[*index]);
  }

  std::string by_weeks(const std::string& unit) {
    std::vector<std::string> days = take_list("byday");
    for (std::string& day : days) day = weekday(day);
    // The day on which a week starts matters only if weeks are left out between several visits.
    if (const std::string first = take("wkst"); !first.empty() && first != "mo" && interval_ > 1 && days.size() > 1 &&
                                                (first != "su" || std::ranges::count(days, "sun") > 0))
      refuse("wkst");
    if (unit == "daily" && interval_ > 1 && !days.empty()) refuse("byday");
    if (unit == "weekly" && days.empty() && start_) days.emplace_back(weekday_keys[Horizon{1, start_}.weekday(0)]);
    if (unit == "weekly" && start_) skip_to_first(days);
    return fmt::format("every {} {}{}{}", interval_, unit == "daily" ? "days" : "weeks", days.empty() ? "" : " on ",
                       fmt::join(days, "/"));
  }

  /// The weeks count from that of the start, even if none of the weekdays is left in it.
  void skip_to_first(const std::vector<std::string>& days) {
    const Horizon calendar{1, start_};
    Day day = 0;
    while (calendar.week(day) % interval_ != 0 || std::ranges::count(days, weekday_keys[calendar.weekday(day)]) == 0)
      ++day;
    start_ = start_.value() + std::chrono::days(day);
  }

  std::string by_months(bool is_yearly) {
    take("wkst");
    const int months = interval_ * (is_yearly ? 12 : 1);
    const std::string days = days_of_month();
    if (days.empty()) return months_.empty() ? fmt::format("every {} months", months) : "monthly";
    const bool names_its_months = months == 12 && is_yearly && !months_.empty();
    if (months > 1 && !names_its_months) {
      if (!start_ || 12 % months != 0 || !months_.empty()) refuse(interval_ > 1 ? "interval" : "freq");
      const auto first = static_cast<int>(static_cast<unsigned>(std::chrono::year_month_day(*start_).month()));
      for (int month = (first - 1) % months + 1; month <= 12; month += months) months_.insert(month);
    }
    return days + " of the month";
  }

  std::string days_of_month() {
    std::set<std::string> ordinals;
    std::set<std::string> weekdays;
    const std::vector<std::string> days = take_list("byday");
    for (const std::string& day : days) {
      weekdays.insert(weekday(day.substr(std::max<std::size_t>(day.size(), 2) - 2)));
      if (day.size() > 2) ordinals.insert(ordinal("byday", day.substr(0, day.size() - 2), 5));
    }
    if (days.size() == 1 && ordinals.empty()) {
      for (const std::string& place : take_list("bysetpos")) ordinals.insert(ordinal("bysetpos", place, 5));
    } else if (days.size() != ordinals.size() * weekdays.size()) {
      refuse(parts_.contains("bysetpos") ? "bysetpos" : "byday");
    }
    if (!days.empty() && ordinals.empty()) refuse("byday");
    if (!days.empty()) return fmt::format("{} {}", fmt::join(ordinals, " and "), fmt::join(weekdays, "/"));
    for (const std::string& day : take_list("bymonthday")) ordinals.insert(ordinal("bymonthday", day, 31));
    if (ordinals.empty() && start_)
      ordinals.insert(fmt::format("{}th", static_cast<unsigned>(std::chrono::year_month_day(*start_).day())));
    return ordinals.empty() ? "" : fmt::format("{} day", fmt::join(ordinals, " and "));
  }

  std::string_view cell_;
  /// These are the ones that have not been taken yet.
  std::map<std::string, std::string, std::less<>> parts_;
  std::optional<Date> start_;
  int interval_ = 1;
  std::set<int> months_;
};

}  // namespace

bool is_recurrence(std::string_view text) {
  return text.find('=') != std::string_view::npos && lowercase(text).find("freq=") != std::string::npos;
}

std::string recurrence_in_words(std::string_view text, std::string& doubt) { return Recurrence(text, doubt).words(); }

}  // namespace rondo::io
