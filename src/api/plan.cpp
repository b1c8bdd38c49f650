// Making, reading, checking and writing plans.
#include <fmt/format.h>

#include <atomic>
#include <cmath>

#include "api/inside.hpp"
#include "api/overwrite.hpp"
#include "api/reports.hpp"
#include "check/checker.hpp"
#include "check/timing.hpp"
#include "io/bytes/files.hpp"
#include "io/plan_file.hpp"
#include "io/schema/plan_json.hpp"
#include "planner/replan.hpp"
#include "text/text.hpp"

namespace rondo::v1 {
namespace {

SolveOptions translate(const Options& options) {
  const auto* const method = std::ranges::find(method_names, options.method);
  if (method == method_names.end())
    throw InputError(
        fmt::format("method: found {}; write one of {}", in_quotes(options.method), fmt::join(method_names, ", ")));
  if (options.time && (std::isnan(*options.time) || *options.time < 0 || *options.time > limits::seconds))
    throw InputError(fmt::format("time: found {}; write a number from 0 to {}", *options.time, limits::seconds));
  if (options.iterations.value_or(0) < 0 || options.iterations > limits::iterations)
    throw InputError(
        fmt::format("iterations: found {}; write a number from 0 to {}", *options.iterations, limits::iterations));
  if (options.threads < 0 || options.threads > limits::threads)
    throw InputError(fmt::format("threads: found {}; write a number from 1 to {}, or 0 for all cores", options.threads,
                                 limits::threads));
  SolveOptions result;
  result.method = static_cast<Method>(method - method_names.begin());
  result.cold = options.cold;
  result.bound = options.bound;
  if (options.time) result.time = Seconds(*options.time);
  result.iterations = options.iterations;
  result.threads = options.threads;
  result.seed = options.seed;
  return result;
}

std::optional<double> value_of(std::optional<Cost> cost) { return cost ? std::optional(cost->value()) : std::nullopt; }

}  // namespace

Plan Inside::wrap(const Problem& problem, rondo::Plan plan) {
  Plan::State state{problem, std::move(plan), {}, {}, {}};
  state.plan.start = of(problem).problem.horizon().start;
  const report::Digest digest(of(problem).problem, state.plan);
  for (const report::Round& round : digest.rounds) {
    Route& route = state.routes.emplace_back(Route{round.day + 1,
                                                   digest.problem.vehicles()[round.vehicle].name,
                                                   round.departure.value(),
                                                   round.back.value(),
                                                   round.distance.value(),
                                                   {}});
    for (const report::Call& call : round.calls) {
      route.stops.push_back({std::string(name_of(call.kind)), call.site != nullptr ? call.site->id : "",
                             call.arrival.value(), call.start.value(), call.departure.value()});
    }
  }
  for (const report::Absence& absence : digest.absences)
    state.unserved.push_back({absence.why.id, absence.why.reason, absence.why.detail});
  for (const auto& [id, kind, due, day, detail] : digest.exceptions)
    state.exceptions.push_back(
        {id, std::string(name_of(kind)), due + 1, day ? std::optional(*day + 1) : std::nullopt, detail});
  return Plan(std::make_shared<const Plan::State>(std::move(state)));
}

Plan Plan::read(const std::filesystem::path& path, const Problem& problem) {
  return with_public_errors([&] {
    const rondo::Problem& own = Inside::of(problem).problem;
    std::vector<std::string> unused_warnings;
    rondo::Plan plan = rondo::check::complete(own, io::read_plan(path, own, unused_warnings));
    std::erase_if(plan.unserved, [&](const rondo::Unserved& absent) { return !own.find_customer(absent.id); });
    return Inside::wrap(problem, std::move(plan));
  });
}

Status Plan::status() const { return static_cast<Status>(state_->plan.status); }
double Plan::cost() const { return state_->plan.cost.value(); }
std::optional<double> Plan::lower_bound() const { return value_of(state_->plan.lower_bound); }
const std::vector<Route>& Plan::routes() const { return state_->routes; }
const std::vector<Unserved>& Plan::unserved() const { return state_->unserved; }
const std::vector<VisitException>& Plan::exceptions() const { return state_->exceptions; }

std::string Plan::format(const std::string& extension) const {
  return with_public_errors([&] {
    const io::ProblemFile& file = Inside::of(state_->problem);
    const std::string dotted = '.' + lowercase(extension);
    if (dotted == ".json") return io::format_plan(state_->plan, file.problem);
    if (!api::is_report(dotted))
      throw InputError(
          fmt::format("{} is no format of a plan; use json, html, xlsx, csv, geojson or ics", in_quotes(extension)));
    return api::Reports(file, state_->plan).format(dotted);
  });
}

void Plan::write(const std::filesystem::path& path) const {
  const std::string bytes = format(path.has_extension() ? path.extension().string().substr(1) : "");
  with_public_errors([&] {
    api::refuse_to_replace_a_problem(path);
    io::write_file(path, bytes);
  });
}

/// An exception must not pass through Cbc or Gecode, so one from a callback ends the run as a cancellation does.
Plan solve(const Problem& problem, const Options& options) {
  std::atomic<bool> has_failed = false;
  std::exception_ptr failure;
  const auto guarded = [&](const auto& call) {
    try {
      return has_failed || call();
    } catch (...) {
      if (!has_failed.exchange(true)) failure = std::current_exception();
      return true;
    }
  };
  SolveOptions settings = translate(options);
  settings.cancelled = [&] { return guarded([&] { return options.cancelled && options.cancelled(); }); };
  if (options.progress) {
    settings.progress = [&](const rondo::Progress& progress) {
      guarded([&] {
        options.progress({progress.cost.value(), progress.unserved, value_of(progress.lower_bound)});
        return false;
      });
    };
  }
  return with_public_errors([&] {
    const rondo::Problem& own = Inside::of(problem).problem;
    Solved solved = options.from ? replan(own, Inside::of(*options.from), {}, settings) : rondo::solve(own, settings);
    if (failure) std::rethrow_exception(failure);
    return Inside::wrap(problem, std::move(solved.plan));
  });
}

Verdict check(const Problem& problem, const Plan& plan) {
  rondo::check::Verdict found = rondo::check::check(Inside::of(problem).problem, Inside::of(plan));
  Verdict verdict{found.cost.value(), std::vector<std::string>(found.faults.size()), std::move(found.missing),
                  found.lost};
  std::ranges::transform(found.faults, verdict.faults.begin(), &rondo::check::Fault::detail);
  return verdict;
}

std::string version() { return RONDO_VERSION; }

}  // namespace rondo::v1
