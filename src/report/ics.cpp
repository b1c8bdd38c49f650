// The plan as a calendar, after RFC 5545.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>

#include "report/formats.hpp"
#include "report/labels.hpp"
#include "text/text.hpp"

namespace rondo::report {
namespace {

/// In minutes. A calendar's years have four digits.
constexpr double farthest_time = 1e9;
/// A SEQUENCE has 31 bits, which hold the seconds from this day until 2088.
constexpr std::chrono::sys_days first_sequence = std::chrono::year(2020) / 1 / 1;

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
  explicit Calendar(std::chrono::sys_seconds written) : written_(written) {}

  /// No line is longer than 75 bytes.
  void line(std::string_view name, std::string_view value) {
    const std::string whole = fmt::format("{}:{}", name, value);
    for (std::string_view rest = whole; !rest.empty();) {
      const std::string_view part = utf8_prefix(rest, 74);
      text_.append(rest.size() == whole.size() ? "" : " ").append(part).append("\r\n");
      rest.remove_prefix(part.size());
    }
  }

  /// A calendar program replaces an event only by one with a higher SEQUENCE, so that counts the seconds of `written`.
  void begin(std::string_view component, const std::string& uid) {
    line("BEGIN", component);
    line("UID", uid);
    line("DTSTAMP", stamp(written_) + "Z");
    line("SEQUENCE", std::to_string(std::clamp<std::int64_t>((written_ - first_sequence).count(), 0, INT32_MAX)));
  }

  std::string take() { return std::move(text_); }

 private:
  std::chrono::sys_seconds written_;
  std::string text_;
};

/// Makes the UIDs. A calendar program updates an event whose UID it knows, so a UID must outlast a new plan of the same
/// problem, even with other customers or vehicles, and must not turn up in another problem. Many lists are called
/// "customers" and number their rows, so a UID also depends on where the depots and the customer are.
class EventIds {
 public:
  explicit EventIds(const Problem& problem) : problem_(problem), scope_(problem.name()) {
    for (const Site& depot : problem.depots()) scope_ += fingerprint(depot);
  }

  std::string of_visit(Date date, int customer) { return next(date, "visit", mark_of(customer)); }

  std::string of_lapse(Date date, int customer) { return next(date, "late", mark_of(customer)); }

  /// A break or a reload has no customer, so the problem's first one tells problems with the same depots apart.
  std::string of_errand(Date date, std::string_view kind, const std::string& vehicle) {
    return next(date, kind, fmt::format("{}\n{}", vehicle, problem_.customers().empty() ? "" : mark_of(0)));
  }

 private:
  static std::string fingerprint(const Site& site) {
    return fmt::format("\n{}\n{}", site.id,
                       site.point ? fmt::format("{:.6f} {:.6f}", site.point->x, site.point->y) : site.name);
  }

  /// Without coordinates, the matrix is all that says where a customer is.
  std::string mark_of(int index) const {
    const Customer& customer = problem_.customers()[index];
    if (customer.point || problem_.depots().empty()) return fingerprint(customer);
    const Leg leg = problem_.travel().leg(problem_.depot_place(0), problem_.customer_place(index));
    return fmt::format("{}\n{:.3f}", fingerprint(customer), leg.distance.value());
  }

  /// The hash is FNV-1a, which unlike std::hash is the same on every system.
  std::string next(Date date, std::string_view kind, const std::string& subject) {
    std::uint64_t hash = 0xCBF29CE484222325;
    for (const char letter : scope_ + subject) hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001B3;
    const std::string stem = fmt::format("rondo-{}-{}-{:016x}", format_date(date), kind, hash);
    return fmt::format("{}-{}", stem, ++uses_[stem]);
  }

