// The bytes of a report in each format. The user's text stays text in all of them.
#pragma once

#include <string>

#include "report/digest.hpp"
#include "text/dates.hpp"

namespace rondo::report {

/// One page that needs no network.
std::string to_html(const Digest& digest);
/// The JSON that its scripts draw.
std::string to_page_data(const Digest& digest);
/// A summary, a calendar, the costs to serve, the customers left out, the exceptions, and a sheet for each vehicle that
/// drives.
std::string to_xlsx(const Digest& digest);
/// A row for each stop, and one for each customer left out, each exception and each past visit.
std::string to_csv(const Digest& digest);
/// A line for each route, and a point for each depot and customer.
std::string to_geojson(const Digest& digest);
/// An event for each stop, in local time. `first` is the date of day 1.
std::string to_ics(const Digest& digest, Date first, std::chrono::sys_seconds written);

}  // namespace rondo::report
