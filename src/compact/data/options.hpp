// What the compact methods are given.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "routing/proof.hpp"

namespace rondo::compact {

/// After Ahmadi Basir, "The Periodic Vehicle Routing Problem with Visual Attractiveness and Driver Consistency".
enum class Formulation : std::uint8_t { mtz, load, directed_cut, undirected_cut };

/// As on the command line.
inline constexpr std::array<std::string_view, 4> formulation_names{"mtz", "load", "directed-cut", "undirected-cut"};
inline std::string_view name_of(Formulation formulation) { return formulation_names[static_cast<int>(formulation)]; }

/// Rows that change no optimum. Each is added only where it is valid.
enum class Inequality : std::uint8_t {
  /// I1: the MTZ rows, lifted by the opposite arc.
  lifted_loads,
  /// I2: a route starts with the lower of its two end customers.
  orientation,
  /// I3: two customers are not joined both ways.
  two_cycles,
  /// I4: no load comes home.
  empty_return,
  /// I5: windows shrink by the way from and to the depot.
  reachable_windows,
  /// Separated by minimum cut, in the formulations that do not need them.
  subtours,
  /// A set of customers is entered as often as its load takes vehicles.
  capacity
};

inline constexpr std::array<std::string_view, 7> inequality_names{"I1", "I2", "I3", "I4", "I5", "subtours", "capacity"};

enum class BendersStyle : std::uint8_t { check, loop };

struct Choices {
  /// By default, the one that suits the problem.
  std::optional<Formulation> formulation = std::nullopt;
  std::array<bool, inequality_names.size()> left_out{};
  BendersStyle benders = BendersStyle::check;

  bool has(Inequality inequality) const { return !left_out[static_cast<int>(inequality)]; }
};

struct Options : ProofOptions {
  Choices choices = {};
};

}  // namespace rondo::compact
