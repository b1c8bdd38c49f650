// Settles between the problem's own road server and the one that the flags give.
#pragma once

#include <optional>

#include "io/document/document.hpp"
#include "io/roads/osrm.hpp"
#include "io/roads/services.hpp"

namespace rondo::io {

/// Before the problem's JSON is read. Throws InputError if it names a server although it is not trusted.
void review_road_server(const Services& services, Json& problem);

/// The flags' server goes before the problem's `own`. A map is prepared and started here.
std::optional<RoadServer> choose_roads(const Services& services, std::optional<RoadServer> own,
                                       const ProblemData& problem, Document& document);

/// Takes the user and the password out of the road server's address, with a warning, so that the problem can be
/// written.
void drop_login(Document& document);

}  // namespace rondo::io
