// The server from which a report's page loads its street map.
#pragma once

#include <string>
#include <string_view>

namespace rondo::report {

/// Whether the text is "none", or an address such as https://HOST/{z}/{x}/{y}.png that has no login.
bool is_source_of_tiles(std::string_view tiles);

/// Makes the page of `to_html` use this source instead of OpenStreetMap's. An empty one changes nothing.
std::string with_tiles(std::string page, std::string_view tiles);

}  // namespace rondo::report
