// Who is visited when and by whom. A plan names things by id, so it can outlive the problem it was made for.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/units.hpp"
#include "model/horizon.hpp"

namespace rondo {

enum class Status : std::uint8_t { optimal, feasible, partial, infeasible };

/// As in a plan file.
inline std::string_view name_of(Status status) {
  return std::array{"optimal", "feasible", "partial", "infeasible"}[static_cast<int>(status)];
}

enum class StopKind : std::uint8_t { customer, driver_break, reload, supply, wait };

/// As in a plan file.
inline constexpr std::array<std::string_view, 5> stop_kind_names{"customer", "break", "reload", "supply", "wait"};
inline std::string_view name_of(StopKind kind) { return stop_kind_names[static_cast<int>(kind)]; }
/// The stops that lie between two trips.
inline constexpr std::array waypoint_kinds{StopKind::reload, StopKind::supply, StopKind::wait};

/// Here and in a route, the optional values follow from the others. A plan from elsewhere may lack them.
struct PlannedStop {
  /// Empty for a break.
  std::string id;
  std::optional<Minutes> arrival;
  Minutes start;
  std::optional<Minutes> departure;
  StopKind kind = StopKind::customer;
};

struct PlannedRoute {
  Day day = 0;
  std::string vehicle;
  Minutes departure;
  std::optional<Minutes> back;
  std::optional<Distance> distance;
  std::vector<PlannedStop> stops;
  /// Without, only the order of its stops is known.
  bool is_timed = true;
};

struct Unserved {
  std::string id;
  /// A fixed word for programs; `detail` is a sentence for people.
  std::string reason;
  std::string detail;
};

/// What has become of a customer since an earlier plan.
struct Change {
  std::string id;
  /// A fixed word for programs; `detail` is a sentence for people.
  std::string kind;
  std::string detail;
};

/// The share of a cost that a better plan could save at most.
inline double gap_between(Cost cost, Cost bound) { return cost > bound ? (cost - bound).value() / cost.value() : 0; }

struct Plan {
  std::string problem;
  Status status = Status::feasible;
  Cost cost;
  std::optional<Cost> lower_bound;
  std::vector<PlannedRoute> routes;
  std::vector<Unserved> unserved;
  /// Absent unless it was made from an earlier plan.
  std::optional<std::vector<Change>> changes = std::nullopt;
  /// Without, its cost and its status are still to be worked out.
  bool is_costed = true;
};

}  // namespace rondo
