// The servers that may be asked while a problem is read.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace rondo::io {

/// None is ever the default, since a server learns where the customers are.
struct Services {
  static constexpr double least_rate = 0.01;
  static constexpr double most_rate = 10'000;

  /// The address of an OSRM server, or else the path of a map to start one with.
  std::string roads = {};
  std::string map = {};
  /// The address of a server that speaks Nominatim's protocol, and the requests that it allows in a second.
  std::string geocoder = {};
  double geocoder_rate = 1;
  /// Whether the problem may name a road server of its own.
  bool is_trusted = true;
  /// Hears how many addresses are done, and of how many, before each request and once at the end. Once it says no,
  /// only the cache is asked.
  std::function<bool(int, int)> on_lookup = nullptr;
  /// Hears of work that takes long.
  std::function<void(std::string_view)> inform = nullptr;
  /// The source of the reports' street map, if it is not the usual one. Only their readers' browsers ask it.
  std::string tiles = {};
};

}  // namespace rondo::io
