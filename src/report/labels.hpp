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
/// "Moved", "Stand-in".
std::string_view exception_label(ExceptionKind kind);
/// What a driver should know of this visit, as in "Moved from Mon 2027-01-18; Stand-in". It is empty for most.
std::string marks_label(const Digest& digest, const Call& call);
/// How many exceptions the plan has of each kind, without the kinds of which it has none.
std::vector<std::pair<std::string, int>> exception_figures(const Digest& digest);
/// The name of the customer with this id; empty if it has none, or is not in the problem.
std::string name_by_id(const Problem& problem, const std::string& id);
/// "Corner bakery [0173]", or the id alone if the customer has no name of its own.
std::string named(const Problem& problem, const std::string& id);
/// The counts of trips, reloads, moves, nights, missed wishes and overtime that apply to the problem.
std::vector<std::pair<std::string, int>> trip_figures(const Digest& digest);
/// "08:00-12:00 13:30-17:00"; empty for any time.
std::string hours_label(const Terms& terms);
/// "Load (kg)", or with another word.
std::string load_label(const Problem& problem, std::size_t unit, std::string_view word = "Load");
/// "Night away at Corner bakery".
std::string night_label(const Round& round);
/// "km", or nothing where the problem has its own unit.
std::string distance_unit(const Problem& problem);
/// "Distance (km)".
std::string distance_label(const Problem& problem);
std::string status_label(const Digest& digest);
/// It rounds so that it stays true.
std::string saving_sentence(Cost cost, Cost bound);
/// "No plan costs less than 90.00, so at most 10.00 (10.0%) could be saved." It is empty without a lower bound, and for
/// a plan that breaks rules.
std::string saving_label(const Digest& digest);
/// "1 added, 0 removed, 0 left out, 2 on other days, 0 with another driver".
std::string count_changes(std::span<const Change> changes);
/// The text as the content of an element in HTML or SVG.
std::string markup_text(std::string text);

}  // namespace rondo::report
