// Settles between the problem's own road server and the one that the flags give.
#pragma once

#include <optional>

#include "io/document/document.hpp"
#include "io/roads/osrm.hpp"
#include "io/roads/services.hpp"

namespace rondo::io {

/// Comes before the problem's JSON is read. If only the flags give roads, it takes the keys that are meant for those
/// out of `travel`, and returns them. Throws InputError if the problem names a server although it is not trusted.
Json review_road_server(const Services& services, Json& problem);

/// Gives the problem's own server, or one without an address that has the `keys` that were taken out. It puts those
/// back, so that the problem can be written.
std::optional<RoadServer> own_road_server(const Json& keys, Json& problem);

/// The flags' server goes before the problem's `own`. A map is prepared and started here.
std::optional<RoadServer> choose_roads(const Services& services, std::optional<RoadServer> own,
                                       const ProblemData& problem, Document& document);

/// Takes the user and the password out of the road server's address, with a warning, so that the problem can be
/// written.
void drop_login(Document& document);

}  // namespace rondo::io
