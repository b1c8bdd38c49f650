// The API's routes, and what each does. openapi.json describes them.
#pragma once

#include <cstdint>
#include <span>

#include "server/http/guard.hpp"
#include "server/jobs/queue.hpp"
#include "server/jobs/shelf.hpp"

namespace rondo::server {

/// All that the routes work on.
struct Site {
  explicit Site(Config settings);

  const Config config;
  Store store;
  const std::string token;
  Guard guard;
  Shelf shelf;
  Queue queue;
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
  Effort effort;
  Reply (*handle)(Site&, Request&);
  /// The largest body that it takes. Only a heavy route can have one, and that of any other is dropped.
  std::size_t body_bytes = 0;
};

/// The routes that need the token.
std::span<const Endpoint> endpoints();

}  // namespace rondo::server
