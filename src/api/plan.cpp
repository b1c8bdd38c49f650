// Reading, changing, checking and writing plans.
#include <fmt/format.h>

#include <algorithm>

#include "api/inside.hpp"
#include "api/move.hpp"
#include "api/overwrite.hpp"
#include "api/reports.hpp"
#include "check/checker.hpp"
#include "check/timing.hpp"
#include "io/bytes/files.hpp"
#include "io/plan_file.hpp"
#include "io/schema/plan_json.hpp"
#include "text/text.hpp"

namespace rondo::v1 {
namespace {

Plan adopt(const Problem& problem, rondo::Plan read, std::vector<std::string> warnings) {
  const rondo::Problem& own = Inside::of(problem).problem;
  rondo::Plan plan = rondo::check::complete(own, std::move(read));
  std::erase_if(plan.unserved, [&](const rondo::Unserved& absent) { return !own.find_customer(absent.id); });
  return Inside::wrap(problem, std::move(plan), std::move(warnings));
}

}  // namespace

Plan Inside::wrap(const Problem& problem, rondo::Plan plan, std::vector<std::string> warnings) {
  Plan::State state{problem, std::move(plan), {}, {}, {}, std::move(warnings)};
  state.plan.start = of(problem).problem.horizon().start;
  const report::Digest digest(of(problem).problem, state.plan);
  for (const report::Round& round : digest.rounds) {
    Route& route = state.routes.emplace_back(Route{round.day + 1,
                                                   digest.problem.vehicles()[round.vehicle].name,
                                                   round.departure.value(),
                                                   round.back.value(),
                                                   round.distance.value(),
                                                   {},
                                                   round.overnight});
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
    std::vector<std::string> warnings;
    rondo::Plan plan = io::read_plan(path, Inside::of(problem).problem, warnings);
    return adopt(problem, std::move(plan), std::move(warnings));
  });
}

Plan Plan::parse(std::string bytes, const Problem& problem) {
  return with_public_errors([&] {
    std::vector<std::string> warnings;
    rondo::Plan plan = io::parse_plan_file(std::move(bytes), Inside::of(problem).problem, warnings);
    io::require_same_start(plan, Inside::of(problem).problem, "plan");
    return adopt(problem, std::move(plan), std::move(warnings));
  });
}

Status Plan::status() const { return static_cast<Status>(state_->plan.status); }
double Plan::cost() const { return state_->plan.cost.value(); }
std::optional<double> Plan::lower_bound() const { return value_of(state_->plan.lower_bound); }
const std::vector<Route>& Plan::routes() const { return state_->routes; }
const std::vector<Unserved>& Plan::unserved() const { return state_->unserved; }
const std::vector<VisitException>& Plan::exceptions() const { return state_->exceptions; }
const std::vector<std::string>& Plan::warnings() const { return state_->warnings; }

Plan Plan::with_moves(const std::vector<Move>& moves) const {
  const auto index_of = [](int day) { return std::max(day, 0) - 1; };
  std::vector<api::VisitMove> own;
  own.reserve(moves.size());
  for (const auto& [id, day, to_day, to_vehicle] : moves)
    own.push_back({id, index_of(day), index_of(to_day), to_vehicle});
  return with_public_errors([&] {
    return Inside::wrap(state_->problem, api::move_visits(Inside::of(state_->problem).problem, state_->plan, own));
  });
}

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

Verdict check(const Problem& problem, const Plan& plan) {
  rondo::check::Verdict found = rondo::check::check(Inside::of(problem).problem, Inside::of(plan));
  Verdict verdict{found.cost.value(), std::vector<std::string>(found.faults.size()), std::move(found.missing),
                  found.lost};
  std::ranges::transform(found.faults, verdict.faults.begin(), &rondo::check::Fault::detail);
  return verdict;
}

std::string compare(const Plan& before, const Plan& after, const std::string& extension) {
  const std::string dotted = '.' + lowercase(extension);
  if (!api::is_comparison_format(dotted))
    throw InputError(fmt::format("{} is no format of a comparison; use html, xlsx or csv", in_quotes(extension)));
  return with_public_errors([&] {
    const report::Digest old_digest(Inside::of(Inside::problem_of(before)).problem, Inside::of(before));
    const report::Digest new_digest(Inside::of(Inside::problem_of(after)).problem, Inside::of(after));
    return api::format_comparison(api::side_by_side(old_digest, new_digest), dotted);
  });
}

std::string version() { return RONDO_VERSION; }

}  // namespace rondo::v1
