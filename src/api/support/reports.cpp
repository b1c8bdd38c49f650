#include "api/support/reports.hpp"

#include <algorithm>

#include "api/support/summary.hpp"
#include "calendar/cycle.hpp"
#include "io/roads/cache.hpp"
#include "report/formats.hpp"
#include "report/tiles.hpp"
#include "rounds/plans/changes.hpp"
#include "text/text.hpp"

namespace rondo::api {
namespace {

std::chrono::sys_seconds this_second() {
  return std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
}

/// A calendar's time decides which of two replaces the other, so one that is written within the same second as the last
/// is dated a second after that. A last time that lies hours ahead came from a wrong clock.
std::chrono::sys_seconds calendar_time() {
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  const io::Cache cache("calendar", std::chrono::days(1));
  const auto now = static_cast<double>(this_second().time_since_epoch().count());
  const double last = parse_number(cache.find("last").value_or("")).value_or(0);
  const auto second = static_cast<std::int64_t>(last >= now && last < now + 3600 ? last + 1 : now);
  cache.store("last", std::to_string(second));
  return std::chrono::sys_seconds(std::chrono::seconds(second));
}

/// Day 1 of a calendar file is the problem's own, or else the coming Monday.
Date first_date(const Horizon& horizon) {
  const Date today = std::chrono::floor<std::chrono::days>(this_second());
  return horizon.start.value_or(today + (std::chrono::Monday - std::chrono::weekday(today)));
}

void follow_roads(const io::RoadServer& server, report::Digest& digest) {
  std::vector<std::vector<Point>> lines(digest.rounds.size());
  std::ranges::transform(digest.rounds, lines.begin(), &report::Round::line);
  lines = io::fetch_shapes(server, lines);
  for (std::size_t index = 0; index < lines.size(); ++index) digest.rounds[index].line = std::move(lines[index]);
}

}  // namespace

report::SideBySide side_by_side(const report::Digest& before, const report::Digest& after) {
  if (before.problem.horizon().start != after.problem.horizon().start)
    return {before, after, after.plan.changes.value_or(std::vector<Change>())};
  report::SideBySide plans{before, after,
                           list_changes(after.problem, roster_of(before.plan.routes), roster_of(after.plan.routes))};
  std::ranges::move(list_reorderings(after.problem, before.plan.routes, after.plan.routes),
                    std::back_inserter(plans.changes));
  if (!before.plan.master || !after.plan.master) return plans;
  const auto old = calendar::cycle_visits(after.problem, *before.plan.master);
  const auto now = calendar::cycle_visits(after.problem, *after.plan.master);
  for (Change& change : plans.changes) {
    const std::optional<int> index = after.problem.find_customer(change.id);
    change.is_lasting = change.kind != "order" && change.kind != "time" && (!index || old[*index] != now[*index]);
  }
  return plans;
}

std::string format_comparison(const report::SideBySide& plans, std::string_view extension) {
  if (extension == "txt") {
    std::string text;
    for (const std::string& line : to_lines(plans)) text += printable(line) + '\n';
    return text;
  }
  return extension == "html" ? to_html(plans) : extension == "csv" ? to_csv(plans) : to_xlsx(plans);
}

std::string Reports::format(std::string_view extension) {
  if (extension == "xlsx") return report::to_xlsx(digest_);
  if (extension == "csv") return report::to_csv(digest_);
  if (extension == "ics") return report::to_ics(digest_, first_date(digest_.problem.horizon()), calendar_time());
  const std::scoped_lock lock(mutex_);
  if (roads_) follow_roads(*roads_, digest_);
  roads_.reset();
  if (extension == "page") return report::to_page_data(digest_);
  return extension == "html" ? report::with_tiles(report::to_html(digest_), tiles_) : report::to_geojson(digest_);
}

}  // namespace rondo::api
