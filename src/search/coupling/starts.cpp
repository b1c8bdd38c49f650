#include "search/coupling/starts.hpp"

#include <algorithm>

namespace rondo::search {

Starts::Starts(const Instance& instance) : instance_(&instance), diaries_(instance.customers()) {
  for (const int customer : instance.servable()) {
    diaries_[customer].spread = instance.client(customer).spread;
    diaries_[customer].band = instance.client(customer).band;
    for (const Minutes time : instance.problem().customers()[customer].earlier_starts)
      insert(customer, {-1, time.value()});
  }
}

double Starts::free_time(int customer, Start start, int direction) const {
  const auto [first, last] = band_on(customer, start.day);
  double time = start.time;
  if (const double edge = direction > 0 ? first : last; beyond(direction * edge, direction * time) > 0) time = edge;
  const double gap = spread(customer);
  if (gap == 0) return time;
  const std::span all = of(customer);
  auto index = std::ssize(all) - std::ssize(from(customer, time - direction * gap)) - (direction > 0 ? 0 : 1);
  for (; index >= 0 && index < std::ssize(all) && direction * (all[index].time - time) < gap; index += direction) {
    if (all[index].day != start.day && beyond(gap, std::abs(time - all[index].time)) > 0)
      time = all[index].time + direction * gap;
  }
  return time;
}

int Starts::culprit() const {
  return *std::ranges::find_if(instance_->servable(), [&](int customer) {
    return std::ranges::any_of(of(customer),
                               [&](Start start) { return start.route != no_route && clash_at(customer, start) > 0; });
  });
}

void Starts::count(int customer, Start start, int sign) {
  for_each_clash(customer, start, [&](const Start& /*other*/, double minutes) {
    tally_.pairs += sign;
    tally_.minutes += sign * minutes;
  });
  // Rounding errors must not outlive the clashes.
  if (tally_.pairs == 0) tally_.minutes = 0;
}

void Starts::insert(int customer, Start start) {
  std::vector<Start>& starts = diaries_[customer].starts;
  starts.insert(std::ranges::upper_bound(starts, start.time, {}, &Start::time), start);
  ++version_;
}

void Starts::erase(int customer, const Start* start) {
  std::vector<Start>& starts = diaries_[customer].starts;
  starts.erase(starts.begin() + (start - starts.data()));
  ++version_;
}

void Starts::add(int customer, Start start) {
  if (!instance_->client(customer).is_spaced()) return;
  count(customer, start, 1);
  insert(customer, start);
  journal_.push_back({customer, start, true});
}

void Starts::remove(int customer, Day day) {
  const Start* const start = on(customer, day);
  if (start == nullptr) return;
  count(customer, *start, -1);
  journal_.push_back({customer, *start, false});
  erase(customer, start);
}

void Starts::commit() {
  journal_.clear();
  committed_ = tally_;
}

void Starts::rollback() {
  for (; !journal_.empty(); journal_.pop_back()) {
    const auto [customer, start, added] = journal_.back();
    if (added) {
      erase(customer, on(customer, start.day));
    } else {
      insert(customer, start);
    }
  }
  tally_ = committed_;
}

}  // namespace rondo::search
