// What each kind of work counts for. Operators are judged by these counts and not by the clock, so that runs repeat.
#pragma once

namespace rondo::search::work_of {

inline constexpr int step = 30;
inline constexpr int removal = 20;
/// A run of the insertion filter counts so much, and 1 more for each block of positions.
inline constexpr int filter = 6;
inline constexpr int trip_filter = 3;
/// An exact price counts more where it depends on other routes.
inline constexpr int price = 4;
inline constexpr int coupled_price = 12;
inline constexpr int trip_price = 3;
inline constexpr int supply_price = 4;
inline constexpr int night_price = 5;
inline constexpr int night_flip = 4;
/// The copy of a route counts so much, and 1 more for each stop.
inline constexpr int copy = 10;

}  // namespace rondo::search::work_of
