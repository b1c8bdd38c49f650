// Highway compiles this file once for each instruction set, and picks the best at run time.
#include "search/simd/insertion_filter.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/simd/insertion_filter.cpp"
#include <hwy/foreach_target.h>
// Only after foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rondo::search::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, Block::lanes>;
using Vector = hn::Vec<Tag>;
constexpr Tag tag;
constexpr float endless = std::numeric_limits<float>::infinity();

HWY_INLINE Vector all(float value) { return hn::Set(tag, value); }
HWY_INLINE Vector load(const Block::Floats& values, std::size_t lane) { return hn::Load(tag, values.data() + lane); }
HWY_INLINE Vector above(Vector a, Vector b) { return hn::Max(hn::Sub(a, b), hn::Zero(tag)); }

/// The legs between the probe and one end of the gaps.
template <Metric metric, bool inward>
HWY_INLINE void legs(const FloatTravel& float_travel, Place place, const Block& block, std::size_t lane,
                     Vector& distance, Vector& time) {
  if constexpr (metric == Metric::matrix) {
    const hn::RebindToSigned<Tag> indices;
    const auto others = hn::Load(indices, (inward ? block.from_place : block.to_place).data() + lane);
    const auto row = [&](const FloatTravel::Table& table) {
      return (inward ? table.inward : table.outward).data() + place * float_travel.places;
    };
    distance = hn::GatherIndex(tag, row(float_travel.distances), others);
    time = float_travel.durations.inward.empty() ? distance : hn::GatherIndex(tag, row(float_travel.durations), others);
  } else {
    const auto& others = inward ? block.from : block.to;
    Vector square = hn::Zero(tag);
    for (int axis = 0; axis < (metric == Metric::haversine ? 3 : 2); ++axis) {
      const Vector side = hn::Sub(load(others[axis], lane), all(float_travel.positions[place][axis]));
      square = axis == 0 ? hn::Mul(side, side) : hn::MulAdd(side, side, square);
    }
    time = distance = hn::Sqrt(square);
    if constexpr (metric == Metric::haversine) {
      distance = hn::Mul(distance, hn::MulAdd(square, all(float_travel.curvature), all(1)));
      time = hn::Mul(distance, all(float_travel.minutes_per_distance));
    }
    if (float_travel.rounding_scale > 0) {
      const Vector step = all(1 / float_travel.rounding_scale);
      const Vector scale = all(float_travel.rounding_scale);
      distance = hn::Mul(hn::Floor(hn::MulAdd(distance, scale, all(float_travel.rounding_bias))), step);
      time = metric == Metric::euclidean
                 ? distance
                 : hn::Mul(hn::Floor(hn::MulAdd(time, scale, all(float_travel.rounding_bias))), step);
    }
  }
}

/// It also takes the minus off the legs that stand in for missing roads.
HWY_INLINE Vector price_if_missing(const Probe& probe, Vector& distance, Vector& time) {
  const Vector price = hn::IfThenElseZero(hn::Lt(distance, hn::Zero(tag)), all(probe.road_price));
  distance = hn::Abs(distance);
  time = hn::Abs(time);
  return price;
}

/// The price of the route's duration and lateness after the insertion: `join` twice, written in clock times.
template <Clock clock>
HWY_INLINE Vector time_weight(const Probe& probe, const Candidate& route, const Block& block, std::size_t lane,
                              Vector in, Vector out) {
  const Vector onward = hn::Add(out, all(probe.service));
  Vector duration = hn::Add(load(block.duration, lane), hn::Add(in, onward));
  Vector violation = hn::Zero(tag);
  // The gap at the open end of a route has a negative duration.
  Vector magnitude = hn::Max(duration, hn::Zero(tag));
  if constexpr (clock >= Clock::windows) {
    const Vector opens = all(probe.opens);
    const Vector closes = all(probe.closes);
    const Vector early = hn::Add(load(block.leave_early, lane), in);
    const Vector late = hn::Add(load(block.leave_late, lane), in);
    const Vector next_early = hn::Add(hn::Min(hn::Max(early, opens), closes), onward);
    const Vector next_late = hn::Add(hn::Min(hn::Max(late, opens), closes), onward);
    const Vector waiting = hn::Add(above(opens, late), above(load(block.arrive_early, lane), next_late));
    duration = hn::Add(duration, hn::Max(waiting, all(route.rates.extra_break)));
    violation = hn::Add(load(block.warp, lane),
                        hn::Add(above(early, closes), above(next_early, load(block.arrive_late, lane))));
    violation = hn::Max(violation, hn::Sub(duration, all(route.rates.shift_length)));
    if constexpr (clock == Clock::no_waiting) violation = hn::Add(violation, waiting);
    magnitude = hn::Max(next_early, duration);
  }
  // Rounding must not make a position that just fits look late.
  const Vector noise = hn::Mul(magnitude, all(1e-6F));
  violation = above(hn::Add(violation, above(duration, all(route.rates.max_duration))), noise);
  return hn::MulAdd(violation, all(route.time_weight),
                    hn::Mul(hn::Max(duration, hn::Zero(tag)), all(route.rates.per_minute)));
}

