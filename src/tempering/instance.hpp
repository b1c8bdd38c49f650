// The problem as the tempering method sees it: vehicles that are all alike, and a list of patterns for each customer.
#pragma once

#include <span>
#include <vector>

#include "reach/reach.hpp"
#include "routing/duration_segment.hpp"

namespace rondo::tempering {

struct Client {
  const Customer* source = nullptr;
  Place place = nowhere;
  Point point;
  std::vector<Pattern> patterns;
};

/// Customers are those that are not impossible, numbered anew. The number after the last stands for the depots.
class Instance {
 public:
  /// The problem has passed `check_fit`, and some customer is possible.
  Instance(const Problem& problem, std::span<const Access> access);

  const Problem& problem() const { return problem_; }
  const VehicleEntry& entry() const { return problem_.fleet().front(); }
  int days() const { return problem_.horizon().days; }
  int customers() const { return static_cast<int>(clients_.size()); }
  int depot() const { return customers(); }
  int vehicles() const { return std::min(customers(), static_cast<int>(problem_.vehicles().size())); }
  const Client& client(int customer) const { return clients_[customer]; }
  const Terms& terms(int customer, Day day) const { return clients_[customer].source->terms.on(day); }
  /// This is the depot's point or, without one, the middle of the customers.
  Point home() const { return home_; }

  /// Its time includes the setup at its end.
  const Leg& leg(int from, int to) const { return legs_[from * (customers() + 1) + to]; }
  /// For the depot, this is the shift.
  const DurationSegment& timing(int site, Day day) const { return timings_[day * (customers() + 1) + site]; }

  /// The thesis's constants suit Cordeau's problems. These are this problem's amounts for one of their units.
  double cost_unit() const { return cost_unit_; }
  double time_unit() const { return time_unit_; }
  double distance_unit() const { return distance_unit_; }
  double load_unit(std::size_t unit) const;

 private:
  void measure_legs();
  void list_timings();

  const Problem& problem_;
  std::vector<Client> clients_;
  std::vector<Leg> legs_;
  std::vector<DurationSegment> timings_;
  Point home_;
  double cost_unit_ = 1;
  double time_unit_ = 1;
  double distance_unit_ = 1;
};

}  // namespace rondo::tempering
