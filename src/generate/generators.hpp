// Made-up problems after published recipes, as problem files. A seed gives the same file on every machine.
#pragma once

#include <cstdint>
#include <nlohmann/json.hpp>
#include <optional>

#include "model/problem.hpp"

namespace rondo::generate {

struct TimeSpreadRecipe {
  /// The first so many of the source; all by default.
  std::optional<int> customers;
  int days = 3;
  std::uint64_t seed = 0;
};

/// Cash transport on the places, service times and windows of a Solomon problem. Throws InputError for any other
/// source.
nlohmann::ordered_json time_spread(const Problem& source, const TimeSpreadRecipe& recipe);

enum class Patterns : std::uint8_t { standard, more_visits, irregular };
enum class Windows : std::uint8_t { narrow, wide, none };

struct PeriodicRecipe {
  /// Irregular patterns are all listed, and there are 924 of six visits in twelve days.
  static constexpr int most_days = 12;

  int customers = 48;
  int days = 4;
  Patterns patterns = Patterns::standard;
  Windows windows = Windows::narrow;
  std::optional<int> vehicles;
  std::uint64_t seed = 0;
};

/// After Cordeau, Laporte and Mercier, with Rothenbächer's further patterns. These change nothing else.
nlohmann::ordered_json periodic(const PeriodicRecipe& recipe);

struct MultiZoneRecipe {
  int customers = 400;
  int zones = 4;
  /// One for every hundred customers by default. Without any, waiting at supply points is not limited.
  std::optional<int> stations;
  /// The mean width of a window.
  int window = 300;
  std::uint64_t seed = 0;
};

/// After Crainic, Gajpal and Gendreau. The stations and the windows' width change nothing else.
nlohmann::ordered_json multi_zone(const MultiZoneRecipe& recipe);

struct OrdersRecipe {
  int customers = 300;
  int days = 30;
  /// The days on which an order may be served, and the days before the first on which it is known.
  int window = 5;
  int notice = 0;
  int vehicles = 2;
  /// Stops that are tied to each vehicle on each day.
  int pinned = 0;
  std::uint64_t seed = 0;
};

/// Orders that arrive evenly over the days, after Athanasopoulos. The window and the notice change nothing else.
nlohmann::ordered_json orders(const OrdersRecipe& recipe);

}  // namespace rondo::generate
