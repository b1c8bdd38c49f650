#include "tempering/instance.hpp"

#include "routing/patterns.hpp"

namespace rondo::tempering {
namespace {

/// In Cordeau's problems, two customers are about so far apart, and a vehicle holds about so much.
constexpr double thesis_leg = 50;
constexpr double thesis_capacity = 200;

double or_one(double amount) { return amount > 0 ? amount : 1; }

}  // namespace

Instance::Instance(const Problem& problem, std::span<const Access> access) : problem_(problem) {
  for (int index = 0; index < std::ssize(access); ++index) {
    if (!access[index].possible()) continue;
    const Customer& customer = problem.customers()[index];
    clients_.push_back({&customer, problem.customer_place(index), customer.point.value(),
                        all_patterns(customer, access[index].days, problem.horizon())});
  }
  for (const Client& client : clients_)
    home_ = {home_.x + client.point.x / customers(), home_.y + client.point.y / customers()};
  if (entry().start) home_ = problem.depots()[*entry().start].point.value_or(home_);
  measure_legs();
  list_timings();
}

void Instance::measure_legs() {
  const Travel& travel = problem_.travel();
  Leg total;
  int roads = 0;
  for (int from = 0; from <= depot(); ++from) {
    const Place here = from == depot() ? problem_.depot_place(entry().start) : client(from).place;
    for (int to = 0; to <= depot(); ++to) {
      const Place there = to == depot() ? problem_.depot_place(entry().end) : client(to).place;
      Leg& leg = legs_.emplace_back(from == to ? Leg() : travel.leg(here, there));
      if (from == to || !leg.exists()) continue;
      if (to != depot() && travel.moves(here, there)) leg.time += client(to).source->setup;
      total = total + leg;
      ++roads;
    }
  }
  distance_unit_ = or_one(total.distance.value() / or_one(roads) / thesis_leg);
  time_unit_ = or_one(total.time.value() / or_one(roads) / thesis_leg);
  cost_unit_ = or_one(entry().rates.per_distance * distance_unit_);
}

double Instance::load_unit(std::size_t unit) const { return or_one(entry().capacity[unit] / thesis_capacity); }

void Instance::list_timings() {
  for (Day day = 0; day < days(); ++day) {
    for (int customer = 0; customer < customers(); ++customer) {
      const Terms& own = terms(customer, day);
      const Window window = own.windows.empty() ? Window() : own.windows.front();
      timings_.push_back({own.service.value(), 0, window.from.value(), window.to.value()});
    }
    timings_.push_back({0, 0, entry().shift.on(day).from.value(), entry().shift.on(day).to.value()});
  }
}

}  // namespace rondo::tempering
