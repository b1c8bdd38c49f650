// Tells whether driver sheets still hold the visits for which their exceptions were written.
#pragma once

#include <span>
#include <string>

#include "model/plan.hpp"

namespace rondo {

/// A short word that depends on each visit's customer, day and vehicle, and on the exceptions. It does not depend on
/// the order of any of them, on times, or on the system.
std::string checksum(std::span<const PlannedRoute> routes, std::span<const Exception> exceptions);

}  // namespace rondo
