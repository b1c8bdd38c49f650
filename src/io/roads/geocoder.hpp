// Coordinates for addresses, from a server that speaks Nominatim's protocol.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/roads/cache.hpp"
#include "io/roads/http.hpp"
#include "io/roads/services.hpp"
#include "model/travel.hpp"

namespace rondo::io {

struct AddressMatch {
  /// Absent if nothing was found.
  std::optional<Point> point;
  /// Why it may be the wrong place, if there is a reason to think so.
  std::string doubt;
};

/// Picks from the answer to a search for `address`. Throws InputError if the answer is not Nominatim's.
AddressMatch read_matches(std::string_view answer, std::string_view address);

/// All geocoders of a process together keep to the rate of requests.
class Geocoder {
 public:
  explicit Geocoder(const Services& services);

  /// Asks only the cache.
  std::optional<AddressMatch> recall(const std::string& address) const;
  /// Asks the server if it must. Throws OutsideError.
  AddressMatch find(const std::string& address);

 private:
  std::string url_for(const std::string& address) const;

  std::string url_;
  std::chrono::duration<double> pause_;
  HttpClient http_;
  Cache cache_;
};

}  // namespace rondo::io
