#include "report/labels.hpp"

#include <fmt/core.h>

#include "text/text.hpp"

namespace rondo::report {

std::optional<Date> date_of(const Horizon& horizon, Day day) {
  return horizon.start ? std::optional(*horizon.start + std::chrono::days(day)) : std::nullopt;
}

std::string weekday_label(const Horizon& horizon, Day day) {
  const std::string_view key = weekday_keys[horizon.weekday(day)];
  return uppercase(key.substr(0, 1)).append(key.substr(1));
}

std::string day_label(const Horizon& horizon, Day day) {
  const std::optional<Date> date = date_of(horizon, day);
  return weekday_label(horizon, day) + (date ? " " + format_date(*date) : fmt::format(", day {}", day + 1));
}

const std::string& label_of(const Site& site) { return site.name.empty() ? site.id : site.name; }

std::string errand_label(const Call& call) {
  if (call.site == nullptr) return "Break";
  const char* const verb = call.kind == StopKind::reload ? "Reload" : call.kind == StopKind::supply ? "Load" : "Wait";
  return fmt::format("{} at {}", verb, label_of(*call.site));
}

std::vector<std::pair<std::string, int>> trip_figures(const Digest& digest) {
  if (!digest.trips) return {};
  std::vector<std::pair<std::string, int>> figures{{"Trips", digest.trips->trips}};
  if (digest.problem.has_reloads()) figures.emplace_back("Reloads", digest.trips->reloads);
  if (!digest.problem.is_zoned()) return figures;
  figures.emplace_back("Direct moves", digest.trips->direct_moves);
  figures.emplace_back("Through a station", digest.trips->station_moves);
  return figures;
}

std::string hours_label(const Terms& terms) {
  std::string text;
  for (const auto& [from, to] : terms.windows) {
    if (to == Minutes::unlimited() && from == Minutes(0)) return "";
    text += text.empty() ? "" : " ";
    text += to == Minutes::unlimited() ? "from " + format_clock(from.value())
                                       : format_clock(from.value()) + "-" + format_clock(to.value());
  }
  return text;
}

std::string load_label(const Problem& problem, std::size_t unit) {
  const std::string& name = problem.load_units()[unit];
  return name.empty() ? "Load" : fmt::format("Load ({})", name);
}

std::string distance_unit(const Problem& problem) {
  const TravelSettings& travel = problem.travel().settings();
  return travel.geographic ? "km" : "";
}

std::string status_label(const Digest& digest) {
  if (!digest.faults.empty()) return "Breaks rules";
  if (digest.plan.status == Status::optimal) return "Optimal";
  if (digest.plan.status == Status::infeasible) return "Partial: no plan serves all";
  return digest.plan.status == Status::feasible ? "Complete" : "Partial";
}

}  // namespace rondo::report
