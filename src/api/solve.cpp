// Making plans.
#include <fmt/format.h>

#include <atomic>
#include <cmath>
#include <map>

#include "api/inside.hpp"
#include "api/method_flags.hpp"
#include "api/replanning.hpp"
#include "io/plan_file.hpp"
#include "text/text.hpp"

namespace rondo::v1 {
namespace {

template <class Kind>
Kind choice_of(const char* option, const std::string& word, std::span<const std::string_view> names) {
  const auto found = std::ranges::find(names, word);
  if (found != names.end()) return static_cast<Kind>(found - names.begin());
  throw InputError(fmt::format("{}: found {}; write one of {}", option, in_quotes(word), fmt::join(names, ", ")));
}

template <class Number>
void require_range(const char* option, std::optional<Number> value, Number most) {
  if (value && !(*value >= 0 && *value <= most))
    throw InputError(fmt::format("{}: found {}; write a number from 0 to {}", option, *value, most));
}

SolveOptions translate(const Options& options) {
  SolveOptions result;
  result.method = choice_of<Method>("method", options.method, method_names);
  require_range("time", options.time, limits::seconds);
  require_range("iterations", options.iterations, limits::iterations);
  require_range("pruning", std::optional(options.pruning), 1.0);
  if (options.threads < 0 || options.threads > limits::threads)
    throw InputError(fmt::format("threads: found {}; write a number from 1 to {}, or 0 for all cores", options.threads,
                                 limits::threads));
  result.cold = options.cold;
  result.bound = options.bound;
  if (options.time) result.time = Seconds(*options.time);
  result.iterations = options.iterations;
  result.threads = options.threads;
  result.seed = options.seed;
  result.pruning = options.pruning;
  compact::Choices& choices = result.choices;
  if (!options.formulation.empty())
    choices.formulation =
        choice_of<compact::Formulation>("formulation", options.formulation, compact::formulation_names);
  for (const std::string& word : options.without)
    choices.left_out[choice_of<std::size_t>("without", word, compact::inequality_names)] = true;
  if (!options.benders.empty())
    choices.benders =
        choice_of<compact::BendersStyle>("benders", options.benders, std::array<std::string_view, 2>{"check", "loop"});
  exact::Switches& switches = result.switches;
  if (!options.pricing.empty())
    switches.sharing = choice_of<exact::Sharing>("pricing", options.pricing, exact::sharing_names);
  if (!options.network.empty())
    switches.network = choice_of<exact::NetworkKind>("network", options.network, exact::network_names);
  if (!options.branching.empty())
    switches.branching = choice_of<exact::Branching>("branching", options.branching, exact::branching_names);
  if (options.no_symmetry) switches.ignore_symmetry();
  return result;
}

/// An option counts as given if it differs from its default.
std::vector<std::string> unused_options(const Options& options, const SolveOptions& settings) {
  std::map<std::string_view, bool> given{{"--cold", options.cold},
                                         {"--iterations", options.iterations.has_value()},
                                         {"--bound", options.bound},
                                         {"--pruning", options.pruning > 0},
                                         {"--branching", !options.branching.empty()},
                                         {"--pricing", !options.pricing.empty()},
                                         {"--network", !options.network.empty()},
                                         {"--no-symmetry", options.no_symmetry},
                                         {"--formulation", !options.formulation.empty()},
                                         {"--without", !options.without.empty()},
                                         {"--benders", !options.benders.empty()}};
  return api::unused_flags(settings, false, [&](std::string_view flag) { return given[flag]; });
}

std::optional<rondo::Plan> old_plan_of(const Options& options, const rondo::Problem& problem,
                                       std::vector<std::string>& warnings) {
  if (options.from && !options.from_bytes.empty())
    throw InputError("from and from_bytes both give the old plan; keep one");
  if (options.from) return Inside::of(*options.from);
  try {
    if (!options.from_bytes.empty())
      return io::parse_plan_file(options.from_bytes, problem, warnings, io::OnEdit::keep_matching);
  } catch (const rondo::InputError& error) {
    throw InputError(std::string("the old plan: ") + error.what());
  }
  if (!options.freeze.empty() || !options.missed.empty() || !options.lock_days.empty() ||
      !options.lock_driver.empty() || options.day_price || options.driver_price)
    throw InputError("a freeze, a missed visit, a lock and a price of change need an old plan; give one");
  return std::nullopt;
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
    std::vector<std::string> warnings = unused_options(options, settings);
    const std::optional<rondo::Plan> old = old_plan_of(options, own, warnings);
    ReplanOptions replanning = replanning_of(options);
    if (old) api::read_facts(options.freeze, options.missed, own, *old, replanning, warnings);
    Solved solved = old ? replan(own, *old, replanning, settings) : rondo::solve(own, settings);
    if (failure) std::rethrow_exception(failure);
    std::ranges::move(api::broken_locks(solved.plan), std::back_inserter(warnings));
    return Inside::wrap(problem, std::move(solved.plan), std::move(warnings));
  });
}

}  // namespace rondo::v1
