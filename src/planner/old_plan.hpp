// Reads an earlier plan in a new problem's days: what is past, what is frozen, and what it leads people to expect.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/problem.hpp"
#include "routing/reference_plan.hpp"

namespace rondo {

class OldPlan {
 public:
  /// Plans with dates are matched by date, and others by day number. Throws InputError if the plan has none of the
  /// problem's customers, or lacks a visit that is said to be missed.
  OldPlan(const Problem& problem, Plan plan, Day first, std::span<const MissedVisit> missed);

  /// It has the frozen routes, the exceptions of their days, and the customers' last visits before the horizon.
  const Plan& settled() const { return settled_; }
  /// The routes from the first open day on. Where the old plan has ended, its weeks repeat.
  std::span<const PlannedRoute> expected() const { return expected_; }
  /// The old plan has no route from this day on.
  Day end() const { return end_; }
  /// It has no prices yet.
  const ReferencePlan& reference() const { return reference_; }
  /// What a visit has cost on average.
  Cost cost_per_visit() const { return cost_per_visit_; }

  /// These vehicles were to stay out after the last settled day, but do not work on the next.
  std::span<const std::string> sent_home() const { return sent_home_; }

 private:
  struct DueVisit {
    Day due = 0;
    /// It is absent if the visit was skipped or missed.
    std::optional<Day> day;
    std::string vehicle;
    bool is_stand_in = false;
  };

  void shift(int days);
  void measure_cost();
  void drop_missed(const MissedVisit& missed);
  void gather_visits();
  void add_past(int customer, const PastVisit* known);
  Pattern project(int customer, std::optional<Day> anchor) const;
  void add_reference(int customer, const PastVisit* past);
  bool is_expected(int customer, const PlannedRoute& route) const;
  void sort_routes();

  const Problem& problem_;
  Plan plan_;
  Day first_;
  int offset_ = 0;
  /// The old plan ends before this day, and is taken to repeat after so many days.
  Day end_ = 0;
  int period_ = 7;
  /// These are by customer, in the order of their due days.
  std::vector<std::vector<DueVisit>> visits_;
  Plan settled_;
  std::vector<PlannedRoute> expected_;
  std::vector<std::string> sent_home_;
  ReferencePlan reference_;
  Cost cost_per_visit_;
};

}  // namespace rondo
