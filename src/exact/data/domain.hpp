// What a node of the tree still allows: parts, schedules and arcs.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "exact/data/route.hpp"

namespace rondo::exact {

class Domain {
 public:
  explicit Domain(const Instance& instance);

  bool is_open(int part) const { return open_parts_[part]; }
  bool may_skip(int customer) const {
    return instance_->client(customer).penalty < infinity && required_[customer].none();
  }
  bool has_arc(Day day, int group, int from, int to) const { return arcs_[cell(day, group, from, to)]; }
  bool allows(const Schedule& schedule) const;
  bool allows(const Route& route) const;
  /// Whether the map turns the customer's allowed schedules into each other.
  bool is_kept_by(int customer, const DayMap& map) const;
  std::size_t bytes() const { return (arcs_.size() + open_parts_.size()) / 8 + required_.size() * sizeof(DaySet); }

  void require(int customer, Day day);
  void forbid(int customer, Day day);
  void close(int part);
  void remove_arc(Day day, int group, int from, int to) { arcs_[cell(day, group, from, to)] = false; }

  /// The allowed schedule whose parts have the least sum of weights, with that sum, which is infinite if there is none.
  std::pair<double, Schedule> cheapest_schedule(int customer, const std::function<double(int)>& weight) const;

 private:
  std::size_t cell(Day day, int group, int from, int to) const {
    const std::size_t side = instance_->customers() + 1;
    return ((day * instance_->groups().size() + group) * side + from) * side + to;
  }
  void propagate(int customer);
  Schedule cheapest_by_gaps(int customer, const std::function<double(int)>& weight) const;

  const Instance* instance_;
  std::vector<bool> open_parts_;
  /// For each customer, the days on which it must be visited.
  std::vector<DaySet> required_;
  std::vector<bool> arcs_;
};

}  // namespace rondo::exact
