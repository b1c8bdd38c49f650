// The plan as a calendar, after RFC 5545.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/formats.hpp"
#include "report/labels.hpp"
#include "text/text.hpp"

namespace rondo::report {
namespace {

/// In minutes. A calendar's years have four digits.
constexpr double farthest_time = 1e9;

std::string escaped(std::string_view text) {
  std::string result;
  for (const char letter : text) {
    if (letter == '\\' || letter == ';' || letter == ',' || letter == '\n') result += '\\';
    const bool is_control = static_cast<unsigned char>(letter) < ' ' || letter == 0x7F;
    result += letter == '\n' ? 'n' : is_control ? ' ' : letter;
  }
  return result;
}

std::string stamp(std::chrono::sys_seconds time) {
  const auto date = std::chrono::floor<std::chrono::days>(time);
  const std::chrono::hh_mm_ss clock(time - date);
  return fmt::format("{}T{:02}{:02}{:02}", replace_all(format_date(date), "-", ""), clock.hours().count(),
                     clock.minutes().count(), clock.seconds().count());
}

class Calendar {
 public:
  /// No line is longer than 75 bytes.
  void line(std::string_view name, std::string_view value) {
    const std::string whole = fmt::format("{}:{}", name, value);
    for (std::string_view rest = whole; !rest.empty();) {
      const std::string_view part = utf8_prefix(rest, 74);
      text_.append(rest.size() == whole.size() ? "" : " ").append(part).append("\r\n");
      rest.remove_prefix(part.size());
    }
  }

  std::string take() { return std::move(text_); }

 private:
  std::string text_;
};

void describe(Calendar& calendar, const Digest& digest, const Round& round, int index, int number) {
  const Problem& problem = digest.problem;
  const Customer& customer = problem.customers()[index];
  const std::string& vehicle = problem.vehicles()[round.vehicle].name;
  std::string description = fmt::format("{}, stop {} of {}\nID: {}", vehicle, number, round.visits, customer.id);
  for (const auto& [name, value] : digest.details[index]) description += fmt::format("\n{}: {}", name, value);
  calendar.line("SUMMARY", escaped(fmt::format("{} ({})", label_of(customer), vehicle)));
  calendar.line("DESCRIPTION", escaped(description));
  if (!customer.point || !problem.travel().settings().geographic) return;
  calendar.line("LOCATION", fmt::format("{:.6f}\\,{:.6f}", customer.point->y, customer.point->x));
  calendar.line("GEO", fmt::format("{:.6f};{:.6f}", customer.point->y, customer.point->x));
}

}  // namespace

std::string to_ics(const Digest& digest, Date first, std::chrono::sys_seconds written) {
  const Problem& problem = digest.problem;
  Calendar calendar;
  calendar.line("BEGIN", "VCALENDAR");
  calendar.line("VERSION", "2.0");
  calendar.line("PRODID", "-//Rondo//Plan//EN");
  calendar.line("X-WR-CALNAME", escaped(problem.name().empty() ? "Rounds" : problem.name()));
  calendar.line("X-WR-CALDESC",
                fmt::format("Crossings: {}\\nCustomers with several drivers: {}", digest.consistency.crossings(),
                            digest.consistency.customers_with_several_drivers()));
  for (const Round& round : digest.rounds) {
    const Date date = first + std::chrono::days(round.day);
    const auto at = [&](Minutes time) {
      return date + std::chrono::seconds(std::llround(60 * std::clamp(time.value(), -farthest_time, farthest_time)));
    };
    const std::string& vehicle = problem.vehicles()[round.vehicle].name;
    int number = 0;
    int errands = 0;
    for (const Call& call : round.calls) {
      // A new plan then updates a visit that keeps its date, rather than doubling it.
      const std::string who = call.customer ? call.site->id
                                            : fmt::format("{} {}{}", name_of(call.kind), vehicle,
                                                          call.site != nullptr ? fmt::format(" {}", ++errands) : "");
      calendar.line("BEGIN", "VEVENT");
      calendar.line("UID", escaped(fmt::format("rondo/{}/{}/{}", problem.name(), format_date(date), who)));
      calendar.line("DTSTAMP", stamp(written) + "Z");
      calendar.line("DTSTART", stamp(at(call.start)));
      if (at(call.departure) > at(call.start)) calendar.line("DTEND", stamp(at(call.departure)));
      calendar.line("CATEGORIES", escaped(vehicle));
      if (call.customer) {
        describe(calendar, digest, round, *call.customer, ++number);
      } else {
        calendar.line("SUMMARY", escaped(fmt::format("{} ({})", errand_label(call), vehicle)));
      }
      calendar.line("END", "VEVENT");
    }
  }
  calendar.line("END", "VCALENDAR");
  return calendar.take();
}

}  // namespace rondo::report
