// Other processes that take pieces of a search.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "base/clock.hpp"

namespace rondo::search {

struct Executor {
  /// So many pieces can run at once, each on one thread.
  int workers = 1;
  /// Has `do_piece` called somewhere, and waits for its answer. It gives nothing if the piece is lost, or once the
  /// deadline has passed. Several threads call it at once.
  std::function<std::optional<std::string>(std::string piece, const Deadline&)> run;
};

}  // namespace rondo::search
