#include "planner/tidy/territories.hpp"

#include <algorithm>
#include <cmath>

#include "planner/tidy/untidiness.hpp"

namespace rondo {
namespace {

constexpr int centre_moves = 6;
constexpr int price_changes = 120;
/// A customer chooses among so many of the nearest centres.
constexpr std::size_t near_centres = 8;
/// The middle of an area is sought among so many of its customers.
constexpr std::size_t sample_size = 60;

class Territories {
 public:
  Territories(const Problem& problem, std::span<const PlannedRoute> routes)
      : problem_(problem),
        owners_(problem.customers().size(), -1),
        work_(owners_.size()),
        areas_(problem.vehicles().size()) {
    for (const PlannedRoute& route : routes) count_work(route);
    const std::vector<std::vector<Encounter>> calls = calls_of(problem, routes);
    for (std::size_t customer = 0; customer < calls.size(); ++customer) {
      if (!calls[customer].empty()) owners_[customer] = main_driver(calls[customer]);
    }
  }

  std::vector<int> draw() {
    for (int move = 0; move < centre_moves; ++move) {
      move_centres();
      const std::vector<std::vector<Offer>> offers = list_offers();
      for (int change = 0; change < price_changes; ++change) assign(offers, 0.5 * (1 - 1.0 * change / price_changes));
    }
    return owners_;
  }

 private:
  struct Area {
    /// These are in minutes.
    double share = 0;
    double work = 0;
    std::optional<int> centre;
    /// The mean squared distance from the centre is the scale of the price.
    double spread = 0;
    double price = 0;
  };
  struct Offer {
    double square = 0;
    int vehicle = 0;
  };

  /// Each visit has its service, and an equal part of the rest of the route.
  void count_work(const PlannedRoute& route) {
    std::vector<int> customers;
    const double duration = (route.back.value_or(route.departure) - route.departure).value() + 1e-6;
    double rest = duration;
    for (const PlannedStop& stop : route.stops) {
      if (stop.kind != StopKind::customer) continue;
      const double service = (stop.departure.value_or(stop.start) - stop.start).value();
      work_[customers.emplace_back(problem_.find_customer(stop.id).value())] += service;
      rest -= service;
    }
    for (const int customer : customers) work_[customer] += rest / static_cast<double>(customers.size());
    if (!customers.empty()) areas_[problem_.find_vehicle(route.vehicle).value()].share += duration;
  }

  double square(int from, int to) const {
    const double distance =
        problem_.travel().leg(problem_.customer_place(from), problem_.customer_place(to)).distance.value();
    return std::pow(std::min(distance, limits::number), 2);
  }

  void move_centres() {
    std::vector<std::vector<int>> members(areas_.size());
    for (int customer = 0; customer < std::ssize(owners_); ++customer) {
      if (owners_[customer] >= 0) members[owners_[customer]].push_back(customer);
    }
    for (std::size_t vehicle = 0; vehicle < areas_.size(); ++vehicle) {
      const std::vector<int>& own = members[vehicle];
      const std::size_t stride = 1 + own.size() / sample_size;
      double least = infinity;
      for (std::size_t index = 0; index < own.size(); index += stride) {
        double sum = 0;
        for (const int other : own) sum += square(own[index], other);
        if (sum >= least) continue;
        least = sum;
        areas_[vehicle].centre = own[index];
        areas_[vehicle].spread = sum / static_cast<double>(own.size());
      }
    }
  }

  std::vector<std::vector<Offer>> list_offers() const {
    std::vector<std::vector<Offer>> offers(owners_.size());
    std::vector<Offer> all;
    for (int customer = 0; customer < std::ssize(owners_); ++customer) {
      all.clear();
      for (int vehicle = 0; vehicle < std::ssize(areas_) && owners_[customer] >= 0; ++vehicle) {
        const std::optional<int> centre = areas_[vehicle].centre;
        if (centre && problem_.may_serve(vehicle, problem_.customers()[customer]))
          all.push_back({square(*centre, customer), vehicle});
      }
      offers[customer].resize(std::min(all.size(), near_centres));
      std::ranges::partial_sort_copy(all, offers[customer], {}, &Offer::square, &Offer::square);
    }
    return offers;
  }

  void assign(const std::vector<std::vector<Offer>>& offers, double rate) {
    for (Area& area : areas_) area.work = 0;
    const auto total = [&](const Offer& offer) { return offer.square + areas_[offer.vehicle].price; };
    for (std::size_t customer = 0; customer < offers.size(); ++customer) {
      if (!offers[customer].empty()) owners_[customer] = std::ranges::min(offers[customer], {}, total).vehicle;
      if (owners_[customer] >= 0) areas_[owners_[customer]].work += work_[customer];
    }
    for (Area& area : areas_) {
      if (area.share > 0) area.price += rate * area.spread * std::min(1.0, area.work / area.share - 1);
    }
  }

  const Problem& problem_;
  std::vector<int> owners_;
  std::vector<double> work_;
  std::vector<Area> areas_;
};

}  // namespace

std::vector<int> draw_territories(const Problem& problem, std::span<const PlannedRoute> routes) {
  return Territories(problem, routes).draw();
}

}  // namespace rondo
