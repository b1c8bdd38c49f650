// Picks the method that gives a problem its best lower bound.
#pragma once

#include <span>

#include "model/clock.hpp"
#include "model/proof.hpp"
#include "model/reach.hpp"

namespace rondo {

Proof find_bound(const Problem& problem, std::span<const Access> access, const Deadline& deadline);

}  // namespace rondo
