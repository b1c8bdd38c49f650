#include "io/words/address_parts.hpp"

#include <algorithm>

#include "io/words/scanner.hpp"
#include "text/text.hpp"

namespace rondo::io {

std::size_t address_part_of(std::string_view header) {
  // A billing address or a mail address is not where the driver goes, so only these words may stand before a name.
  constexpr std::string_view prefixes =
      "delivery shipping shipto visit visiting site service customer home liefer bezoek";
  const std::string squeezed = squeeze(header);
  std::string_view name = squeezed;
  for (const std::string_view prefix : split(prefixes, " ")) {
    if (squeezed.starts_with(prefix)) name = std::string_view(squeezed).substr(prefix.size());
  }
  const auto has_it = [&](const AddressPart& part) { return std::ranges::count(split(part.names, " "), name) > 0; };
  return std::ranges::find_if(address_parts, has_it) - address_parts.begin();
}

}  // namespace rondo::io
