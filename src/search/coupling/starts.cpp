#include "search/coupling/starts.hpp"

#include <algorithm>

namespace rondo::search {

Starts::Starts(const Instance& instance) : instance_(&instance), starts_(instance.customers()) {
  for (const int customer : instance.servable()) {
    for (const Minutes time : instance.problem().customers()[customer].earlier_starts)
      starts_[customer].push_back({-1, time.value()});
  }
}

double Starts::clash_at(int customer, Start start) const {
  double minutes = 0;
  for (const Start other : starts_[customer]) {
    if (other.day != start.day) minutes += clash(instance_->client(customer), start.time, other.time);
  }
  return minutes;
}

int Starts::culprit() const {
  return *std::ranges::find_if(instance_->servable(), [&](int customer) {
    return std::ranges::any_of(starts_[customer],
                               [&](Start start) { return start.route != no_route && clash_at(customer, start) > 0; });
  });
}

void Starts::count(int customer, Start start, int sign) {
  for (const Start other : starts_[customer]) {
    const double minutes = clash(instance_->client(customer), start.time, other.time);
    tally_.pairs += minutes > 0 ? sign : 0;
    tally_.minutes += sign * minutes;
  }
  // Rounding errors must not outlive the clashes.
  if (tally_.pairs == 0) tally_.minutes = 0;
}

void Starts::erase(int customer, Day day) {
  std::vector<Start>& starts = starts_[customer];
  *std::ranges::find(starts, day, &Start::day) = starts.back();
  starts.pop_back();
}

void Starts::add(int customer, Start start) {
  if (!instance_->client(customer).is_spaced()) return;
  count(customer, start, 1);
  starts_[customer].push_back(start);
  journal_.push_back({customer, start, true});
}

void Starts::remove(int customer, Day day) {
  const auto found = std::ranges::find(starts_[customer], day, &Start::day);
  if (found == starts_[customer].end()) return;
  const Start start = *found;
  erase(customer, day);
  count(customer, start, -1);
  journal_.push_back({customer, start, false});
}

void Starts::commit() {
  journal_.clear();
  committed_ = tally_;
}

void Starts::rollback() {
  for (; !journal_.empty(); journal_.pop_back()) {
    const auto [customer, start, added] = journal_.back();
    if (added) {
      erase(customer, start.day);
    } else {
      starts_[customer].push_back(start);
    }
  }
  tally_ = committed_;
}

}  // namespace rondo::search
