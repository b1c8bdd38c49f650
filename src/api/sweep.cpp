// Turns a sweep into what-ifs, and solves them here or through an executor.
#include <fmt/core.h>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>

#include <mutex>
#include <numeric>

#include "api/call.hpp"
#include "api/support/summary.hpp"
#include "base/bytes.hpp"
#include "base/parallel.hpp"
#include "io/schema/plan_json.hpp"
#include "planner/sweep.hpp"
#include "report/comparison.hpp"
#include "text/text.hpp"

namespace rondo::v1 {
namespace {

/// The problems, the days to plan and the days to commit come before the axes of the settings.
constexpr std::size_t fixed_axes = 3;

struct WhatIf {
  std::size_t problem = 0;
  std::vector<std::string> set;
  std::optional<Rolling> rolling;
  /// These are the values of the axes that have several.
  std::vector<std::string> shown;
};

/// A what-if as it is sent to a worker.
struct WhatIfPiece {
  std::string problem;
  Options options;
  bool rolls = false;
  Rolling rolling;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(problem, options.time, options.iterations, options.threads, options.seed, options.method, options.cold,
            options.bound, options.pruning, options.formulation, options.without, options.benders, options.pricing,
            options.network, options.branching, options.no_symmetry, options.zones, rolls, rolling.plan_days,
            rolling.commit_days, rolling.urgency, rolling.pull_forward);
  }
};

Axis number_axis(const char* name, const std::vector<int>& numbers) {
  Axis axis{name, std::vector<std::string>(std::max<std::size_t>(1, numbers.size()), "1")};
  std::ranges::transform(numbers, axis.values.begin(), [](int number) { return std::to_string(number); });
  return axis;
}

std::vector<Axis> axes_of(const Sweep& sweep) {
  if (sweep.problems.empty()) throw InputError("problems: there is none; give at least one");
  if (sweep.plan_days.empty() && !sweep.commit_days.empty())
    throw InputError("commit_days: needs plan_days; give them too");
  std::vector<int> problems(sweep.problems.size());
  std::iota(problems.begin(), problems.end(), 0);
  std::vector<Axis> axes{number_axis("problem", problems), number_axis("plan days", sweep.plan_days),
                         number_axis("commit days", sweep.commit_days)};
  for (const std::string& setting : sweep.settings.set) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos)
      throw InputError(fmt::format("--set {}: write PATH=V1,V2, as in vehicles.van.count=3,4", in_quotes(setting)));
    axes.push_back({setting.substr(0, equals), io::split_values(std::string_view(setting).substr(equals + 1))});
  }
  return axes;
}

std::string label_of(const Sweep& sweep, std::size_t index) {
  const Problem* const given = std::get_if<Problem>(&sweep.problems[index]);
  if (given == nullptr) return std::get<std::filesystem::path>(sweep.problems[index]);
  return given->name().empty() ? fmt::format("problem {}", index + 1) : given->name();
}

/// Those that would commit more days than they plan are passed over.
std::vector<WhatIf> what_ifs_of(const Sweep& sweep, const std::vector<Axis>& axes) {
  std::vector<WhatIf> all;
  for (const std::vector<std::string>& values : combinations(axes)) {
    WhatIf what_if{std::stoul(values[0]), {}, std::nullopt, {}};
    Rolling rolling = sweep.rolling;
    std::tie(rolling.plan_days, rolling.commit_days) = std::pair(std::stoi(values[1]), std::stoi(values[2]));
    translate(rolling);
    if (!sweep.plan_days.empty()) what_if.rolling = rolling;
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      if (axis >= fixed_axes) what_if.set.push_back(axes[axis].name + '=' + values[axis]);
      if (axes[axis].values.size() > 1)
        what_if.shown.push_back(api::printable(axis == 0 ? label_of(sweep, what_if.problem) : values[axis]));
    }
    if (rolling.commit_days <= rolling.plan_days) all.push_back(std::move(what_if));
  }
  if (all.empty()) throw InputError("--commit-days: is more than is planned; commit at most the planned days");
  return all;
}

Problem problem_of(const Sweep& sweep, const WhatIf& what_if) {
  Settings settings = sweep.settings;
  settings.set = what_if.set;
  const auto& source = sweep.problems[what_if.problem];
  const Problem* const given = std::get_if<Problem>(&source);
  return given != nullptr ? given->with_changes(settings)
                          : Problem::read(std::get<std::filesystem::path>(source), settings);
}