  const Problem& problem_;
  std::string scope_;
  std::map<std::string, int> uses_;
};

void locate(Calendar& calendar, const Problem& problem, const Site* site) {
  if (site == nullptr || !site->point || !problem.travel().settings().geographic) return;
  calendar.line("LOCATION", fmt::format("{:.6f}\\,{:.6f}", site->point->y, site->point->x));
  calendar.line("GEO", fmt::format("{:.6f};{:.6f}", site->point->y, site->point->x));
}

void describe(Calendar& calendar, const Digest& digest, const Round& round, const Call& call, int number) {
  const Problem& problem = digest.problem;
  const int index = call.customer.value();
  const Customer& customer = problem.customers()[index];
  const std::string& vehicle = problem.vehicles()[round.vehicle].name;
  std::string description = fmt::format("{}, stop {} of {}\nID: {}", vehicle, number, round.visits, customer.id);
  for (const auto& [name, value] : digest.details[index]) description += fmt::format("\n{}: {}", name, value);
  std::string summary = fmt::format("{} ({})", label_of(customer), vehicle);
  for (const int own : call.exceptions) {
    const Exception& exception = digest.exceptions[own];
    summary += fmt::format(", {}", lowercase(exception_label(exception.kind)));
    description += fmt::format("\n{}: {}", exception_label(exception.kind), exception.detail);
  }
  for (std::size_t unit = 0; unit < call.pickup.size(); ++unit) {
    for (const auto& [word, amount] : {std::pair("Load", call.load[unit]), std::pair("Pickup", call.pickup[unit])}) {
      if (amount > 0) description += fmt::format("\n{}: {:.10g}", load_label(problem, unit, word), amount);
    }
  }
  for (const std::string_view wish : call.missed_wishes) description += fmt::format("\nNot the preferred {}", wish);
  calendar.line("SUMMARY", escaped(summary));
  calendar.line("DESCRIPTION", escaped(description));
  locate(calendar, problem, &customer);
}

/// It counts from the midnight before this round. The rounds are in the order of their days and vehicles.
Minutes next_departure(const Digest& digest, const Round& round) {
  const auto key = [](const Round& own) { return std::pair(own.day, own.vehicle); };
  const auto next = std::ranges::equal_range(digest.rounds, std::pair(round.day + 1, round.vehicle), {}, key);
  return Minutes(24 * 60) + (next.empty() ? Minutes(0) : next.front().departure);
}

/// An exception without a visit is an event for a whole day, which takes up nobody's time. That of a skipped visit has
/// the visit's own UID, and so replaces it in a calendar that has an earlier plan.
void add_visits_not_made(Calendar& calendar, EventIds& ids, const Digest& digest, Date first) {
  for (const auto& [id, kind, due, day, detail, is_declined] : digest.exceptions) {
    const std::optional<int> customer = digest.problem.find_customer(id);
    if (day || !customer) continue;
    const Date date = first + std::chrono::days(std::max(due, 0));
    calendar.begin("VEVENT",
                   kind == ExceptionKind::skipped ? ids.of_visit(date, *customer) : ids.of_lapse(date, *customer));
    calendar.line("DTSTART;VALUE=DATE", replace_all(format_date(date), "-", ""));
    calendar.line("TRANSP", "TRANSPARENT");
    calendar.line("SUMMARY", escaped(fmt::format("{}: {}", exception_label(kind),
                                                 label_of(digest.problem.customers()[*customer]))));
    calendar.line("DESCRIPTION", escaped(fmt::format("ID: {}\n{}", id, detail)));
    calendar.line("END", "VEVENT");
  }
}

}  // namespace

std::string to_ics(const Digest& digest, Date first, std::chrono::sys_seconds written) {
  const Problem& problem = digest.problem;
  Calendar calendar(written);
  calendar.line("BEGIN", "VCALENDAR");
  calendar.line("VERSION", "2.0");
  calendar.line("PRODID", "-//Rondo//Plan//EN");
  calendar.line("X-WR-CALNAME", escaped(problem.name().empty() ? "Rounds" : problem.name()));
  std::string description =
      fmt::format("Crossings: {}\nCustomers with several drivers: {}", digest.consistency.crossings(),
                  digest.consistency.customers_with_several_drivers());
  if (const std::string saving = saving_label(digest); !saving.empty()) description += "\n" + saving;
  calendar.line("X-WR-CALDESC", escaped(description));
  EventIds ids(problem);
  for (const Round& round : digest.rounds) {
    const Date date = first + std::chrono::days(round.day);
    const auto at = [&](Minutes time) {
      return date + std::chrono::seconds(std::llround(60 * std::clamp(time.value(), -farthest_time, farthest_time)));
    };
    const std::string& vehicle = problem.vehicles()[round.vehicle].name;
    const auto begin = [&](const std::string& uid, Minutes start, Minutes end) {
      calendar.begin("VEVENT", uid);
      calendar.line("DTSTART", stamp(at(start)));
      if (at(end) > at(start)) calendar.line("DTEND", stamp(at(end)));
      calendar.line("CATEGORIES", escaped(vehicle));
    };
    const auto add_errand = [&](std::string_view kind, Minutes start, Minutes end, const std::string& label,
                                const Site* site) {
      begin(ids.of_errand(date, kind, vehicle), start, end);
      calendar.line("SUMMARY", escaped(fmt::format("{} ({})", label, vehicle)));
      locate(calendar, problem, site);
      calendar.line("END", "VEVENT");
    };
    if (round.visits == 0 && round.starts_away && !round.overnight)
      add_errand("home", round.departure, round.back, "Drive home", nullptr);
    for (int number = 0; const Call& call : round.calls) {
      if (!call.customer) {
        add_errand(name_of(call.kind), call.start, call.departure, errand_label(call), nullptr);
        continue;
      }
      begin(ids.of_visit(date, *call.customer), call.start, call.departure);
      describe(calendar, digest, round, call, ++number);
      calendar.line("END", "VEVENT");
    }
    if (round.overnight) add_errand("night", round.back, next_departure(digest, round), night_label(round), round.end);
  }
  add_visits_not_made(calendar, ids, digest, first);
  if (std::ranges::all_of(digest.rounds, [](const Round& round) { return round.calls.empty(); })) {
    // A calendar must hold something, and a journal entry takes up nobody's time.
    calendar.begin("VJOURNAL", ids.of_errand(first, "note", ""));
    calendar.line("SUMMARY", "No visits are planned");
    calendar.line("END", "VJOURNAL");
  }
  calendar.line("END", "VCALENDAR");
  return calendar.take();
}

}  // namespace rondo::report
