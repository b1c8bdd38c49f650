// The API's routes. openapi.json describes them.
#pragma once

#include <cstdint>
#include <span>

#include "server/routes/site.hpp"

namespace rondo::server {

enum class Audience : std::uint8_t {
  anyone,
  drivers,
  /// The owner is a planner too.
  planners,
  /// These are the planners who may see the firm whose id is in the path.
  staff,
  owner
};

enum class Effort : std::uint8_t {
  light,
  /// It reads a problem or a plan, so only a few such requests are served at a time.
  heavy
};

struct Endpoint {
  std::string_view method;
  /// It may have an {id} and an {extension}.
  std::string_view path;
  Audience audience;
  Effort effort;
  Reply (*handle)(Site&, Request&);
  /// The largest body that it takes. That of a route without a limit is dropped.
  std::size_t body_bytes = 0;
};

std::span<const Endpoint> job_routes();
/// These are about what a firm is, and the next ones about its plans.
std::span<const Endpoint> firm_routes();
std::span<const Endpoint> plan_routes();
/// These are about planners, drivers and their marks.
std::span<const Endpoint> people_routes();

/// Gives the firm's status, and has it planned if it needs that.
Reply firm_status(Site& site, Request& request);

}  // namespace rondo::server
