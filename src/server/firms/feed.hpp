// A driver's days, as JSON for the phone and as a calendar to subscribe to.
#pragma once

#include "server/store/logbook.hpp"

namespace rondo::server {

/// Gives a list with each date and driver, and its stops, as openapi.json has it.
Json days_as_json(std::span<const LoggedStop> stops);

/// Gives an event for each visit, in local time. A visit's event stays the same one if it moves.
std::string days_as_calendar(std::span<const LoggedStop> stops, const std::string& firm, const std::string& title);

}  // namespace rondo::server