/// The plain scan is for a vehicle at the usual pace, on roads that are all there.
template <Metric metric, Clock clock, bool is_plain>
float scan(const FloatTravel& float_travel, const Probe& probe, std::span<const Candidate> candidates,
           float* HWY_RESTRICT estimates) {
  Vector least = all(endless);
  for (const Candidate& route : candidates) {
    const Block& block = *route.block;
    for (std::size_t lane = 0; lane < Block::lanes; lane += hn::Lanes(tag), estimates += hn::Lanes(tag)) {
      Vector distance_in = hn::Zero(tag);
      Vector distance_out = distance_in;
      Vector time_in = distance_in;
      Vector time_out = distance_in;
      legs<metric, true>(float_travel, probe.place, block, lane, distance_in, time_in);
      legs<metric, false>(float_travel, probe.place, block, lane, distance_out, time_out);
      Vector base = all(route.base);
      if constexpr (!is_plain) {
        base = hn::Add(base, hn::Add(price_if_missing(probe, distance_in, time_in),
                                     price_if_missing(probe, distance_out, time_out)));
        time_in = hn::Mul(time_in, all(probe.pace));
        time_out = hn::Mul(time_out, all(probe.pace));
      }
      const Vector detour = hn::Sub(hn::Add(distance_in, distance_out), load(block.distance, lane));
      Vector estimate = hn::MulAdd(detour, all(route.rates.per_distance), base);
      if constexpr (clock != Clock::ignored) {
        estimate = hn::Add(estimate, time_weight<clock>(probe, route, block, lane, time_in, time_out));
      }
      hn::StoreU(estimate, tag, estimates);
      least = hn::Min(least, estimate);
    }
  }
  return hn::GetLane(hn::MinOfLanes(tag, least));
}

template <Metric metric, bool is_plain>
float scan_by_clock(const FloatTravel& float_travel, const Probe& probe, std::span<const Candidate> candidates,
                    float* estimates) {
  if (probe.clock == Clock::windows)
    return scan<metric, Clock::windows, is_plain>(float_travel, probe, candidates, estimates);
  if (probe.clock == Clock::no_waiting)
    return scan<metric, Clock::no_waiting, is_plain>(float_travel, probe, candidates, estimates);
  if (probe.clock == Clock::duration)
    return scan<metric, Clock::duration, is_plain>(float_travel, probe, candidates, estimates);
  return scan<metric, Clock::ignored, is_plain>(float_travel, probe, candidates, estimates);
}

template <Metric metric>
HWY_INLINE float scan_by_pace(const FloatTravel& float_travel, const Probe& probe,
                              std::span<const Candidate> candidates, float* estimates) {
  if (probe.pace == 1 && (metric != Metric::matrix || !float_travel.lacks_roads)) [[likely]] {
    return scan_by_clock<metric, true>(float_travel, probe, candidates, estimates);
  }
  return scan_by_clock<metric, false>(float_travel, probe, candidates, estimates);
}

}  // namespace

float filter_for_target(const FloatTravel& float_travel, const Probe& probe, std::span<const Candidate> candidates,
                        float* estimates) {
  if (float_travel.metric == Metric::euclidean)
    return scan_by_pace<Metric::euclidean>(float_travel, probe, candidates, estimates);
  if (float_travel.metric == Metric::haversine)
    return scan_by_pace<Metric::haversine>(float_travel, probe, candidates, estimates);
  return scan_by_pace<Metric::matrix>(float_travel, probe, candidates, estimates);
}

int find_for_target(std::span<const float> estimates, float value) {
  for (std::size_t index = 0;; index += hn::Lanes(tag)) {
    const auto lane = hn::FindFirstTrue(tag, hn::Eq(hn::LoadU(tag, &estimates[index]), all(value)));
    if (lane >= 0) return static_cast<int>(index + lane);
  }
}

float least_for_target(std::span<const float> estimates) {
  Vector least = all(endless);
  for (std::size_t index = 0; index < estimates.size(); index += hn::Lanes(tag)) {
    least = hn::Min(least, hn::LoadU(tag, &estimates[index]));
  }
  return hn::GetLane(hn::MinOfLanes(tag, least));
}

const char* name_for_target() { return hwy::TargetName(HWY_TARGET); }

}  // namespace rondo::search::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rondo::search {

HWY_EXPORT(filter_for_target);
HWY_EXPORT(find_for_target);
HWY_EXPORT(least_for_target);
HWY_EXPORT(name_for_target);

float filter_insertions(const FloatTravel& float_travel, const Probe& probe, std::span<const Candidate> candidates,
                        float* estimates) {
  return HWY_DYNAMIC_DISPATCH(filter_for_target)(float_travel, probe, candidates, estimates);
}

int find_estimate(std::span<const float> estimates, float value) {
  return HWY_DYNAMIC_DISPATCH(find_for_target)(estimates, value);
}

float least_estimate(std::span<const float> estimates) { return HWY_DYNAMIC_DISPATCH(least_for_target)(estimates); }

std::string_view filter_target() { return HWY_DYNAMIC_DISPATCH(name_for_target)(); }

}  // namespace rondo::search
#endif
