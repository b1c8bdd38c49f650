#include "search/coupling/timetabler.hpp"

#include <algorithm>

namespace rondo::search {

void Timetabler::look_at(const Route& route, const Stop* added, int position) {
  shift_ = &route.shift();
  day_ = route.day();
  Call extra;
  double onward = 0;
  usual_ = route.timing();
  if (added != nullptr) {
    const Insertion insertion = route.insertion(*added, position);
    usual_ = route.timing_with(*added, insertion);
    extra = {insertion.in.time, added->service, added->visit.customer};
    onward = insertion.out.time;
  }
  calls_.clear();
  for (const Stop& stop : route.stops()) calls_.push_back({stop.hop.time, stop.service, stop.visit.customer});
  calls_.push_back({route.hop_into(route.size()).time, shift_->span()});
  if (added != nullptr) {
    calls_[position].drive = onward;
    calls_.insert(calls_.begin() + position, extra);
  }
  if (shift_->driver_break) plain_calls_ = calls_;
  place_break(usual_.way, usual_.break_gap);
  whole_ = usual_.time;
}

/// The calls have no break yet.
void Timetabler::place_break(BreakWay way, int gap) {
  first_departure_ =
      way == BreakWay::leaving_after ? shift_->driver_break->opens + BreakTimes::margin : shift_->earliest;
  break_gap_.reset();
  if (way == BreakWay::back_before) calls_.back().service.latest = shift_->driver_break->closes;
  if (way != BreakWay::taking) return;
  break_gap_ = gap;
  const BreakTimes& times = *shift_->driver_break;
  const double drive = std::exchange(calls_[gap].drive, 0);
  calls_.insert(calls_.begin() + gap,
                {{0, {.latest = times.closes}}, {drive, {.duration = times.duration, .earliest = times.opens}}});
}

/// Makes the attempt with each other way to treat the break that keeps the route's own rules, until it says yes.
template <class Try>
bool Timetabler::try_other_breaks(Try attempt) {
  if (!shift_->driver_break || instance_->is_zoned()) return false;
  const auto succeeds = [&](BreakWay way, int gap) {
    if (way == usual_.way && gap == usual_.break_gap) return false;
    calls_ = plain_calls_;
    place_break(way, gap);
    whole_ = {.earliest = first_departure_, .latest = std::max(first_departure_, shift_->latest)};
    double busy = 0;
    for (const Call& call : calls_) {
      whole_ = merge(whole_, call.drive, call.service);
      busy += call.drive + call.service.duration;
    }
    return time_excess(*shift_, whole_.duration, whole_.warp + forbidden_waiting(*shift_, whole_, busy)) == 0 &&
           attempt();
  };
  for (int gap = 0; gap < std::ssize(plain_calls_); ++gap) {
    if (succeeds(BreakWay::taking, gap)) return true;
  }
  return succeeds(BreakWay::back_before, 0) || succeeds(BreakWay::leaving_after, 0);
}

void Timetabler::fit(const Starts& starts, Random& random) {
  shift_whole(starts, random);
  for (const double departure : {first_departure_, whole_.latest}) {
    if (best_.clash > 0 && delay_stops(starts, departure, other_) && other_.clash < best_.clash)
      std::swap(best_, other_);
  }
}

const Timetable& Timetabler::best(const Starts& starts, Random& random, bool moves_break) {
  fit(starts, random);
  if (best_.clash == 0 || !moves_break) return best_;
  std::swap(kept_, best_);
  try_other_breaks([&] {
    fit(starts, random);
    if (best_.clash < kept_.clash) std::swap(kept_, best_);
    return kept_.clash == 0;
  });
  return kept_;
}

/// Each call starts at its first free time. Where that is too late for its window or its band, the clock is put back,
/// and those minutes are summed. With bands alone, no timetable clashes less than that.
double Timetabler::lateness(const Starts& starts, std::span<const Call> calls, double departure) const {
  double late = 0;
  double clock = departure;
  for (const Call& call : calls) {
    const double start = free_time(starts, call.customer, std::max(clock + call.drive, call.service.earliest), 1);
    const double last = call.customer < 0 ? call.service.latest
                                          : std::min(call.service.latest, starts.band_on(call.customer, day_).second);
    late += beyond(start, last);
    clock = std::min(start, last) + call.service.duration;
  }
  return late;
}

const Timetable* Timetabler::cheapest(const Starts& starts, Random& random, bool moves_break, double most_clash) {
  const double late = lateness(starts, calls_, first_departure_);
  if (late > 0) {
    const double least = moves_break && shift_->driver_break ? lateness(starts, plain_calls_, shift_->earliest) : late;
    return beyond(least, whole_.warp) > most_clash ? nullptr : &best(starts, random, moves_break);
  }
  if (may_wait() && shift_->max_duration == infinity && shift_->per_minute == 0 && shift_->overtime.per_minute == 0)
    return &flawless_;
  leave_first();
  const auto is_free = [&](const Call& call) {
    return call.customer < 0 || starts.clash_at(call.customer, {day_, call.start}) == 0;
  };
  if (!std::ranges::all_of(calls_, is_free)) return &best(starts, random, moves_break);
  write(nullptr, whole_.earliest, whole_.duration, best_);
  return &best_;
}

const Timetable& Timetabler::yielding(const Starts& starts, Random& random) {
  return best(starts, random, false).clash > 0 && delay_stops(starts, first_departure_, other_) ? other_ : best_;
}

/// With bands alone the clash is convex. It is then least between the first departure at which no visit is too early
/// and the last at which none is too late. If those leave a choice, the middle brings the visits closest to their
/// others, which leaves the most room for later changes. The calls' starts are those of the earliest departure.
Timetabler::Departures Timetabler::promising_departures(const Starts& starts) const {
  double none_early = -infinity;
  double none_late = infinity;
  for (const Call& call : calls_) {
    if (call.customer < 0) continue;
    if (starts.spread(call.customer) > 0) return {whole_.earliest, whole_.latest};
    const auto [first, last] = starts.band_on(call.customer, day_);
    none_early = std::max(none_early, first - call.start + whole_.earliest);
    none_late = std::min(none_late, last - call.start + whole_.earliest);
  }
  if (none_early < none_late && none_late < infinity) none_early = none_late = (none_early + none_late) / 2;
  return {std::clamp(std::min(none_early, none_late), whole_.earliest, whole_.latest),
          std::clamp(std::max(none_early, none_late), whole_.earliest, whole_.latest)};
}

/// Returns the slope at the first of these departures. The calls' starts are those of the earliest of all.
double Timetabler::find_kinks(const Starts& starts, Departures range) {
  kinks_.clear();
  int slope = 0;
  const auto kink = [&](double departure, int change) {
    // A kink before the range only changes the slope at its start.
    if (departure <= range.first) {
      slope += change;
    } else if (departure < range.last) {
      kinks_.push_back({departure, change});
    }
  };
  for (const Call& call : calls_) {
    if (call.customer < 0) continue;
    const double lead = call.start - whole_.earliest;
    const double band = starts.band(call.customer);
    const std::span all = starts.of(call.customer);
    for (auto other = all.rbegin(); other != all.rend() && other->time - band - lead > range.first; ++other) {
      if (other->day == day_) continue;
      --slope;
      kink(other->time - band - lead, 1);
    }
    for (auto other = all.begin(); other != all.end() && other->time + band - lead < range.last; ++other) {
      if (other->day != day_) kink(other->time + band - lead, 1);
    }
    const double spread = starts.spread(call.customer);
    if (spread == 0) continue;
    for (const Start& other : starts.from(call.customer, range.first + lead - spread)) {
      if (other.time - spread - lead >= range.last) break;
      if (other.day == day_) continue;
      kink(other.time - spread - lead, 1);
      kink(other.time - lead, -2);
      kink(other.time + spread - lead, 1);
    }
  }
  std::ranges::sort(kinks_, {}, &Kink::departure);
  if (range.last < infinity) kinks_.push_back({range.last, 0});
  return slope;
}

void Timetabler::leave_first() {
  double clock = whole_.earliest;
  for (Call& call : calls_) {
    call.start =
        std::clamp(clock + call.drive, call.service.earliest, std::max(call.service.earliest, call.service.latest));
    clock = call.start + call.service.duration;
  }
}

void Timetabler::shift_whole(const Starts& starts, Random& random) {
  leave_first();
  double departure = whole_.earliest;
  if (whole_.latest > whole_.earliest) {
    const Departures range = promising_departures(starts);
    double slope = find_kinks(starts, range);
    double at = departure = range.first;
    double value = 0;
    double least = 0;
    int equals = 1;
    for (const Kink& kink : kinks_) {
      value += slope * (kink.departure - at);
      at = kink.departure;
      slope += kink.slope;
      if (value > least + tolerance / 100) continue;
      equals = value < least - tolerance / 100 ? 1 : equals + 1;
      // In a day without an end, a random choice would drift ever later.
      if (equals == 1 || (whole_.latest < infinity && random.below(equals) == 0)) departure = at;
      least = std::min(least, value);
    }
    for (Call& call : calls_) call.start += departure - whole_.earliest;
  }
  write(&starts, departure, whole_.duration, best_);
}

double Timetabler::free_time(const Starts& starts, int customer, double time, int direction) const {
  return customer < 0 ? time : starts.free_time(customer, {day_, time}, direction);
}

/// Each stop starts at its first free time. Then, from the back, each is put off as far as the next allows, which saves
/// waiting.
bool Timetabler::delay_stops(const Starts& starts, double departure, Timetable& timetable) {
  if (!may_wait() || whole_.warp > tolerance || departure == infinity) return false;
  const auto last_start = [](const Call& call, const Call& next) {
    return std::min(call.service.latest, next.start - next.drive - call.service.duration);
  };
  calls_.back().start = calls_.back().service.latest;
  for (std::size_t index = calls_.size() - 1; index-- > 0;)
    calls_[index].start = last_start(calls_[index], calls_[index + 1]);
  double clock = departure;
  for (Call& call : calls_) {
    const double ready = std::max(clock + call.drive, call.service.earliest);
    const double wanted = free_time(starts, call.customer, ready, 1);
    // One that cannot wait long enough still comes closer to its band.
    const bool has_band = call.customer >= 0 && starts.band(call.customer) < infinity;
    call.start = wanted <= call.start + tolerance / 100 ? wanted : has_band ? std::max(ready, call.start) : ready;
    clock = call.start + call.service.duration;
  }
  for (std::size_t index = calls_.size() - 1; index-- > 0;) {
    Call& call = calls_[index];
    call.start = std::max(call.start, free_time(starts, call.customer, last_start(call, calls_[index + 1]), -1));
  }
  departure = calls_.front().start - calls_.front().drive;
  write(&starts, departure, clock - departure, timetable);
  return beyond(clock - departure, shift_->max_duration) == 0;
}

const Timetable* Timetabler::given(std::span<const double> times) {
  return keeps(times) || try_other_breaks([&] { return keeps(times); }) ? &best_ : nullptr;
}

bool Timetabler::keeps(std::span<const double> times) {
  // Without dawdling, the departure is all there is to choose.
  if (instance_->is_zoned() &&
      (times.front() < whole_.earliest - tolerance || times.front() > whole_.latest + tolerance))
    return false;
  if (std::ssize(times) != 1 + std::ranges::count_if(calls_, [](const Call& call) { return call.customer >= 0; }))
    return false;
  double clock = times.front();
  double violation = beyond(first_departure_, clock);
  auto time = times.begin();
  for (Call& call : calls_) {
    const double arrival = clock + call.drive;
    const double ready = std::max(arrival, call.service.earliest);
    call.start = call.customer < 0 ? ready : *++time;
    if (instance_->is_zoned()) violation += beyond(call.start, ready);
    violation += beyond(ready, call.start) + beyond(call.start, call.service.latest) +
                 (shift_->no_waiting ? beyond(call.start, arrival) : 0);
    clock = call.start + call.service.duration;
  }
  write(nullptr, times.front(), clock - times.front(), best_);
  return violation + beyond(clock - times.front(), shift_->max_duration) == 0;
}

void Timetabler::write(const Starts* starts, double departure, double duration, Timetable& timetable) const {
  timetable.times.assign(1, departure);
  timetable.delay = duration - usual_.time.duration;
  timetable.delay_cost = shift_->time_cost(duration) - shift_->time_cost(usual_.time.duration);
  timetable.break_gap = break_gap_;
  timetable.clash = 0;
  for (const Call& call : calls_) {
    if (call.customer < 0) continue;
    timetable.times.push_back(call.start);
    if (starts != nullptr) timetable.clash += starts->clash_at(call.customer, {day_, call.start});
  }
}

}  // namespace rondo::search
