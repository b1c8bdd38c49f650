// Takes the place of cp/ in a build without Gecode.
#include <stdexcept>

#include "compact/cp/search.hpp"

namespace rondo::compact {

bool has_cp() { return false; }

Proof solve_cp(const Problem& /*problem*/, std::span<const Access> /*access*/, const Options& /*options*/) {
  throw std::logic_error("constraint programming was asked of a build without it");
}

}  // namespace rondo::compact
