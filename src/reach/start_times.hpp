// Whether the times at which a customer's service can start leave room for its time spread and its time band.
#pragma once

#include <functional>
#include <span>

#include "base/units.hpp"
#include "model/horizon.hpp"

namespace rondo {

/// On these days, some vehicle may be able to start service within this window.
struct Opening {
  DaySet days;
  Window starts;
};

/// The widest spread at which so many starts fit, whatever their days.
Minutes widest_spread(std::span<const Opening> openings, int visits);

/// The narrowest band whose days are `enough` for the customer's visits.
Minutes narrowest_band(std::span<const Opening> openings, const std::function<bool(const DaySet&)>& enough);

}  // namespace rondo
