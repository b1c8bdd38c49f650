// A road server on loopback for an OpenStreetMap file, made with OSRM's own programs.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "io/roads/process.hpp"
#include "io/roads/services.hpp"

namespace rondo::io {

/// Gives "car", "bicycle" or "foot", as OSRM names its rules for this profile, or nothing if it brings none.
std::string_view rules_of(std::string_view profile);

/// The server runs for as long as the object lives.
class RoadMap {
 public:
  /// Prepares `services.map` for the profile unless that has been done before. Callers with the same map and profile
  /// share one server. Throws InputError for a file that is no map or a profile that OSRM does not bring, and
  /// OutsideError if the programs are missing or fail.
  static std::shared_ptr<const RoadMap> open(const Services& services, std::string_view profile = "driving");

  const std::string& url() const { return url_; }
  /// It changes with the map, the profile and the programs, but not with the port.
  const std::string& identity() const { return identity_; }

 private:
  std::string url_;
  std::string identity_;
  std::optional<Process> server_;
};

}  // namespace rondo::io