Plan plan_here(const Problem& problem, const std::optional<Rolling>& rolling, const SolveOptions& settings) {
  const Time start = now();
  const rondo::Problem& own = Inside::of(problem).problem;
  Solved solved = rolling ? rondo::roll(own, translate(*rolling), settings) : rondo::solve(own, settings);
  return Inside::wrap(problem, std::move(solved), {{}, now() - start, rolling.has_value()});
}

/// It gives nothing if the piece is lost, or the sweep is cancelled.
std::optional<Plan> plan_elsewhere(const Problem& problem, const WhatIf& what_if, const Options& options, Call& call) {
  WhatIfPiece piece{problem.pack(), options, what_if.rolling.has_value(), what_if.rolling.value_or(Rolling())};
  piece.options.threads = std::max(1, options.threads);
  const std::optional<std::string> answer =
      call.send(PieceKind::what_if, pack_values(piece), {.cancelled = call.settings().cancelled});
  return answer ? std::optional(Inside::wrap(problem, io::parse_plan(*answer))) : std::nullopt;
}

Outcome figures_of(const Plan& plan, int number, std::vector<std::string> values) {
  const rondo::Outcome own = outcome_of(Inside::of(plan.problem()).problem, Inside::of(plan), {});
  return {number,
          std::move(values),
          plan.status(),
          plan.cost(),
          own.driving_cost.value(),
          own.distance.value(),
          own.work.value(),
          own.served,
          own.customers - own.served,
          own.routes,
          own.vehicles};
}

}  // namespace

std::string do_what_if(std::string bytes) {
  WhatIfPiece piece;
  unpack_values(std::move(bytes), piece);
  const std::optional<Rolling> rolling = piece.rolls ? std::optional(piece.rolling) : std::nullopt;
  return plan_here(Problem::unpack(std::move(piece.problem)), rolling, translate(piece.options)).format("json");
}

Outcomes sweep(const Sweep& what_ifs, const Options& options) {
  return with_public_errors([&] {
    Call call(options, Call::Purpose::sweep);
    const std::vector<Axis> axes = axes_of(what_ifs);
    const std::vector<WhatIf> all = what_ifs_of(what_ifs, axes);
    for (const WhatIf& what_if : all) problem_of(what_ifs, what_if);

    Outcomes outcomes;
    for (const Axis& axis : axes) {
      if (axis.values.size() > 1) outcomes.names.push_back(api::printable(axis.name));
    }
    const int total = static_cast<int>(all.size());
    if (what_ifs.on_progress) what_ifs.on_progress(0, total);
    const std::function<bool()>& cancelled = call.settings().cancelled;
    std::mutex reading;
    std::mutex keeping;
    const auto run = [&](int number) {
      if (cancelled()) return;
      std::unique_lock lock(reading);
      const Problem problem = problem_of(what_ifs, all[number]);
      lock.unlock();
      std::optional<Plan> plan;
      if (options.executor.submit) plan = plan_elsewhere(problem, all[number], options, call);
      if (!plan && !cancelled()) plan = plan_here(problem, all[number].rolling, call.settings());
      // One that was cut short would compare unfairly.
      if (cancelled()) return;
      lock = std::unique_lock(keeping);
      outcomes.rows.push_back(figures_of(*plan, number, all[number].shown));
      if (what_ifs.on_plan) what_ifs.on_plan(number, *plan);
      if (what_ifs.on_progress) what_ifs.on_progress(static_cast<int>(outcomes.rows.size()), total);
    };
    in_parallel(total, std::max(1, options.executor.workers), [&](int number) { call.guard([&] { run(number); }); });
    outcomes.warnings = call.finish();
    std::ranges::sort(outcomes.rows, {}, &Outcome::number);
    outcomes.is_complete = outcomes.rows.size() == all.size();
    return outcomes;
  });
}

std::string Outcomes::format(const std::string& extension) const {
  const std::string kind = format_among(extension, "a sweep", {"txt", "csv", "svg"});
  report::Comparison comparison{names, {}};
  for (const Outcome& row : rows) {
    comparison.outcomes.push_back({row.values, static_cast<rondo::Status>(row.status), Cost(row.cost),
                                   Cost(row.driving_cost), Distance(row.distance), Minutes(row.minutes), row.served,
                                   row.served + row.left_out, row.routes, row.vehicles});
    comparison.outcomes.back().values.resize(names.size());
  }
  return kind == "txt" ? to_text(comparison) : kind == "csv" ? to_csv(comparison) : to_svg(comparison);
}

}  // namespace rondo::v1
