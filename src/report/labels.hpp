// The words that all formats use for days, places and loads.
#pragma once

#include <optional>
#include <string>

#include "report/digest.hpp"
#include "text/dates.hpp"

namespace rondo::report {

std::optional<Date> date_of(const Horizon& horizon, Day day);
/// "Mon".
std::string weekday_label(const Horizon& horizon, Day day);
/// "Mon 2027-01-04", or without a calendar "Mon, day 1".
std::string day_label(const Horizon& horizon, Day day);

/// Its name, or else its id.
const std::string& label_of(const Site& site);
/// What happens at a stop that is not a visit: "Reload at North tip", "Break".
std::string errand_label(const Call& call);
/// The counts of trips, reloads and moves that apply to the problem.
std::vector<std::pair<std::string, int>> trip_figures(const Digest& digest);
/// "08:00-12:00 13:30-17:00"; empty for any time.
std::string hours_label(const Terms& terms);
/// "Load (kg)".
std::string load_label(const Problem& problem, std::size_t unit);
/// "km", or nothing where the problem has its own unit.
std::string distance_unit(const Problem& problem);
std::string status_label(const Digest& digest);

}  // namespace rondo::report
