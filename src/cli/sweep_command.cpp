// Turns the flags of `sweep` into what-ifs, and solves them one after the other.
#include <fmt/core.h>

#include "api/overwrite.hpp"
#include "base/error.hpp"
#include "cli/commands.hpp"
#include "cli/outputs.hpp"
#include "cli/terminal.hpp"
#include "io/document/overrides.hpp"
#include "planner/sweep.hpp"
#include "report/comparison.hpp"
#include "text/text.hpp"

namespace rondo::cli {
namespace {

struct WhatIf {
  std::string problem;
  io::Overrides overrides;
  std::optional<RollOptions> rolling;
  /// Of the axes that have several.
  std::vector<std::string> shown;
};

Axis day_axis(const char* name, const std::vector<int>& days) {
  Axis axis{name, std::vector<std::string>(std::max<std::size_t>(1, days.size()), "1")};
  std::ranges::transform(days, axis.values.begin(), [](int count) { return std::to_string(count); });
  return axis;
}

/// The problems, the days to plan and to commit, and then the settings.
std::vector<Axis> axes_of(const Arguments& arguments) {
  std::vector<Axis> axes{{"problem", arguments.problems},
                         day_axis("plan days", arguments.plan_days),
                         day_axis("commit days", arguments.commit_days)};
  for (const std::string& setting : arguments.overrides.settings) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos)
      throw InputError("--set " + in_quotes(setting), "write PATH=V1,V2, as in vehicles.van.count=3,4");
    axes.push_back({setting.substr(0, equals), io::split_values(std::string_view(setting).substr(equals + 1))});
  }
  return axes;
}

/// Those that would commit more days than they plan are passed over.
std::vector<WhatIf> what_ifs_of(const Arguments& arguments, const std::vector<Axis>& axes) {
  std::vector<WhatIf> all;
  for (const std::vector<std::string>& values : combinations(axes)) {
    WhatIf what_if{values[0], arguments.overrides, std::nullopt, {}};
    RollOptions rolling = arguments.rolling;
    std::tie(rolling.plan_days, rolling.commit_days) = std::pair(std::stoi(values[1]), std::stoi(values[2]));
    if (!arguments.plan_days.empty()) what_if.rolling = rolling;
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      if (axis >= 3) what_if.overrides.settings[axis - 3] = axes[axis].name + '=' + values[axis];
      if (axes[axis].values.size() > 1) what_if.shown.push_back(printable(values[axis]));
    }
    if (rolling.commit_days <= rolling.plan_days) all.push_back(std::move(what_if));
  }
  if (all.empty()) throw InputError("--commit-days", "is more than is planned; commit at most the planned days");
  return all;
}

}  // namespace

ExitStatus sweep_command(const Arguments& arguments) {
  const std::vector<Axis> axes = axes_of(arguments);
  const std::vector<WhatIf> what_ifs = what_ifs_of(arguments, axes);
  for (const std::string& path : arguments.reports) {
    if (extension_of(path) != ".csv" && extension_of(path) != ".svg")
      throw InputError(path, "end it in .csv for the table, or .svg for the chart");
    check_output(path, arguments.problems);
    api::refuse_to_replace_a_problem(path);
  }
  // A bad value is found before any time is spent.
  for (const WhatIf& what_if : what_ifs) io::read_problem(what_if.problem, what_if.overrides);

  report::Comparison comparison;
  for (const Axis& axis : axes) {
    if (axis.values.size() > 1) comparison.names.push_back(printable(axis.name));
  }
  SolveOptions options = arguments.options;
  options.cancelled = catch_interrupts();
  ProgressLine line;
  for (const auto& [path, overrides, rolling, shown] : what_ifs) {
    line.show(fmt::format("what-if {} of {}", comparison.outcomes.size() + 1, what_ifs.size()));
    const Problem problem = io::read_problem(path, overrides).problem;
    const Solved solved = rolling ? roll(problem, *rolling, options) : solve(problem, options);
    // One that was cut short would compare unfairly.
    if (options.cancelled()) break;
    comparison.outcomes.push_back(outcome_of(problem, solved.plan, shown));
  }
  line.clear();
  print(report::to_text(comparison));
  for (const std::string& path : arguments.reports)
    write_output(path, extension_of(path) == ".csv" ? report::to_csv(comparison) : report::to_svg(comparison));
  return comparison.outcomes.size() == what_ifs.size() ? done : incomplete;
}

}  // namespace rondo::cli
