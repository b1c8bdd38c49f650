#include "search/coupling/tours.hpp"

#include <algorithm>

namespace rondo::search {

Tours::Tours(const Instance& instance)
    : instance_(instance),
      excess_per_load_(instance.hard_weights()[Rules::index<Capacity>] / instance.hard_weights().back()),
      stages_(instance.groups().size() * instance.days()),
      excesses_(stages_.size()) {}

/// What a vehicle has on board after settled days is never too much, so a tour with an excess has a customer.
int Tours::culprit() const {
  const auto first = std::ranges::find_if(excesses_, [](double excess) { return excess > 0; });
  for (auto stage = stages_.begin() + (first - excesses_.begin());; ++stage) {
    const auto stop = std::ranges::find_if(stage->stops, [](const Stop& own) { return !own.visit.is_transfer(); });
    if (stop != stage->stops.end()) return stop->visit.customer;
  }
}

/// Adds the days to which nights join these.
Tours::Tour Tours::extend(Tour tour) const {
  while (tour.first > 0 && stages_[index_of(tour.group, tour.first - 1)].stays_out) --tour.first;
  while (stages_[index_of(tour.group, tour.last)].stays_out) ++tour.last;
  return tour;
}

double Tours::excess_of(Tour tour, const Quote* quote) const {
  const Group& group = instance_.groups()[tour.group];
  const bool starts_away = group.handover != nullptr && group.handover->day == tour.first;
  if (tour.first == tour.last && !starts_away) return 0;
  const auto& capacity = group.shifts.usual().rules.get<Capacity>();
  double overload = 0;
  for (int unit = 0; unit < instance_.load_units(); ++unit) {
    Cargo cargo;
    if (starts_away) {
      const Lodging& away = group.handover->away.value();
      cargo = {std::min(away.peak[instance_.load_unit(unit)], capacity.most(unit)),
               std::min(away.collected[instance_.load_unit(unit)], capacity.most(unit))};
    }
    const auto carry = [&](std::span<const Stop> stops) {
      for (const Stop& stop : stops) {
        if (stop.visit.is_transfer()) overload += capacity.overload(unit, std::exchange(cargo, {}).peak);
        capacity.add(stop, unit, cargo);
      }
    };
    for (Day day = tour.first; day <= tour.last; ++day) {
      const std::span stops = stages_[index_of(tour.group, day)].stops;
      if (quote == nullptr || day != quote->route.day()) {
        carry(stops);
      } else if (quote->edited != nullptr) {
        carry(quote->edited->stops());
      } else {
        carry(stops.first(quote->position));
        carry({&quote->stop, 1});
        carry(stops.subspan(quote->position));
      }
    }
    overload += capacity.overload(unit, cargo.peak);
  }
  return overload * excess_per_load_;
}

double Tours::price_with(const Quote& quote, double weight) const {
  const Day day = quote.route.day();
  const Tour tour =
      extend({quote.route.group(), day - (quote.night_before ? 1 : 0), day + (quote.night_after ? 1 : 0)});
  double change = excess_of(tour, &quote);
  for (Day own = tour.first; own <= tour.last; ++own) change -= excesses_[index_of(tour.group, own)];
  return weight * change;
}

/// Without pickups, the load of a tour is the same wherever the stop goes.
double Tours::least_price(const Route& route, const Stop& stop, double weight) const {
  if ((!route.starts_away() && !route.stays_out()) || route.capacity().collects()) return 0;
  return price_with({no_route, route, stop, 0, route.totals()}, weight);
}

void Tours::enter(RouteId /*id*/, const Route& route, const StoredRoute* /*stored*/) {
  if (!instance_.groups()[route.group()].night_shifts) return;
  if (backed_up_ == old_stages_.size()) old_stages_.emplace_back();
  auto& [index, old] = old_stages_[backed_up_++];
  index = index_of(route.group(), route.day());
  std::swap(old, stages_[index]);
  stages_[index].stops.assign(route.stops().begin(), route.stops().end());
  stages_[index].stays_out = route.stays_out();
  weigh(extend({route.group(), route.day(), route.day()}));
  if (old.stays_out && !route.stays_out()) weigh(extend({route.group(), route.day() + 1, route.day() + 1}));
}

void Tours::weigh(Tour tour) {
  for (Day day = tour.first; day <= tour.last; ++day) {
    const std::size_t index = index_of(tour.group, day);
    const double now = day == tour.first ? excess_of(tour, nullptr) : 0;
    const double before = std::exchange(excesses_[index], now);
    if (now == before) continue;
    old_excesses_.emplace_back(index, before);
    tally_.violations += (now > 0 ? 1 : 0) - (before > 0 ? 1 : 0);
    tally_.excess = tally_.violations == 0 ? 0 : tally_.excess + (now - before);
  }
}

void Tours::commit() {
  backed_up_ = 0;
  old_excesses_.clear();
  committed_ = tally_;
}

void Tours::rollback() {
  for (; backed_up_ > 0; --backed_up_)
    std::swap(stages_[old_stages_[backed_up_ - 1].index], old_stages_[backed_up_ - 1].stage);
  for (; !old_excesses_.empty(); old_excesses_.pop_back())
    excesses_[old_excesses_.back().first] = old_excesses_.back().second;
  tally_ = committed_;
}

}  // namespace rondo::search
