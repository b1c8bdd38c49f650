#include "io/completion/horizon.hpp"

#include <fmt/core.h>

#include <set>

#include "base/limits.hpp"
#include "io/cells/frequency.hpp"
#include "io/completion/visit_rules.hpp"

namespace rondo::io {
namespace {

constexpr int longest_chosen_horizon = 84;

std::optional<Date> date_in(const Json& value) {
  return value.is_string() ? parse_date(value.get<std::string>()) : std::nullopt;
}

/// The dates that the customers' patterns name.
std::set<Date> visit_dates(const Json& customers) {
  std::set<Date> dates;
  for (const Json& customer : customers) {
    for (const Json& pattern : member(member(customer, "visits"), "patterns")) {
      for (const Json& day : pattern) {
        if (const std::optional<Date> date = date_in(day)) dates.insert(*date);
      }
    }
  }
  return dates;
}

void set_dates_aside(Document& document) {
  std::set<std::string> paths;
  const auto drop = [&](Json& owner, const char* prefix, const char* key) {
    if (!date_in(member(owner, key))) return;
    owner.erase(key);
    paths.insert(std::string(prefix) + key);
  };
  for (Json& customer : document.json["customers"]) {
    drop(customer, "", "last_visit");
    if (member(member(customer, "visits"), "frequency").is_null()) continue;
    for (const char* key : {"next_due", "first_day", "last_day"}) drop(customer["visits"], "visits.", key);
  }
  for (const std::string& path : paths) {
    const std::vector<SourceColumn>& columns = document.columns["customers"];
    const auto column = std::ranges::find(columns, path, &SourceColumn::path);
    document.warnings.push_back(
        fmt::format("the dates under \"{}\" are not used, since the plan has no date; add --start DATE",
                    column == columns.end() ? path : column->header));
  }
}

}  // namespace

void choose_horizon(Document& document) {
  Json& horizon = document.json["horizon"];
  if (!horizon.is_object()) return;
  const std::set<Date> dates = visit_dates(document.json["customers"]);
  if (!horizon.contains("start") && !dates.empty()) {
    horizon["start"] = format_date(*dates.begin());
    document.notes.push_back(
        fmt::format("planning from {}, the first date of a visit; --start changes that", format_date(*dates.begin())));
  }
  if (!horizon.contains("start")) set_dates_aside(document);
  if (horizon.contains("days")) return;

  const auto [common, longest] = cycles_of(document.json);
  const int weeks = std::min(52, (longest + Frequency::week - 1) / Frequency::week);
  std::int64_t days = common <= longest_chosen_horizon && common >= longest ? common : weeks * Frequency::week;
  if (const std::optional<Date> start = date_in(horizon.value("start", Json())); start && !dates.empty())
    days = std::max<std::int64_t>(days, std::min<std::int64_t>((*dates.rbegin() - *start).count() + 1, limits::days));
  horizon["days"] = days;
  document.notes.push_back(fmt::format("planning {} days; --days changes that", days));
}

}  // namespace rondo::io
