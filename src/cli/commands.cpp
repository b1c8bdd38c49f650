#include "cli/commands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "cli/outputs.hpp"

namespace rondo::cli {
namespace {

void warn(const std::string& warning) { complain("warning: " + warning); }

void warn_about(const std::string& path, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) warn(fmt::format("{}: {}", path, warning));
}

/// A list that is its own old plan describes today's rounds, and does not prescribe them.
Settings settings_for(const std::string& problem, const Arguments& arguments) {
  Settings settings = arguments.settings;
  std::error_code ignored;
  if (std::filesystem::equivalent(problem, arguments.plan, ignored) &&
      settings.flags.emplace("free-rounds", "yes").second)
    inform(
        "the list's drivers, days and weeks count as today's rounds; give later commands --free-rounds, or they are "
        "rules");
  return settings;
}

Problem load(const Arguments& arguments) {
  Problem problem = Problem::read(arguments.problem, settings_for(arguments.problem, arguments));
  if (arguments.plan.empty()) std::ranges::for_each(problem.notes(), inform);
  warn_about(arguments.problem, problem.warnings());
  return problem;
}

Plan load_plan(const std::string& path, const Problem& problem) {
  Plan plan = Plan::read(path, problem);
  warn_about(path, plan.warnings());
  return plan;
}

/// This comes before any work that could not be saved.
void check_outputs(const Arguments& arguments, Replacing replacing) {
  std::vector<std::string> others{arguments.problem, arguments.plan, arguments.new_plan};
  check_own_output(arguments.output, others, replacing);
  others.push_back(arguments.output);
  for (const std::string& report : arguments.reports) {
    check_report_name(report);
    check_own_output(report, others, Replacing::results);
  }
}

/// Gives the format in which the command writes its problem.
std::string problem_format(const Arguments& arguments) {
  return extension_of(arguments.output) == "xlsx" ? "xlsx" : "json";
}

ExitStatus write_problem(const Arguments& arguments, const std::string& bytes) {
  if (problem_format(arguments) == "json") check_json_name(arguments.output, "use .json or .xlsx");
  check_outputs(arguments, Replacing::problems);
  write_output(arguments.output.empty() ? "-" : arguments.output, bytes, Replacing::problems);
  return done;
}

ExitStatus status_of(const Plan& plan) {
  return plan.status() == Status::partial || plan.status() == Status::infeasible ? incomplete : done;
}

ExitStatus convert_solution(const Arguments& arguments) {
  const Problem problem = load(arguments);
  check_json_name(arguments.output, "use .json for the plan");
  check_outputs(arguments, Replacing::results);
  const Plan plan = import_solution(problem, arguments.plan, arguments.options);
  write_output(arguments.output, plan.format("json"));
  return status_of(plan);
}

Problem load_for_planning(const Arguments& arguments) {
  Problem problem = load(arguments);
  check_json_name(arguments.output, "use .json, or write a report with --report");
  check_outputs(arguments, Replacing::results);
  std::ranges::for_each(problem.shortages(), warn);
  return problem;
}

/// From now on Ctrl-C ends the search, and not the program.
Options options_of(const Arguments& arguments, ProgressLine& line) {
  Options options = arguments.options;
  options.cancelled = catch_interrupts();
  options.on_warning = [&line](const std::string& warning) {
    line.wipe();
    warn(warning);
  };
  return options;
}

/// Gives the options of a single search. Its time includes the reading, unless that may have taken minutes for a map or
/// for addresses.
Options timed_options_of(const Arguments& arguments, ProgressLine& line) {
  Options options = options_of(arguments, line);
  if (line.shown()) options.progress = [&](const Progress& progress) { line.show(arguments.elapsed(), progress); };
  const auto& flags = arguments.settings.flags;
  if (options.time && !flags.contains("map") && !flags.contains("geocoder"))
    options.time = std::max(0.0, *options.time - arguments.elapsed().count());
  return options;
}

ExitStatus deliver(const Arguments& arguments, const Plan& plan) {
  if (!arguments.output.empty()) write_output(arguments.output, plan.format("json"));
  write_reports(plan, arguments.reports);
  if (arguments.output != "-") print(plan.summary());
  return status_of(plan);
}

}  // namespace

ExitStatus solve_command(const Arguments& arguments) {
  const Problem problem = load_for_planning(arguments);
  ProgressLine line;
  Options options = timed_options_of(arguments, line);
  options.from_file = arguments.plan;
  options.reports = static_cast<int>(arguments.reports.size());
  const Plan plan = solve(problem, options);
  line.wipe();
  return deliver(arguments, plan);
}

ExitStatus roll_command(const Arguments& arguments) {
  const Problem problem = load_for_planning(arguments);
  ProgressLine line;
  Rolling rolling = arguments.rolling;
  rolling.on_day = [&](int day) { line.show(fmt::format("day {} of {}", day, problem.days())); };
  const Plan plan = roll(problem, rolling, options_of(arguments, line));
  line.wipe();
  return deliver(arguments, plan);
}

