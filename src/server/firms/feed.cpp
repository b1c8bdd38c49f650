#include "server/firms/feed.hpp"

#include <fmt/chrono.h>

#include <cmath>

#include "server/data/dates.hpp"
#include "server/data/secrets.hpp"

namespace rondo::server {
namespace {

constexpr int minutes_in_day = 24 * 60;

std::string as_text_value(std::string_view text) {
  std::string value;
  for (const char letter : text) {
    if (letter == '\\' || letter == ';' || letter == ',' || letter == '\n') value += '\\';
    if (letter == '\n' || static_cast<unsigned char>(letter) >= ' ') value += letter == '\n' ? 'n' : letter;
  }
  return value;
}

/// RFC 5545 wants lines of at most 75 bytes, which do not end within a character.
void add_line(std::string& calendar, std::string_view line) {
  for (std::size_t end = 74; line.size() > end; end = 74) {
    while ((line[end] & 0xC0) == 0x80) --end;
    calendar.append(line.substr(0, end)).append("\r\n ");
    line.remove_prefix(end);
  }
  calendar.append(line).append("\r\n");
}

std::string moment(const std::string& date, double minutes) {
  const auto whole = static_cast<int>(std::lround(minutes));
  std::string day = add_days(date, whole / minutes_in_day);
  std::erase(day, '-');
  return fmt::format("{}T{:02}{:02}00", day, whole % minutes_in_day / 60, whole % 60);
}

}  // namespace

Json days_as_json(std::span<const LoggedStop> stops) {
  Json days = Json::array();
  for (const auto& [date, driver, customer, due, card, outcome, reason] : stops) {
    if (days.empty() || days.back()["date"] != date || days.back()["driver"] != driver)
      days.push_back({{"date", date}, {"driver", driver}});
    Json& stop = days.back()["stops"].emplace_back(card);
    if (!customer.empty()) stop.update({{"id", customer}, {"due", due}, {"outcome", outcome}, {"reason", reason}});
  }
  return days;
}

std::string days_as_calendar(std::span<const LoggedStop> stops, const std::string& firm, const std::string& title) {
  std::string calendar =
      "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//Rondo//Driver//EN\r\nREFRESH-INTERVAL;VALUE=DURATION:PT1H\r\n";
  add_line(calendar, "X-WR-CALNAME:" + as_text_value(title));
  const std::string stamp = fmt::format("DTSTAMP:{:%Y%m%dT%H%M%SZ}", fmt::gmtime(seconds_now()));
  for (const auto& [date, driver, customer, due, card, outcome, reason] : stops) {
    if (customer.empty() || outcome == "missed" || !card.contains("start")) continue;
    std::string notes = card.contains("hours") ? "Open " + card["hours"].get<std::string>() : "";
    for (const Json& detail : card.value("details", Json::array()))
      notes += fmt::format("{}{}: {}", notes.empty() ? "" : "\n", detail[0].get<std::string>(),
                           detail[1].get<std::string>());
    for (const std::string& line :
         {std::string("BEGIN:VEVENT"), "UID:" + fingerprint(fmt::format("{} {} {}", firm, due, customer)), stamp,
          "DTSTART:" + moment(date, card["start"]),
          "DTEND:" + moment(date, std::max(card["end"].get<double>(), card["start"].get<double>() + 1)),
          "SUMMARY:" + as_text_value(card["name"].get<std::string>()), "DESCRIPTION:" + as_text_value(notes)})
      add_line(calendar, line);
    if (card.contains("at")) {
      const auto [lat, lon] = card["at"].get<std::pair<double, double>>();
      calendar += fmt::format("GEO:{0:.6f};{1:.6f}\r\nLOCATION:{0:.6f}\\, {1:.6f}\r\n", lat, lon);
    }
    calendar += "END:VEVENT\r\n";
  }
  return calendar + "END:VCALENDAR\r\n";
}

}  // namespace rondo::server
