// The insertion scan: estimates for every position of several routes, eight at a time.
//
// The filter only ranks. It works in single precision and may leave a rule out, as long as it never
// estimates too high; the few positions that pass are priced by Route::score_with.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "search/simd/float_travel.hpp"

namespace rondo::search {

/// Eight gaps between consecutive stops of a route.
struct alignas(32) Block {
  static constexpr unsigned lanes = 8;
  using Floats = std::array<float, lanes>;

  /// Of the leg that an insertion replaces. Minus infinity in unused lanes, which prices them out.
  Floats distance{};
  std::array<Floats, 3> from{};
  std::array<Floats, 3> to{};
  /// Of the stops before and after the gap together.
  Floats duration{};
  Floats warp{};
  /// When the stops before can end, and those after can start, without more waiting or warp.
  Floats leave_early{};
  Floats leave_late{};
  Floats arrive_early{};
  Floats arrive_late{};
  std::array<std::int32_t, lanes> from_place{};
  std::array<std::int32_t, lanes> to_place{};

  /// Makes a gap pass always. The free legs of open routes are rare enough to leave to exact pricing.
  void wave_through(unsigned lane) {
    constexpr float huge = 1e25F;
    distance[lane] = arrive_late[lane] = leave_late[lane] = huge;
    duration[lane] = arrive_early[lane] = leave_early[lane] = -huge;
  }
};

/// A shift's terms in single precision.
struct CostRates {
  float per_distance = 0;
  float per_minute = 0;
  float max_duration = 0;
  /// The route gets longer by so much for its break, unless the insertion makes it wait.
  float extra_break = 0;
  /// A route that takes longer than its shift is late by at least the difference.
  float shift_length = 0;
};

/// A block to scan. An estimate is `base` plus the priced detour, duration and lateness.
struct Candidate {
  const Block* block = nullptr;
  float base = 0;
  float time_weight = 0;
  CostRates rates;
  /// For the caller: where the block is from.
  int route = 0;
  int first_position = 0;
};

enum class Clock : std::uint8_t { ignored, duration, windows, no_waiting };

/// The visit to insert.
struct Probe {
  Place place = 0;
  Clock clock = Clock::ignored;
  float opens = 0;
  float closes = 0;
  float service = 0;
  /// Driving times are multiplied by this.
  float pace = 1;
  /// Each missing road costs at least so much.
  float road_price = 0;
};

/// Writes an estimate for each lane of each block in order, and returns the least. None is NaN.
float filter_insertions(const FloatTravel& float_travel, const Probe& probe, std::span<const Candidate> candidates,
                        float* estimates);

/// The first index at which `value` stands. `estimates` is a whole number of blocks long.
int find_estimate(std::span<const float> estimates, float value);
float least_estimate(std::span<const float> estimates);

/// The instruction set that the filter runs on, such as "AVX2".
std::string_view filter_target();

}  // namespace rondo::search
