#include "api/support/reports.hpp"

#include <algorithm>

#include "api/support/summary.hpp"
#include "planner/changes.hpp"
#include "report/formats.hpp"

namespace rondo::api {
namespace {

std::chrono::sys_seconds this_second() {
  return std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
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
  if (extension == "ics") return report::to_ics(digest_, first_date(digest_.problem.horizon()), this_second());
  const std::scoped_lock lock(mutex_);
  if (roads_) follow_roads(*roads_, digest_);
  roads_.reset();
  return extension == "html" ? report::to_html(digest_) : report::to_geojson(digest_);
}

}  // namespace rondo::api