ExitStatus sweep_command(const Arguments& arguments) {
  for (const std::string& path : arguments.reports) {
    if (extension_of(path) != "csv" && extension_of(path) != "svg")
      refuse(path, "end it in .csv for the table, or .svg for the chart");
    check_own_output(path, arguments.problems, Replacing::results);
    check_own_output(path, std::span(&arguments.plan, 1), Replacing::results);
  }
  Sweep what_ifs{{},
                 settings_for(arguments.problems.front(), arguments),
                 arguments.plan_days,
                 arguments.commit_days,
                 arguments.rolling};
  what_ifs.max_changes = arguments.max_changes;
  for (const std::string& path : arguments.problems) what_ifs.problems.emplace_back(std::filesystem::path(path));
  ProgressLine line;
  what_ifs.on_progress = [&](int finished, int total) {
    line.show(fmt::format("what-if {} of {}", std::min(finished + 1, total), total));
  };
  Options options = options_of(arguments, line);
  options.from_file = arguments.plan;
  const Outcomes outcomes = sweep(what_ifs, options);
  line.wipe();
  print(outcomes.format("txt"));
  for (const std::string& path : arguments.reports) write_output(path, outcomes.format(extension_of(path)));
  return outcomes.is_complete ? done : incomplete;
}

ExitStatus bound_command(const Arguments& arguments) {
  const Problem problem = load(arguments);
  ProgressLine line;
  const Bound found = bound(problem, timed_options_of(arguments, line));
  line.wipe();
  print(found.json);
  return found.lower_bound ? done : incomplete;
}

ExitStatus check_command(const Arguments& arguments) {
  const Verdict verdict = check_file(load(arguments), arguments.plan);
  warn_about(arguments.plan, verdict.warnings);
  print(verdict.summary);
  return verdict.valid() && verdict.missing.empty() && verdict.lost == 0 ? done : incomplete;
}

ExitStatus report_command(const Arguments& arguments) {
  const Problem problem = load(arguments);
  const Plan plan = load_plan(arguments.plan, problem);
  check_outputs(arguments, Replacing::results);
  write_reports(plan, arguments.reports);
  const std::vector<std::string> faults = check(problem, plan).faults;
  if (!faults.empty()) warn(fmt::format("the plan breaks {} rule(s), first of all: {}", faults.size(), faults.front()));
  return faults.empty() ? status_of(plan) : incomplete;
}

ExitStatus compare_command(const Arguments& arguments) {
  const Problem problem = load(arguments);
  for (const std::string& path : arguments.reports) {
    if (std::ranges::count(std::array{"html", "xlsx", "csv"}, extension_of(path)) == 0)
      refuse(path, "is not the name of a comparison; end it in .html, .xlsx or .csv");
  }
  check_outputs(arguments, Replacing::results);
  const Plan before = load_plan(arguments.plan, problem);
  const Plan after = load_plan(arguments.new_plan, problem);
  for (const std::string& path : arguments.reports) write_output(path, compare(before, after, extension_of(path)));
  print(compare(before, after, "txt"));
  return done;
}

ExitStatus offer_command(const Arguments& arguments) {
  const Problem problem = load(arguments);
  const std::vector<Offer> all = offers(problem, load_plan(arguments.plan, problem), arguments.customer);
  std::string lines;
  for (const auto& [visits, cost] : all) {
    nlohmann::ordered_json offer = {
        {"days", {}}, {"vehicle", visits.front().vehicle}, {"start", visits.front().start}, {"cost", cost}};
    for (const auto& [day, vehicle, start] : visits) {
      offer["days"].push_back(day);
      offer["visits"].push_back({{"day", day}, {"vehicle", vehicle}, {"start", start}});
    }
    lines += (lines.empty() ? "\n  " : ",\n  ") + offer.dump();
  }
  print(fmt::format("{{\"offers\": [{}{}]}}\n", lines, all.empty() ? "" : "\n"));
  if (all.empty())
    inform("no day fits beside the other visits as they are; plan again with --from, which may move some");
  return all.empty() ? incomplete : done;
}

ExitStatus convert_command(const Arguments& arguments) {
  if (!arguments.plan.empty()) return convert_solution(arguments);
  const std::string extension = extension_of(arguments.output);
  if (extension == "lp" || extension == "mps") {
    const Problem problem = load(arguments);
    check_outputs(arguments, Replacing::problems);
    write_output(arguments.output, export_program(problem, extension, arguments.options), Replacing::problems);
    return done;
  }
  if (!arguments.options.formulation.empty())
    refuse("--formulation", "is for a model; end the output's name in .lp or .mps");
  const Conversion conversion = convert(arguments.problem, problem_format(arguments), arguments.settings);
  std::ranges::for_each(conversion.notes, inform);
  warn_about(arguments.problem, conversion.warnings);
  return write_problem(arguments, conversion.bytes);
}

ExitStatus generate_command(const Arguments& arguments) {
  Recipe recipe = arguments.recipe;
  if (!arguments.problem.empty()) recipe.source = load(arguments);
  std::string json;
  try {
    json = generate(recipe);
  } catch (const InputError& error) {
    if (recipe.source) refuse(arguments.problem, error.what());
    throw;
  }
  return write_problem(arguments, problem_format(arguments) == "json" ? json : Problem::parse(json).format("xlsx"));
}

ExitStatus template_command(const Arguments& arguments) {
  if (extension_of(arguments.output) != "xlsx")
    refuse(arguments.output, "the template is a workbook; end its name in .xlsx");
  if (std::error_code ignored; std::filesystem::exists(arguments.output, ignored))
    refuse(arguments.output, "exists already, and may have been filled in; remove it, or choose another name");
  write_output(arguments.output, blank_workbook());
  return done;
}

}  // namespace rondo::cli
