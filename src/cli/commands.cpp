#include "cli/commands.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "check/checker.hpp"
#include "cli/terminal.hpp"
#include "io/files.hpp"
#include "io/plan_json.hpp"
#include "io/text.hpp"
#include "model/error.hpp"

namespace rondo::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_listed = 10;

io::ProblemFile load(const Arguments& arguments, io::KeepJson keep = io::KeepJson::no) {
  io::ProblemFile file = io::read_problem(arguments.problem, arguments.overrides, keep);
  for (const std::string& warning : file.warnings) complain(fmt::format("warning: {}: {}", arguments.problem, warning));
  return file;
}

/// Before any work is done that could not be saved.
void check_output(const Arguments& arguments) {
  if (arguments.output.empty() || arguments.output == "-") return;
  if (std::error_code ignored; fs::equivalent(arguments.output, arguments.problem, ignored)) {
    throw InputError(arguments.output, "is the problem itself, which would be lost; choose another output file");
  }
  const std::string extension = io::lowercase(fs::path(arguments.output).extension().string());
  if (std::set<std::string>{".xlsx", ".csv", ".html", ".geojson", ".ics", ".lp", ".mps"}.contains(extension)) {
    throw InputError(arguments.output,
                     fmt::format("writing {} is not supported by this version of Rondo; use .json", extension));
  }
  io::require_writable(arguments.output);
}

void write_output(const std::string& output, std::string_view text) {
  if (output == "-") {
    print(text);
  } else {
    io::write_file(output, text);
  }
}

std::string summary(const Problem& problem, const Solved& solved, Seconds elapsed) {
  const Plan& plan = solved.plan;
  std::size_t visits = 0;
  Distance distance;
  std::set<std::string> vehicles;
  for (const PlannedRoute& route : plan.routes) {
    visits += route.stops.size();
    distance += route.distance.value_or(Distance(0));
    vehicles.insert(route.vehicle);
  }
  std::string text = fmt::format(
      "status     {}\ncost       {:.2f}\ndistance   {:.2f}\ncustomers  {} of {} served, in {} visits\n"
      "routes     {}, by {} of {} vehicles\nsearch     {} iterations in {:.1f} s\n",
      io::status_name(plan.status), plan.cost.value(), distance.value(),
      problem.customers().size() - plan.unserved.size(), problem.customers().size(), visits, plan.routes.size(),
      vehicles.size(), problem.vehicles().size(), solved.iterations, elapsed.count());
  for (const Unserved& absent : std::span(plan.unserved).first(std::min(plan.unserved.size(), most_listed))) {
    text += printable(fmt::format("left out   {}: {}", absent.id, absent.detail)) + '\n';
  }
  if (plan.unserved.size() > most_listed)
    text += fmt::format("left out   {} more, listed in the plan\n", plan.unserved.size() - most_listed);
  return text;
}

}  // namespace

ExitStatus solve_command(const Arguments& arguments) {
  const auto elapsed = [&] { return Seconds(std::chrono::steady_clock::now() - arguments.start); };
  const io::ProblemFile file = load(arguments);
  check_output(arguments);

  SolveOptions options = arguments.options;
  options.cancelled = catch_interrupts();
  ProgressLine line;
  options.progress = [&](const Progress& progress) { line.show(elapsed(), progress); };
  if (options.time) *options.time -= elapsed();
  const Solved solved = solve(file.problem, options);
  line.clear();

  if (!arguments.output.empty()) write_output(arguments.output, io::format_plan(solved.plan, file.problem));
  if (arguments.output != "-") print(summary(file.problem, solved, elapsed()));
  return solved.plan.status == Status::partial || solved.plan.status == Status::infeasible ? incomplete : done;
}

ExitStatus check_command(const Arguments& arguments) {
  const io::ProblemFile file = load(arguments);
  const check::Verdict verdict = check::check(file.problem, io::read_plan(arguments.plan));
  std::string text;
  for (const check::Fault& fault : verdict.faults)
    text += printable(fmt::format("broken     {}: {}", fault.rule, fault.detail)) + '\n';
  for (const std::string& id : verdict.missing)
    text += printable(fmt::format("missing    {} is required, but not visited", id)) + '\n';
  const std::string_view word = !verdict.valid() ? "invalid" : verdict.missing.empty() ? "valid" : "valid, but partial";
  print(text + fmt::format("plan       {}\ncost       {:.6f}\n", word, verdict.cost.value()));
  return verdict.valid() && verdict.missing.empty() ? done : incomplete;
}

ExitStatus convert_command(const Arguments& arguments) {
  const io::ProblemFile file = load(arguments, io::KeepJson::yes);
  check_output(arguments);
  write_output(arguments.output, file.json);
  return done;
}

}  // namespace rondo::cli
