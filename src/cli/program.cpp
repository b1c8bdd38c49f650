// Declares the arguments, and turns failures into exit statuses.
#include "cli/program.hpp"

#include <csignal>

#include "cli/flags.hpp"
#include "cli/manual.hpp"
#include "cli/serve_command.hpp"
#include "cli/terminal.hpp"

namespace rondo::cli {
namespace {

constexpr const char* plan_help = "A plan in JSON, or its driver sheets as .xlsx or .csv";

CLI::App& add_command(CLI::App& app, const char* name, const char* help, const char* examples, Arguments& arguments) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.footer(std::string("Examples:\n") + examples);
  command
      .add_option("PROBLEM", arguments.problem,
                  "A CSV or XLSX spreadsheet, a folder of CSVs, JSON, or a benchmark file")
      ->required()
      ->type_name("FILE");
  add_repeated(command, "--set", arguments.settings.set, "PATH=VALUE",
               "Change a value in the problem; may be repeated");
  add_problem_flags(command, arguments.settings);
  add_service_flags(command, arguments.settings);
  return command;
}

void add_plan_outputs(CLI::App& command, Arguments& arguments) {
  command.add_option("-o,--output", arguments.output, "Where to write the plan; - prints the plan alone")
      ->type_name("FILE");
  add_repeated(command, "--report", arguments.reports, "FILE",
               "Also write a report (see rondo report); may be repeated");
}

CLI::App& add_solve(CLI::App& app, Arguments& arguments) {
  CLI::App& command =
      add_command(app, "solve", "Plan a problem",
                  "  rondo solve customers.csv --depot 52.09,5.11 --workdays mon-fri --report rounds.html\n"
                  "  rondo solve week.json -o plan.json\n"
                  "  rondo solve changed.json --from plan.json --freeze 7 -o new-plan.json\n"
                  "  rondo solve week.json --from plan.json --freeze 2 --off van-2=3 --missed bakery=2\n"
                  "  rondo solve week.json --time 10 --set vehicles.van.count=4\n"
                  "  rondo solve pr01 --iterations 500000 --threads 2 --seed 7 -o -",
                  arguments);
  add_plan_outputs(command, arguments);
  add_effort_flags(command, arguments.options);
  command.add_flag("--bound", arguments.options.bound, "Give the search's plan a lower bound");
  add_replan_flags(command, arguments);
  return command;
}

CLI::App& add_roll(CLI::App& app, Arguments& arguments) {
  CLI::App& command =
      add_command(app, "roll", "Plan day by day, as the orders become known; --time and --iterations are for each step",
                  "  rondo roll orders.json --plan-days 5 --commit-days 1 --time 1 -o driven.json", arguments);
  Rolling& rolling = arguments.rolling;
  add_number<int>(command, "--plan-days", "How many days each step plans", 1, Limits::days, [&](int days) {
    rolling.plan_days = days;
  })->required();
  add_number<int>(command, "--commit-days", "How many of those are driven (default: 1)", 1, Limits::days,
                  [&](int days) { rolling.commit_days = days; });
  add_roll_flags(command, rolling);
  add_plan_outputs(command, arguments);
  add_effort_flags(command, arguments.options);
  return command;
}

CLI::App& add_sweep(CLI::App& app, Arguments& arguments) {
  CLI::App& command =
      *app.add_subcommand("sweep", "Solve each what-if and compare them; --time and --iterations are for each");
  command.footer(
      "Examples:\n  rondo sweep week.json --set vehicles.van.count=2,3,4 --set rules.same_driver=false,true --time 5\n"
      "  rondo sweep month.json --from plan.json --max-changes 5%,10%,25% --time 20 -o savings.svg\n"
      "  rondo sweep orders.json --plan-days 1,3,5 --commit-days 1,2 --time 1 -o rolling.csv -o rolling.svg");
  command.add_option("PROBLEM", arguments.problems, "One or more, in any format")->required()->type_name("FILE");
  add_repeated(command, "--set", arguments.settings.set, "PATH=V1,V2,...", "The values to try; may be repeated");
  for (const auto& [flag, days] :
       {std::pair("--plan-days", &arguments.plan_days), std::pair("--commit-days", &arguments.commit_days)})
    command.add_option(flag, *days, "Play a rolling horizon with each of these")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->check(CLI::Range(1, Limits::days));
  command.get_option("--commit-days")->needs("--plan-days");
  add_repeated(command, "-o,--output", arguments.reports, "FILE",
               "Also write the table as .csv, or a chart as .svg; may be repeated");
  add_roll_flags(command, arguments.rolling);
  add_problem_flags(command, arguments.settings);
  add_service_flags(command, arguments.settings);
  add_effort_flags(command, arguments.options);
  add_replan_flags(command, arguments, &arguments.max_changes);
  return command;
}

CLI::App& add_compare(CLI::App& app, Arguments& arguments) {
  CLI::App& command = add_command(app, "compare", "Set two plans of a problem side by side, and list the changes",
                                  "  rondo compare week.json today.xlsx plan.json -o savings.html", arguments);
  command.add_option("OLD", arguments.plan, "A plan, its driver sheets, or a list with today's drivers and days")
      ->required()
      ->type_name("FILE");
  command.add_option("NEW", arguments.new_plan, "Another such plan")->required()->type_name("FILE");
  add_repeated(command, "-o,--output", arguments.reports, "FILE",
               "Also write it as .html, .xlsx or .csv; may be repeated");
  return command;
}

CLI::App& add_convert(CLI::App& app, Arguments& arguments) {
  CLI::App& command = add_command(app, "convert", "Write a problem as JSON, as a workbook or as an integer program",
                                  "  rondo convert C101.txt -o c101.json\n"
                                  "  rondo convert week.json -o week.xlsx\n"
                                  "  rondo convert week.json --formulation load -o model.lp\n"
                                  "  rondo convert week.json --formulation load --solution model.sol -o plan.json",
                                  arguments);
  command.add_option("-o,--output", arguments.output, ".json, .xlsx, .lp or .mps; - prints JSON")
      ->required()
      ->type_name("FILE");
  add_model_flags(command, arguments.options);
  command
      .add_option("--solution", arguments.plan, "Another solver's values for that program; the output is their plan")
      ->type_name("FILE");
  return command;
}

CLI::App& add_generate(CLI::App& app, Arguments& arguments) {
  CLI::App& command = *app.add_subcommand("generate", "Write a made-up problem")->require_subcommand(1);
  command.footer(
      "Examples:\n  rondo generate periodic --customers 96 --days 6 --patterns irregular -o week.json\n"
      "  rondo generate time-spread R101.txt --customers 15 --seed 3 -o cash.json");
  Recipe& recipe = arguments.recipe;
  // The library knows the range of each number for each kind.
  const auto add_count = [](CLI::App& kind, const char* flag, const char* help, std::optional<int>& target) {
    add_number<int>(kind, flag, help, 0, Limits::customers, [&target](int count) { target = count; });
  };
  const auto add_kind = [&](const char* name, const char* help) -> CLI::App& {
    CLI::App& kind = *command.add_subcommand(name, help)->callback([&recipe, name] { recipe.kind = name; });
    kind.add_option("-o,--output", arguments.output, ".json or .xlsx (default: print JSON)")->type_name("FILE");
    add_count(kind, "--customers", "How many", recipe.customers);
    add_number<std::uint64_t>(kind, "--seed", "Of the random choices (default: 0)", 0, UINT64_MAX,
                              [&recipe](std::uint64_t seed) { recipe.seed = seed; });
    return kind;
  };
  CLI::App& zones = add_kind("multi-zone", "Supply points, after Crainic, Gajpal and Gendreau");
  add_count(zones, "--zones", "How many supply points (default: 4)", recipe.zones);
  add_count(zones, "--stations", "How many waiting stations (default: one for 100 customers)", recipe.stations);
  add_count(zones, "--window", "The mean width of a time window (default: 300)", recipe.window);
  CLI::App& cash = add_kind("time-spread", "Cash transport, from a Solomon file");
  add_count(cash, "--days", "Of the horizon", recipe.days);
  cash.add_option("SOLOMON", arguments.problem, "Gives the places and the windows")->required()->type_name("FILE");
  CLI::App& orders = add_kind("orders", "For a rolling horizon, after Athanasopoulos");
  add_count(orders, "--days", "Of the horizon (default: 30)", recipe.days);
  add_count(orders, "--window", "The days on which an order may be served (default: 5)", recipe.window);
  add_count(orders, "--notice", "The days by which it is known before those (default: 0)", recipe.notice);
  add_count(orders, "--vehicles", "How many (default: 2)", recipe.vehicles);
  add_count(orders, "--pinned", "Stops tied to each vehicle on each day (default: 0)", recipe.pinned);
  CLI::App& periodic = add_kind("periodic", "After Cordeau, Laporte and Mercier");
  add_count(periodic, "--days", "Of the horizon", recipe.days);
  add_choice(periodic, "--patterns", "The choice of days (default: standard)", recipe.patterns);
  add_choice(periodic, "--windows", "The time windows (default: narrow)", recipe.windows);
  add_count(periodic, "--vehicles", "How many", recipe.vehicles);
  return command;
}

CLI::App& add_bound(CLI::App& app, Arguments& arguments) {
  CLI::App& command =
      add_command(app, "bound", "Print a lower bound on the cost of any complete plan",
                  "  rondo bound week.json --time 30\n  rondo bound zones.json --zones quick", arguments);
  add_effort_flags(command, arguments.options);
  add_choice(command, "--zones", "Which bound for supply points (default: the better one)", arguments.options.zones);
  return command;
}

int run(int count, const char* const* words, const std::vector<std::string>& program) {
  Arguments arguments;
  CLI::App app("Rondo plans recurring work: which days each customer is visited, by whom, in what order and when.",
               "rondo");
  app.set_version_flag("--version", "rondo " + version());
  app.require_subcommand(0, 1);
  const CLI::App& solve = add_solve(app, arguments);
  ServeArguments serving;
  const CLI::App& serve = add_serve(app, serving);
  BackupArguments copying;
  const CLI::App& backup = add_backup(app, copying);
  const CLI::App& roll = add_roll(app, arguments);
  const CLI::App& sweep = add_sweep(app, arguments);
  const CLI::App& bound = add_bound(app, arguments);
  CLI::App& check = add_command(app, "check", "List the rules that a plan breaks, and recompute its cost",
                                "  rondo check week.json plan.json", arguments);
  check.add_option("PLAN", arguments.plan, plan_help)->required()->type_name("FILE");
  CLI::App& report = add_command(app, "report", "Write a plan as a page with a map, a workbook or a calendar",
                                 "  rondo report week.json plan.json -o rounds.html -o rounds.xlsx", arguments);
  report.add_option("PLAN", arguments.plan, plan_help)->required()->type_name("FILE");
  add_repeated(report, "-o,--output", arguments.reports, "FILE",
               ".html, .xlsx, .csv, .geojson or .ics; may be repeated")
      ->required();
  const CLI::App& compare = add_compare(app, arguments);
  CLI::App& offer = add_command(app, "offer", "List the days that can be promised to a customer whom a plan lacks",
                                "  rondo offer month.json plan.json --customer bakery", arguments);
  offer.add_option("PLAN", arguments.plan, plan_help)->required()->type_name("FILE");
  offer.add_option("--customer", arguments.customer, "Its id in the problem")->required()->type_name("ID");
  const CLI::App& convert = add_convert(app, arguments);
  CLI::App& blank = *app.add_subcommand("template", "Write a workbook to fill in, with a note on each column");
  blank.add_option("-o,--output", arguments.output, "An .xlsx file that does not exist yet")
      ->required()
      ->type_name("FILE");
  const CLI::App& generator = add_generate(app, arguments);
  CLI::App& describe = *app.add_subcommand("describe", "Print the manual page, or the completion for Bash")->group("");
  describe.add_option("FORM", arguments.output)->required()->check(CLI::IsMember({"man", "bash"}));
  app.footer(
      "Examples:\n"
      "  rondo serve\n"
      "  rondo template -o rounds.xlsx\n"
      "  rondo solve rounds.xlsx --report rounds.html\n"
      "  rondo solve week.json --time 10 -o plan.json\n"
      "  rondo check week.json plan.json\n"
      "  rondo convert C101.txt -o c101.json\n\n"
      "Exit status: 0 complete or valid; 1 partial or invalid; 2 bad input; 3 a write or a server failed.");
  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? done : bad_input;
  }
  if (solve.parsed()) return solve_command(arguments);
  if (serve.parsed()) return serve_command(std::move(serving), program);
  if (backup.parsed()) return backup_command(copying);
  if (roll.parsed()) return roll_command(arguments);
  if (sweep.parsed()) return sweep_command(arguments);
  if (bound.parsed()) return bound_command(arguments);
  if (check.parsed()) return check_command(arguments);
  if (report.parsed()) return report_command(arguments);
  if (compare.parsed()) return compare_command(arguments);
  if (offer.parsed()) return offer_command(arguments);
  if (generator.parsed()) return generate_command(arguments);
  if (blank.parsed()) return template_command(arguments);
  if (convert.parsed()) return convert_command(arguments);
  if (describe.parsed()) {
    print(arguments.output == "man" ? manual_page(app) : bash_completion(app));
    return done;
  }
  std::cerr << app.help();
  return bad_input;
}

}  // namespace

int run_program(int count, const char* const* words, const std::vector<std::string>& program) {
  // A closed pipe or a size limit is then a failed write like any other.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  try {
    if (count != 2 || words[1] != std::string_view(server::search_command)) return run(count, words, program);
    server::search_for_server();
    return done;
  } catch (const InputError& error) {
    complain(error.what());
    return bad_input;
  } catch (const OutsideError& error) {
    complain(error.what());
  } catch (const std::bad_alloc&) {
    complain("out of memory; use fewer threads, or a machine with more");
  } catch (const std::exception& error) {
    complain(std::string("internal error: ") + error.what());
  }
  return outside_failure;
}

}  // namespace rondo::cli
