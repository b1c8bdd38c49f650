// Coordinates for addresses, from a server that speaks Nominatim's protocol.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "io/roads/cache.hpp"
#include "io/roads/http.hpp"
#include "io/roads/services.hpp"
#include "model/travel.hpp"

namespace rondo::io {

struct AddressMatch {
  /// Absent if nothing was found.
  std::optional<Point> point = std::nullopt;
  /// Why it may be the wrong place, if there is a reason to think so.
  std::string doubt = {};
  /// The cause, if the server took the search and failed on it.
  std::string failure = {};
};

/// Picks from the answer to a search for `address`. Throws InputError if the answer is not Nominatim's.
AddressMatch read_matches(std::string_view answer, std::string_view address);

/// All geocoders of a process together keep to the rate of requests.
class Geocoder {
 public:
  explicit Geocoder(const Services& services);

  /// Asks no server. It knows the cache, and the searches that have failed in this process.
  std::optional<AddressMatch> recall(const std::string& address) const;
  /// Asks the server if it must, but only once for an address. Throws OutsideError if the server cannot be used at all.
  AddressMatch find(const std::string& address);
  [[noreturn]] void fail(const std::string& address, std::string_view cause) const;

 private:
  std::string url_for(const std::string& address) const;

  std::string url_;
  std::chrono::duration<double> pause_;
  HttpClient http_;
  Cache cache_;
  std::set<std::string> failed_;
};

}  // namespace rondo::io
