#include "bounds/neighbour_bound.hpp"

#include <algorithm>

#include "bounds/network/needs.hpp"
#include "bounds/support.hpp"

namespace rondo::bounds {
namespace {

/// The cheapest rates of any vehicle, and the places that a stop can be next to.
class Surroundings {
 public:
  explicit Surroundings(const Problem& problem) : problem_(problem), visitors_(problem.travel().places()) {
    for (const VehicleEntry& entry : problem.fleet()) {
      per_distance_ = std::min(per_distance_, entry.rates.per_distance);
      per_driving_ = std::min(per_driving_, entry.rates.per_minute / entry.speed_factor);
      per_serving_ = std::min(per_serving_, entry.rates.per_minute * entry.service_factor);
      has_open_start_ = has_open_start_ || !entry.start;
      has_open_end_ = has_open_end_ || !entry.end;
    }
    const auto count = [&](Place place) {
      if (place != nowhere) ++visitors_[place];
    };
    for (int depot = 0; depot < std::ssize(problem.depots()); ++depot) count(problem.depot_place(depot));
    for (const StopKind kind : {StopKind::customer, StopKind::reload, StopKind::supply, StopKind::wait}) {
      for (int index = 0; index < problem.sites(kind); ++index) count(problem.place(kind, index));
    }
  }

  double least_visit_cost(int index) const {
    const Place place = problem_.customer_place(index);
    double in = has_open_start_ ? 0 : infinity;
    double out = has_open_end_ ? 0 : infinity;
    for (Place other = 0; other < std::ssize(visitors_); ++other) {
      if (visitors_[other] == (other == place ? 1 : 0)) continue;
      in = std::min(in, cost(problem_.travel().leg(other, place)));
      out = std::min(out, cost(problem_.travel().leg(place, other)));
    }
    Minutes service = Minutes::unlimited();
    for (const auto& terms : problem_.customers()[index].terms.variants())
      service = std::min(service, terms.value.service);
    return (in + out) / 2 + per_serving_ * service.value();
  }

 private:
  double cost(Leg leg) const {
    return leg.exists() ? per_distance_ * leg.distance.value() + per_driving_ * leg.time.value() : infinity;
  }

  const Problem& problem_;
  std::vector<int> visitors_;
  double per_distance_ = infinity;
  double per_driving_ = infinity;
  double per_serving_ = infinity;
  bool has_open_start_ = false;
  bool has_open_end_ = false;
};

}  // namespace

Proof bound_by_neighbours(const Problem& problem, std::span<const Access> access, const ProofOptions& options,
                          FeatureSet unlisted) {
  if (std::vector<std::string> names = names_beyond(problem, (modelled | relaxed) - unlisted); !names.empty())
    return {Cost(0), true, "no cost being negative", std::move(names), {}, {}};
  const Surroundings surroundings(problem);
  const std::vector<Need> needs = needs_of(problem, access, options);
  double bound = 0;
  int least_routes = 0;
  int index = 0;
  for (; index < std::ssize(access) && !options.deadline.passed(); ++index) {
    if (needs[index].visits == 0) continue;
    const Customer& customer = problem.customers()[index];
    // A vehicle that stays the night can visit the customer again without driving.
    bound += std::min(needs[index].tours() * surroundings.least_visit_cost(index),
                      customer.penalty.value_or(Cost::unlimited()).value());
    if (!customer.penalty) least_routes = std::max(least_routes, needs[index].visits);
  }
  const auto cheapest = [&](Cost Rates::*rate) {
    return (std::ranges::min(problem.fleet(), {}, [&](const VehicleEntry& entry) { return entry.rates.*rate; }).rates.*
            rate)
        .value();
  };
  Proof proof;
  proof.lower_bound = Cost(bound + least_routes * cheapest(&Rates::per_day) +
                           std::min(least_routes, 1) * cheapest(&Rates::per_horizon));
  proof.finished = index == std::ssize(access);
  proof.method = "nearest neighbours";
  proof.relaxed = {"all but the number of visits"};
  return proof;
}

}  // namespace rondo::bounds
