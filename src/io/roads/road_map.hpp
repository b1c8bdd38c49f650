// A road server on loopback for an OpenStreetMap file, made with OSRM's own programs.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "io/roads/process.hpp"
#include "io/roads/services.hpp"

namespace rondo::io {

/// The server runs for as long as the object lives.
class RoadMap {
 public:
  /// Prepares `services.map` unless that has been done before. Callers with the same map share one server. Throws
  /// InputError for a file that is no map, and OutsideError if the programs are missing or fail.
  static std::shared_ptr<const RoadMap> open(const Services& services);

  const std::string& url() const { return url_; }
  /// It changes with the map and the programs, but not with the port.
  const std::string& identity() const { return identity_; }

 private:
  std::string url_;
  std::string identity_;
  std::optional<Process> server_;
};

}  // namespace rondo::io
