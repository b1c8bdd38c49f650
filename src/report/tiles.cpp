#include "report/tiles.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "text/text.hpp"

namespace rondo::report {
namespace {

/// The page's policy names this site before the plan's data, and its script names this address after them.
constexpr std::string_view usual_site = "https://tile.openstreetmap.org";
constexpr std::string_view usual_tiles = R"("https://tile.openstreetmap.org/{z}/{x}/{y}.png")";

std::string_view site_of(std::string_view tiles) {
  return tiles.substr(0, tiles.find_first_of("/?#", tiles.find("://") + 3));
}

/// A policy takes a wildcard only for the whole head of a host's name.
std::string allowed_site(std::string_view tiles) {
  std::string site(site_of(tiles));
  const std::size_t host = site.find("://") + 3;
  if (const std::size_t brace = site.rfind('}'); brace != std::string::npos)
    site.replace(host, std::min(site.find_first_of(".:", brace), site.size()) - host, "*");
  return site;
}

}  // namespace

bool is_source_of_tiles(std::string_view tiles) {
  if (!tiles.starts_with("http://") && !tiles.starts_with("https://")) return tiles == "none";
  const auto is_unfit = [](unsigned char letter) { return letter <= ' ' || letter == ';' || letter == '@'; };
  return is_utf8(tiles) && std::ranges::none_of(tiles, is_unfit) && tiles.find("{z}") != std::string_view::npos &&
         site_of(tiles).find_first_of("\"'<>&,\\") == std::string_view::npos;
}

std::string with_tiles(std::string page, std::string_view tiles) {
  if (tiles.empty()) return page;
  const bool is_none = tiles == "none";
  // Without a single "<", the address cannot end the script that holds it.
  const std::string literal = is_none ? "null" : replace_all(nlohmann::ordered_json(tiles).dump(), "<", "\\u003c");
  page.replace(page.rfind(usual_tiles), usual_tiles.size(), literal);
  page.replace(page.find(usual_site), usual_site.size(), is_none ? "" : allowed_site(tiles));
  return page;
}

}  // namespace rondo::report
