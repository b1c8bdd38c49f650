#include "cli/commands.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "api/overwrite.hpp"
#include "api/replanning.hpp"
#include "api/reports.hpp"
#include "base/clock.hpp"
#include "base/error.hpp"
#include "check/checker.hpp"
#include "check/exceptions.hpp"
#include "check/shortage.hpp"
#include "check/timing.hpp"
#include "cli/outputs.hpp"
#include "cli/summary.hpp"
#include "cli/terminal.hpp"
#include "io/json/json_text.hpp"
#include "io/plan_file.hpp"
#include "io/schema/plan_json.hpp"
#include "io/solution_file.hpp"
#include "planner/sweep.hpp"
#include "report/side_by_side.hpp"

namespace rondo::cli {
namespace {

/// Writing a report takes up to this long for each visit.
constexpr Seconds report_time_per_visit{3e-5};

io::ProblemFile load(const Arguments& arguments, io::KeepJson keep = io::KeepJson::no) {
  io::ProblemFile file = io::read_problem(arguments.problem, arguments.overrides, keep);
  if (arguments.plan.empty()) std::ranges::for_each(file.notes, inform);
  for (const std::string& warning : file.warnings) complain(fmt::format("warning: {}: {}", arguments.problem, warning));
  return file;
}

/// Before any work is done that could not be saved.
void check_outputs(const Arguments& arguments) {
  std::vector<std::string> others{arguments.problem, arguments.plan, arguments.new_plan};
  check_output(arguments.output, others);
  others.push_back(arguments.output);
  for (const std::string& report : arguments.reports) {
    check_report_name(report);
    check_output(report, others);
    api::refuse_to_replace_a_problem(report);
  }
}

void check_plan_outputs(const Arguments& arguments, std::string_view remedy) {
  check_json_name(arguments.output, remedy);
  check_outputs(arguments);
  if (arguments.output != "-") api::refuse_to_replace_a_problem(arguments.output);
}

ExitStatus write_problem(const Arguments& arguments, const std::string& json) {
  const bool to_workbook = extension_of(arguments.output) == ".xlsx";
  if (!to_workbook) check_json_name(arguments.output, "use .json or .xlsx");
  check_outputs(arguments);
  write_output(arguments.output.empty() ? "-" : arguments.output, to_workbook ? io::format_workbook(json) : json);
  return done;
}

ExitStatus status_of(const Plan& plan) {
  return plan.status == Status::partial || plan.status == Status::infeasible ? incomplete : done;
}

ExitStatus convert_solution(const Arguments& arguments) {
  const io::ProblemFile file = load(arguments);
  check_plan_outputs(arguments, "use .json for the plan");
  const std::map<std::string, double> values = io::read_solution(arguments.plan);
  try {
    const Plan plan = plan_from_solution(file.problem, arguments.options.choices, values);
    write_output(arguments.output, io::format_plan(plan, file.problem));
    return status_of(plan);
  } catch (const InputError& error) {
    throw InputError(arguments.plan, error.what());
  }
}

void warn_about(const std::string& path, std::span<const std::string> warnings) {
  for (const std::string& warning : warnings) complain(fmt::format("warning: {}: {}", path, warning));
}

/// It may lack its times and its cost, and may be one of another period.
Plan load_old_plan(const std::string& path, const Problem& problem) {
  std::vector<std::string> warnings;
  Plan plan = io::read_old_plan(path, problem, warnings);
  warn_about(path, warnings);
  return plan;
}

/// A plan of this very problem, with its times and its cost.
Plan load_plan(const std::string& path, const Problem& problem) {
  std::vector<std::string> warnings;
  Plan plan = io::read_plan(path, problem, warnings);
  warn_about(path, warnings);
  return check::complete(problem, std::move(plan));
}

report::Digest digest_of(const std::string& path, const Problem& problem, const Plan& plan) {
  try {
    return {problem, plan};
  } catch (const InputError& error) {
    throw InputError(path, error.what());
  }
}

io::ProblemFile load_for_planning(const Arguments& arguments) {
  io::ProblemFile file = load(arguments);
  check_plan_outputs(arguments, "use .json, or write a report with --report");
  for (const std::string& shortage : check::find_shortages(file.problem)) complain("warning: " + shortage);
  return file;
}

ExitStatus deliver(const Arguments& arguments, const io::ProblemFile& file, const Solved& solved,
                   const std::string& more) {
  if (!arguments.output.empty()) write_output(arguments.output, io::format_plan(solved.plan, file.problem));
  write_reports(file, solved.plan, arguments.reports);
  if (arguments.output != "-") print(summary(file.problem, solved, now() - arguments.start) + more);
  return status_of(solved.plan);
}

}  // namespace

ExitStatus solve_command(const Arguments& arguments) {
  const auto elapsed = [&] { return Seconds(now() - arguments.start); };
  const io::ProblemFile file = load_for_planning(arguments);
  const std::optional<Plan> old =
      arguments.plan.empty() ? std::nullopt : std::optional(load_old_plan(arguments.plan, file.problem));
  ReplanOptions replanning = arguments.replanning;
  std::vector<std::string> warnings;
  if (old) api::read_facts(arguments.freeze, arguments.missed, file.problem, *old, replanning, warnings);
  for (const std::string& warning : warnings) complain("warning: " + warning);

  SolveOptions options = arguments.options;
  options.cancelled = catch_interrupts();
  ProgressLine line;
  if (line.shown()) options.progress = [&](const Progress& progress) { line.show(elapsed(), progress); };
  options.spare_per_visit += report_time_per_visit * arguments.reports.size();
  if (options.time) *options.time -= elapsed();
  const Solved solved = old ? replan(file.problem, *old, replanning, options) : solve(file.problem, options);
  line.clear();
  for (const std::string& warning : api::broken_locks(solved.plan)) complain("warning: " + warning);
  return deliver(arguments, file, solved, "");
}

ExitStatus roll_command(const Arguments& arguments) {
  const io::ProblemFile file = load_for_planning(arguments);
  SolveOptions options = arguments.options;
  options.cancelled = catch_interrupts();
  RollOptions rolling = arguments.rolling;
  ProgressLine line;
  rolling.progress = [&](Day day) { line.show(fmt::format("day {} of {}", day + 1, file.problem.horizon().days)); };
  const Solved solved = roll(file.problem, rolling, options);
  line.clear();
  const Outcome outcome = outcome_of(file.problem, solved.plan, {});
  return deliver(arguments, file, solved,
                 fmt::format("orders     {} served, at {:.2f} each\n", outcome.served, outcome.cost_per_customer()));
}

ExitStatus bound_command(const Arguments& arguments) {
  const io::ProblemFile file = load(arguments);
  SolveOptions options = arguments.options;
  options.cancelled = catch_interrupts();
  ProgressLine line;
  if (line.shown()) options.progress = [&](const Progress& progress) { line.show(now() - arguments.start, progress); };
  if (options.time) *options.time -= now() - arguments.start;
  const Proof proof = bound(file.problem, options);
  line.clear();
  print(io::format_bound(proof, file.problem));
  return proof.lower_bound == Cost::unlimited() ? incomplete : done;
}

ExitStatus check_command(const Arguments& arguments) {
  const io::ProblemFile file = load(arguments);
  const Plan plan = load_plan(arguments.plan, file.problem);
  const check::Verdict verdict = check::check(file.problem, plan);
  const std::vector<Exception> exceptions = check::exceptions_of(file.problem, plan);
  std::string text = describe_calendar(file.problem, plan, exceptions, exceptions.size());
  for (const check::Fault& fault : verdict.faults)
    text += printable(fmt::format("broken     {}: {}", fault.rule, fault.detail)) + '\n';
  for (const std::string& id : verdict.missing)
    text += printable(fmt::format("missing    {} is required, but not visited", id)) + '\n';
  if (verdict.lost > 0)
    text += fmt::format("lost       {} required visit(s), although a day in reach was possible\n", verdict.lost);
  const std::string_view word = !verdict.valid() ? "invalid" : verdict.is_complete() ? "valid" : "valid, but partial";
  print(text + fmt::format("plan       {}\ncost       {:.6f}\n", word, verdict.cost.value()));
  return verdict.valid() && verdict.is_complete() ? done : incomplete;
}

ExitStatus report_command(const Arguments& arguments) {
  const io::ProblemFile file = load(arguments);
  const Plan plan = load_plan(arguments.plan, file.problem);
  check_outputs(arguments);
  std::vector<std::string> faults;
  try {
    faults = write_reports(file, plan, arguments.reports);
  } catch (const InputError& error) {
    throw InputError(arguments.plan, error.what());
  }
  if (!faults.empty())
    complain(fmt::format("warning: the plan breaks {} rule(s), first of all: {}", faults.size(), faults.front()));
  return faults.empty() ? status_of(plan) : incomplete;
}

ExitStatus compare_command(const Arguments& arguments) {
  const io::ProblemFile file = load(arguments);
  const Problem& problem = file.problem;
  for (const std::string& path : arguments.reports) {
    if (!api::is_comparison_format(extension_of(path)))
      throw InputError(path, "is not the name of a comparison; end it in .html, .xlsx or .csv");
  }
  check_outputs(arguments);
  const Plan old_plan = load_plan(arguments.plan, problem);
  const Plan new_plan = load_plan(arguments.new_plan, problem);
  const report::Digest before = digest_of(arguments.plan, problem, old_plan);
  const report::Digest after = digest_of(arguments.new_plan, problem, new_plan);
  const report::SideBySide plans = api::side_by_side(before, after);
  for (const std::string& path : arguments.reports)
    write_output(path, api::format_comparison(plans, extension_of(path)));
  std::string text;
  for (const std::string& line : to_lines(plans)) text += printable(line) + '\n';
  print(text);
  return done;
}

ExitStatus convert_command(const Arguments& arguments) {
  if (!arguments.plan.empty()) return convert_solution(arguments);
  const std::string extension = extension_of(arguments.output);
  if (extension != ".lp" && extension != ".mps") {
    if (arguments.options.choices.formulation)
      throw InputError("--formulation", "is for a model; end the output's name in .lp or .mps");
    return write_problem(
        arguments,
        load(arguments, extension_of(arguments.output) == ".xlsx" ? io::KeepJson::for_workbook : io::KeepJson::yes)
            .json);
  }
  const io::ProblemFile file = load(arguments);
  check_outputs(arguments);
  write_output(arguments.output, format_model(file.problem, arguments.options.choices,
                                              extension == ".lp" ? ModelFormat::lp : ModelFormat::mps));
  return done;
}

ExitStatus generate_command(const Arguments& arguments, std::string_view kind) {
  if (kind == "multi-zone")
    return write_problem(arguments, io::format_json(generate::multi_zone(arguments.multi_zone)));
  if (kind == "orders") return write_problem(arguments, io::format_json(generate::orders(arguments.orders)));
  if (kind == "periodic") return write_problem(arguments, io::format_json(generate::periodic(arguments.periodic)));
  const io::ProblemFile source = load(arguments);
  std::string json;
  try {
    json = io::format_json(generate::time_spread(source.problem, arguments.time_spread));
  } catch (const InputError& error) {
    throw InputError(arguments.problem, error.what());
  }
  return write_problem(arguments, json);
}

ExitStatus template_command(const Arguments& arguments) {
  if (extension_of(arguments.output) != ".xlsx")
    throw InputError(arguments.output, "the template is a workbook; end its name in .xlsx");
  if (std::error_code ignored; std::filesystem::exists(arguments.output, ignored)) {
    throw InputError(arguments.output,
                     "exists already, and may have been filled in; remove it, or choose another name");
  }
  write_output(arguments.output, io::format_template());
  return done;
}

}  // namespace rondo::cli
