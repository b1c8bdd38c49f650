// Making plans and bounds.
#include <fmt/core.h>

#include "api/call.hpp"
#include "api/support/replanning.hpp"
#include "io/plan_file.hpp"
#include "io/schema/plan_json.hpp"
#include "io/solution_file.hpp"

namespace rondo::v1 {
namespace {

std::optional<rondo::Plan> old_plan_of(const Options& options, const rondo::Problem& problem, Call& call) {
  if (options.from) return Inside::of(*options.from);
  std::optional<rondo::Plan> old;
  std::vector<std::string> warnings;
  const std::string path = options.from_file;
  if (!path.empty()) old = io::read_old_plan(path, problem, warnings);
  try {
    if (!options.from_bytes.empty())
      old = io::parse_plan_file(options.from_bytes, problem, warnings, io::OnEdit::keep_matching);
  } catch (const rondo::InputError& error) {
    throw rondo::InputError("the old plan", error.what());
  }
  for (const std::string& warning : warnings) call.warn(path.empty() ? warning : fmt::format("{}: {}", path, warning));
  return old;
}

ReplanOptions replanning_of(const Options& options) {
  require_range("day_price", options.day_price, limits::number);
  require_range("driver_price", options.driver_price, limits::number);
  ReplanOptions replanning{.locked_days = options.lock_days, .locked_drivers = options.lock_driver};
  if (options.day_price) replanning.day_price = Cost(*options.day_price);
  if (options.driver_price) replanning.driver_price = Cost(*options.driver_price);
  return replanning;
}

}  // namespace

Plan solve(const Problem& problem, const Options& options) {
  return with_public_errors([&] {
    Call call(options, Call::Purpose::plan);
    const rondo::Problem& own = Inside::of(problem).problem;
    ReplanOptions replanning = replanning_of(options);
    const std::optional<rondo::Plan> old = old_plan_of(options, own, call);
    std::vector<std::string> doubts;
    if (old) api::read_facts(options.freeze, options.missed, own, *old, replanning, doubts);
    for (std::string& doubt : doubts) call.warn(std::move(doubt));

    SolveOptions settings = call.settings();
    if (settings.time) *settings.time -= call.elapsed();
    Solved solved = old ? replan(own, *old, replanning, settings) : rondo::solve(own, settings);
    // The search's last steps, and the finishing of its plan, come after its own last report.
    if (settings.progress) settings.progress(progress_of(own, solved.plan));
    for (std::string& warning : api::broken_locks(solved.plan)) call.warn(std::move(warning));
    return Inside::wrap(problem, std::move(solved), {call.finish(), call.elapsed()});
  });
}

Plan roll(const Problem& problem, const Rolling& rolling, const Options& options) {
  return with_public_errors([&] {
    Call call(options, Call::Purpose::roll);
    RollOptions steps = translate(rolling);
    if (rolling.on_day) steps.progress = [&](Day day) { call.guard([&] { rolling.on_day(day + 1); }); };
    Solved solved = rondo::roll(Inside::of(problem).problem, steps, call.settings());
    return Inside::wrap(problem, std::move(solved), {call.finish(), call.elapsed(), true});
  });
}

Bound bound(const Problem& problem, const Options& options) {
  return with_public_errors([&] {
    Call call(options, Call::Purpose::bound);
    const rondo::Problem& own = Inside::of(problem).problem;
    const Proof proof = rondo::bound(own, call.settings());
    return Bound{proof.lower_bound < Cost::unlimited() ? std::optional(proof.lower_bound.value()) : std::nullopt,
                 proof.finished,
                 proof.method,
                 proof.relaxed,
                 io::format_bound(proof, own),
                 call.finish()};
  });
}

std::string export_program(const Problem& problem, const std::string& extension, const Options& options) {
  const bool is_lp = format_among(extension, "an integer program", {"lp", "mps"}) == "lp";
  return with_public_errors([&] {
    return format_model(Inside::of(problem).problem, translate(options).choices,
                        is_lp ? ModelFormat::lp : ModelFormat::mps);
  });
}

Plan import_solution(const Problem& problem, const std::filesystem::path& path, const Options& options) {
  return with_public_errors([&] {
    const compact::Choices model = translate(options).choices;
    const std::map<std::string, double> values = io::read_solution(path);
    try {
      return Inside::wrap(problem, plan_from_solution(Inside::of(problem).problem, model, values));
    } catch (const rondo::InputError& error) {
      throw rondo::InputError(path, error.what());
    }
  });
}

}  // namespace rondo::v1
