// Solving and comparing what-ifs.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "rondo/v1/solve.hpp"

#pragma GCC visibility push(default)
namespace rondo::v1 {

/// Each combination of a problem, numbers of days and values is one what-if.
struct Sweep {
  /// A file is read anew for each what-if, and a `Problem` takes its changes through `with_changes`.
  std::vector<std::variant<std::filesystem::path, Problem>> problems = {};
  /// Here each of `set` is PATH=V1,V2,..., with the values to try.
  Settings settings = {};
  /// With `plan_days`, each what-if plays a rolling horizon. These two take the place of the days of `rolling`.
  std::vector<int> plan_days = {};
  std::vector<int> commit_days = {};
  Rolling rolling = {};
  /// Hears how many what-ifs are done and of how many, at the start and after each. One thread calls it at a time.
  std::function<void(int done, int total)> on_progress = nullptr;
  /// Is given each plan with the number of its what-if. One thread calls it at a time.
  std::function<void(int number, const Plan&)> on_plan = nullptr;
  /// With an old plan in the options, these are the values of `max_changes` to try. Savings count from 0, which is
  /// always tried.
  std::vector<std::string> max_changes = {};

  /// A structured binding gets the fields up to `on_plan`, whatever is added after them.
  template <std::size_t Index>
  auto& get() {
    return std::get<Index>(std::tie(problems, settings, plan_days, commit_days, rolling, on_progress, on_plan));
  }
  template <std::size_t Index>
  auto& get() const {
    return std::get<Index>(std::tie(problems, settings, plan_days, commit_days, rolling, on_progress, on_plan));
  }
};

/// The figures of one what-if.
struct Outcome {
  /// What-ifs are numbered from 0, and the last of their values varies fastest.
  int number = 0;
  /// It has one for each of `Outcomes::names`.
  std::vector<std::string> values;
  Status status = Status::feasible;
  double cost = 0;
  /// This is the cost without the penalties of the customers that are left out.
  double driving_cost = 0;
  double distance = 0;
  double minutes = 0;
  int served = 0;
  int left_out = 0;
  int routes = 0;
  int vehicles = 0;
  /// With an old plan, so many customers have other days or another driver: for good, if there are master rounds.
  std::optional<int> changed = std::nullopt;
  /// With `max_changes`, this is the share of the cost that is saved against changing nobody.
  std::optional<double> saving = std::nullopt;
  VisitCount visits = {};

  /// A structured binding gets the fields up to `vehicles`, whatever is added after them.
  template <std::size_t Index>
  auto& get() {
    return std::get<Index>(
        std::tie(number, values, status, cost, driving_cost, distance, minutes, served, left_out, routes, vehicles));
  }
  template <std::size_t Index>
  auto& get() const {
    return std::get<Index>(
        std::tie(number, values, status, cost, driving_cost, distance, minutes, served, left_out, routes, vehicles));
  }
};

struct Outcomes {
  /// These name what varies.
  std::vector<std::string> names;
  /// They are in the order of their numbers. A what-if that was cut short by a cancellation has none.
  std::vector<Outcome> rows;
  bool is_complete = true;
  std::vector<std::string> warnings;

  /// The bytes of a file: "txt" for the table that `rondo sweep` prints, "csv", or "svg" for a chart.
  std::string format(const std::string& extension) const;
};

/// The options are those of each what-if, but their `progress` is not called. A bad value is found before any search.
Outcomes sweep(const Sweep& what_ifs, const Options& options = {});

}  // namespace rondo::v1
#pragma GCC visibility pop

template <>
struct std::tuple_size<rondo::v1::Sweep> : std::integral_constant<std::size_t, 7> {};
template <std::size_t Index>
struct std::tuple_element<Index, rondo::v1::Sweep>
    : std::remove_reference<decltype(std::declval<rondo::v1::Sweep&>().get<Index>())> {};

template <>
struct std::tuple_size<rondo::v1::Outcome> : std::integral_constant<std::size_t, 11> {};
template <std::size_t Index>
struct std::tuple_element<Index, rondo::v1::Outcome>
    : std::remove_reference<decltype(std::declval<rondo::v1::Outcome&>().get<Index>())> {};
