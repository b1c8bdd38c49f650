// Distances, driving times and road shapes from an OSRM server. Its failures are OutsideErrors.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "io/roads/road_map.hpp"
#include "model/problem.hpp"

namespace rondo::io {

struct RoadServer {
  std::string url;
  std::string profile = "driving";
  /// Seconds, for each request.
  double timeout = 30;
  /// Keeps the server running, if it is one that Rondo has started.
  std::shared_ptr<const RoadMap> map = nullptr;
};

/// Replaces the travel of a valid problem by the server's table between its addresses. No road leads to a customer
/// that lies off the server's map, and any other place that does is an InputError.
void fetch_table(const RoadServer& server, ProblemData& problem, std::vector<std::string>& warnings);

/// For each list of stops, the line that the road takes through them.
std::vector<std::vector<Point>> fetch_shapes(const RoadServer& server, std::span<const std::vector<Point>> routes);

}  // namespace rondo::io
