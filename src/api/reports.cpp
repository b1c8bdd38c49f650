#include "api/reports.hpp"

#include <algorithm>

#include "planner/changes.hpp"
#include "report/formats.hpp"

namespace rondo::api {
namespace {

std::chrono::sys_seconds this_second() {
  return std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
}

void follow_roads(const io::RoadServer& server, report::Digest& digest) {
  std::vector<std::vector<Point>> lines(digest.rounds.size());
  std::ranges::transform(digest.rounds, lines.begin(), &report::Round::line);
  lines = io::fetch_shapes(server, lines);
  for (std::size_t index = 0; index < lines.size(); ++index) digest.rounds[index].line = std::move(lines[index]);
}

}  // namespace

bool is_report(std::string_view extension) {
  return std::ranges::count(std::array{".html", ".xlsx", ".csv", ".geojson", ".ics"}, extension) > 0;
}

bool is_comparison_format(std::string_view extension) {
  return std::ranges::count(std::array{".html", ".xlsx", ".csv"}, extension) > 0;
}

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
  return extension == ".html" ? to_html(plans) : extension == ".csv" ? to_csv(plans) : to_xlsx(plans);
}

Date first_date(const Horizon& horizon) {
  const Date today = std::chrono::floor<std::chrono::days>(this_second());
  return horizon.start.value_or(today + (std::chrono::Monday - std::chrono::weekday(today)));
}

std::string Reports::format(std::string_view extension) {
  if (extension == ".xlsx") return report::to_xlsx(digest_);
  if (extension == ".csv") return report::to_csv(digest_);
  if (extension == ".ics") return report::to_ics(digest_, first_date(digest_.problem.horizon()), this_second());
  if (roads_) follow_roads(*std::exchange(roads_, std::nullopt), digest_);
  return extension == ".html" ? report::to_html(digest_) : report::to_geojson(digest_);
}

}  // namespace rondo::api
