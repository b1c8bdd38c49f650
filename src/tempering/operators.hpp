// The thesis's four ways to take customers out, and its seven ways to put one back.
#pragma once

#include <array>
#include <cstdint>

#include "base/clock.hpp"
#include "base/random.hpp"
#include "tempering/solution.hpp"

namespace rondo::tempering {

enum class Removal : std::uint8_t {
  /// It takes those farthest from the centre of their route.
  outlying,
  random,
  /// It takes those nearer to the centre of another route than to that of their own.
  misplaced,
  /// It takes those most like a random one, after Shaw.
  related
};
inline constexpr std::array removals{Removal::outlying, Removal::random, Removal::misplaced, Removal::related};

/// The order in which routes are tried. The first that has a position on each day gets the customer.
enum class RouteOrder : std::uint8_t { nearest_centre, shuffled, by_number };
/// Only `valid` passes over the positions that break a limit.
enum class Position : std::uint8_t { best, second_best, random, least_excess, valid };

struct Insertion {
  RouteOrder order = RouteOrder::by_number;
  Position position = Position::valid;
  /// Whether a vehicle that has no customer yet may get this one.
  bool may_open = true;
};
inline constexpr std::array insertions{Insertion{RouteOrder::nearest_centre, Position::best},
                                       Insertion{RouteOrder::shuffled, Position::best},
                                       Insertion{RouteOrder::nearest_centre, Position::second_best},
                                       Insertion{RouteOrder::shuffled, Position::second_best},
                                       Insertion{RouteOrder::shuffled, Position::random},
                                       Insertion{RouteOrder::nearest_centre, Position::least_excess},
                                       Insertion{RouteOrder::shuffled, Position::least_excess}};

/// Takes out up to so many customers, with all their visits.
void remove_some(Solution& solution, Removal removal, int most, Random& random);

/// Gives each customer that is not served a random pattern, and a route if one takes it. No position is taken that
/// lifts the price above `most`. Under a finite limit it gives up, and returns false, at the first customer who fits
/// nowhere.
bool insert_missing(Solution& solution, Insertion insertion, double most, Random& random);

/// Adds the customers that fit without breaking a limit, those nearest to the depot first. Returns false if it ran out
/// of time.
bool construct(Solution& solution, Random& random, const Deadline& deadline);

/// Empties each vehicle with fewer than so many customers, if they fit elsewhere. The least busy one goes first.
void reduce_fleet(Solution& solution, int fewer_than, Random& random, const Deadline& deadline);

/// Takes customers out of the routes that break a limit, as far as that is possible.
void shed_excess(Solution& solution);

}  // namespace rondo::tempering
