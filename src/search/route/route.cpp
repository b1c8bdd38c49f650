#include "search/route/route.hpp"

#include <algorithm>
#include <limits>

namespace rondo::search {
namespace {

constexpr float endless = std::numeric_limits<float>::infinity();

}  // namespace

Stop::Stop(const Instance& instance, Visit visit, Day day) : visit(visit) {
  const Client& client = instance.client(visit.customer);
  const Task& task = client.tasks.on(day);
  place = client.place;
  position = instance.float_travel().position(place);
  setup = client.setup;
  demand = task.demand.data();
  service = task.windows[visit.window];
}

Route::Route(const Instance& instance, Day day, int group)
    : instance_(&instance), shift_(&instance.groups()[group].shifts.on(day)), day_(day), group_(group), stops_(2) {
  // The rate stays above zero, so that unused lanes come out as infinity.
  rates_ = {.per_distance = static_cast<float>(std::max(shift_->per_distance, 1e-12)),
            .per_minute = static_cast<float>(shift_->per_minute),
            .max_duration = static_cast<float>(shift_->max_duration)};
  stops_.front().place = shift_->start;
  stops_.back().place = shift_->end;
  for (Stop& depot : stops_) depot.position = instance.float_travel().position(depot.place);
  stops_.front().service = stops_.back().service = shift_->span();
  timing_.time = shift_->span();
  link(1);
  refresh();
}

int Route::position_of(int customer) const {
  int position = 0;
  while (stops_[position + 1].visit.customer != customer) ++position;
  return position;
}

RouteTiming Route::timing_with(const Stop& stop, int position, const Insertion& legs) const {
  const DurationSegment plain =
      merge(merge(heads_[position], legs.in.time, stop.service), legs.out.time, tails_[size() - position]);
  if (!shift_->driver_break && !shift_->no_waiting) [[likely]] {
    return {plain};
  }
  const double busy = busy_ - hop_into(position).time + legs.in.time + stop.service.duration + legs.out.time;
  return shift_->driver_break ? break_timing_with(stop, position, legs, plain, busy)
                              : RouteTiming{plain, forbidden_waiting(*shift_, plain, busy)};
}

Totals Route::totals_with(const Stop& stop, int position) const {
  const Hop& old = hop_into(position);
  const Insertion legs = insertion(stop, position);
  Totals totals{.distance = totals_.distance - old.distance + legs.in.distance + legs.out.distance,
                .duration = totals_.duration - old.time + legs.in.time + stop.service.duration + legs.out.time,
                .overload = overload_with(stop),
                .missing_roads = totals_.missing_roads - old.missing + legs.in.missing + legs.out.missing,
                .surcharge = totals_.surcharge + surcharge(stop)};
  if (instance_->has_windows()) {
    const RouteTiming timing = timing_with(stop, position, legs);
    totals.duration = timing.time.duration;
    totals.warp = timing.time.warp + timing.idle;
  }
  return totals;
}

Totals Route::totals_with(const Stop& first, const Stop& second, int position) const {
  const Stop& next = stops_[position + 1];
  const std::array legs{instance_->hop(place_at(position - 1), first.place, first.setup),
                        instance_->hop(first.place, second.place, second.setup),
                        instance_->hop(second.place, next.place, next.setup)};
  Totals totals = totals_;
  totals.surcharge += surcharge(first) + surcharge(second);
  totals.distance += legs[0].distance + legs[1].distance + legs[2].distance - next.hop.distance;
  totals.missing_roads += legs[0].missing + legs[1].missing + legs[2].missing - next.hop.missing;
  const DurationSegment both = merge(first.service, legs[1].time, second.service);
  totals.duration += legs[0].time + both.duration + legs[2].time - next.hop.time;
  if (!instance_->has_windows()) return totals;
  const DurationSegment whole =
      merge(merge(heads_[position], legs[0].time, both), legs[2].time, tails_[size() - position]);
  totals.duration = whole.duration;
  totals.warp = whole.warp;
  return totals;
}

/// An insertion can move the break to any gap, so this takes time in proportion to the route.
RouteTiming Route::break_timing_with(const Stop& stop, int position, const Insertion& legs,
                                     const DurationSegment& plain, double busy) const {
  const double in = legs.in.time;
  const double out = legs.out.time;
  BreakChoice choice(*shift_, plain, busy);
  if (choice.settled()) return choice.best();
  DurationSegment tail = merge(stop.service, out, tails_[size() - position]);
  for (int gap = position; gap >= 0; --gap) {
    const double drive = gap == position ? in : hop_into(gap).time;
    choice.try_gap(gap, heads_[gap], drive, tail);
    tail = merge(stops_[gap].service, drive, tail);
  }
  DurationSegment head = merge(heads_[position], in, stop.service);
  for (int gap = position; gap <= size(); ++gap) {
    const double drive = gap == position ? out : hop_into(gap).time;
    choice.try_gap(gap + 1, head, drive, tails_[size() - gap]);
    head = merge(head, drive, stops_[gap + 1].service);
  }
  return choice.best();
}

Totals Route::splice(int kept, const Route& other, int from) const {
  const Stop& next = other.stops_[from + 1];
  const Hop bridge = instance_->hop(stops_[kept].place, next.place, next.setup);
  Totals totals{.distance = bridge.distance, .missing_roads = bridge.missing};
  if (instance_->has_windows()) {
    const DurationSegment time = merge(heads_[kept], bridge.time, other.tails_[other.size() - from]);
    totals.duration = time.duration;
    totals.warp = time.warp;
  }
  return totals;
}

void Route::insert(const Stop& stop, int position) {
  fresh_heads_ = std::min(fresh_heads_, position + 1);
  fresh_tails_ = std::min(fresh_tails_, size() - position + 1);
  stops_.insert(stops_.begin() + position + 1, stop);
  link(position + 1);
  link(position + 2);
  stale_ = true;
}

void Route::erase(int position, int count) {
  stops_.erase(stops_.begin() + position + 1, stops_.begin() + position + 1 + count);
  fresh_heads_ = std::min(fresh_heads_, position + 1);
  fresh_tails_ = std::min(fresh_tails_, size() - position + 1);
  link(position + 1);
  stale_ = true;
}

void Route::reverse(int position, int count) {
  const std::span part = std::span(stops_).subspan(position + 1, count);
  std::ranges::reverse(part);
  // Each leg now leads into the stop at its other end, and each folded run starts with its other end.
  for (int index = count - 1; index > 0; --index) {
    part[index].hop = part[index - 1].hop;
    if (part[index - 1].visit.hold == Hold::sealed) std::swap(part[index].visit.hold, part[index - 1].visit.hold);
  }
  link(position + 1);
  link(position + count + 1);
  stale_ = true;
}

void Route::link(int index) {
  if (stops_[index].visit.hold == Hold::sealed) return;
  stops_[index].hop = instance_->hop(stops_[index - 1].place, stops_[index].place, stops_[index].setup);
}

void Route::refresh() {
  if (instance_->has_trips()) mend_transfers();
  Totals totals;
  for (const Stop& stop : stops_) {
    totals.distance += stop.hop.distance;
    totals.duration += stop.hop.time + stop.service.duration;
    totals.missing_roads += stop.hop.missing;
  }
  for (const Stop& stop : instance_->has_reference() ? stops() : std::span<const Stop>())
    totals.surcharge += surcharge(stop);
  if (instance_->has_trips()) refresh_trips(totals);
  for (int unit = 0; unit < instance_->load_units() && !instance_->has_trips(); ++unit) {
    double load = 0;
    for (const Stop& stop : stops()) load += stop.demand[unit] * stop.visit.span;
    load_[unit] = load;
    totals.overload += beyond(load, shift_->capacity[unit]) * instance_->load_scale(unit);
  }
  busy_ = filtered_duration_ = totals.duration;
  if (instance_->has_windows()) {
    refresh_timing();
    totals.duration = timing_.time.duration;
    totals.warp = timing_.time.warp + timing_.idle;
    if (instance_->is_zoned()) refresh_approaches(totals);
  }
  driven_ = !empty();
  totals_ = totals;
  work_ = empty() ? 0 : totals.duration;
  score_ = empty() ? Score{} : search::score(totals, *shift_);
  refresh_blocks();
  stale_ = false;
}

void Route::refresh_timing() {
  refresh_spans();
  const DurationSegment plain = merge(heads_[size()], stops_.back().hop.time, tails_.front());
  filtered_duration_ = plain.duration;
  timing_ = {plain, forbidden_waiting(*shift_, plain, busy_)};
  if (!shift_->driver_break) return;
  BreakChoice choice(*shift_, plain, busy_);
  for (int gap = 0; gap <= size() && !choice.settled(); ++gap)
    choice.try_gap(gap, heads_[gap], hop_into(gap).time, tails_[size() - gap]);
  timing_ = choice.best();
}

void Route::refresh_spans() {
  const int gaps = size() + 1;
  heads_.resize(gaps);
  tails_.resize(gaps);
  heads_.front() = tails_.front() = shift_->span();
  const int first_head = std::max(fresh_heads_, 1);
  DurationSegment head = heads_[first_head - 1];
  for (int i = first_head; i < gaps; ++i) heads_[i] = head = merge(head, stops_[i].hop.time, stops_[i].service);
  const int first_tail = std::max(fresh_tails_, 1);
  DurationSegment tail = tails_[first_tail - 1];
  for (int i = first_tail; i < gaps; ++i) {
    tails_[i] = tail = merge(stops_[gaps - i].service, stops_[gaps - i + 1].hop.time, tail);
  }
  fresh_heads_ = fresh_tails_ = gaps;
}

void Route::refresh_blocks() {
  const unsigned gaps = size() + 1;
  const Metric metric = instance_->float_travel().metric;
  const bool has_windows = instance_->has_windows();
  blocks_.resize((gaps + Block::lanes - 1) / Block::lanes);
  blocks_.back().distance.fill(-endless);
  for (unsigned gap = 0; gap < gaps; ++gap) {
    Block& block = blocks_[gap / Block::lanes];
    const unsigned lane = gap % Block::lanes;
    const Stop& from = stops_[gap];
    const Stop& to = stops_[gap + 1];
    block.distance[lane] = to.visit.hold == Hold::sealed ? -endless : static_cast<float>(to.hop.distance);
    if (metric == Metric::matrix) {
      block.from_place[lane] = std::max(from.place, 0);
      block.to_place[lane] = std::max(to.place, 0);
    }
    for (int axis = 0; axis < (metric == Metric::haversine ? 3 : 2); ++axis) {
      block.from[axis][lane] = from.position[axis];
      block.to[axis][lane] = to.position[axis];
    }
    if (!has_windows) {
      block.duration[lane] = static_cast<float>(totals_.duration - to.hop.time);
      continue;
    }
    const DurationSegment& head = heads_[gap];
    const DurationSegment& tail = tails_[gaps - 1 - gap];
    block.duration[lane] = static_cast<float>(head.duration + tail.duration);
    block.warp[lane] = static_cast<float>(head.warp + tail.warp);
    block.leave_early[lane] = static_cast<float>(head.earliest + head.elapsed());
    block.leave_late[lane] = static_cast<float>(head.latest + head.elapsed());
    block.arrive_early[lane] = static_cast<float>(tail.earliest);
    block.arrive_late[lane] = static_cast<float>(tail.latest);
  }
  if (shift_->start == nowhere) blocks_.front().wave_through(0);
  if (shift_->end == nowhere) blocks_.back().wave_through((gaps - 1) % Block::lanes);
}

}  // namespace rondo::search
