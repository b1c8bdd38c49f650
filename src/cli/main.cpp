// The command line: declares the arguments, and turns failures into exit statuses.
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <csignal>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "model/error.hpp"
#include "text/text.hpp"

namespace rondo::cli {
namespace {

/// CLI11's own conversions let "nan" through, and wrap "-1" around.
template <class Number>
CLI::Option* add_number(CLI::App& command, const std::string& flag, const std::string& help, Number least, Number most,
                        std::function<void(Number)> store) {
  const auto parse = [=](const std::string& text) {
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size() || !(value >= least && value <= most)) {
      throw InputError(flag, fmt::format("found {}; write a {}number from {} to {}", in_quotes(text),
                                         std::is_integral_v<Number> ? "whole " : "", least, most));
    }
    store(value);
  };
  return command.add_option_function<std::string>(flag, parse, help)->type_name("N");
}

[[noreturn]] void refuse(const std::string& what) {
  throw InputError(what, "not supported by this version of Rondo; leave it out");
}

/// Parts of the public contract that do not work yet are refused by name, and not shown in the help.
void add_unsupported(CLI::App& command, std::initializer_list<const char*> flags) {
  for (const std::string flag : flags) {
    command.add_option_function<std::string>(flag, [flag](const std::string&) { refuse(flag); })
        ->expected(0, 1)
        ->group("");
  }
}

/// An option that takes one value each time, and may be repeated.
CLI::Option* add_repeated(CLI::App& command, const char* flag, std::vector<std::string>& values, const char* type,
                          const char* help) {
  return command.add_option(flag, values, help)->type_name(type)->expected(1)->allow_extra_args(false)->take_all();
}

/// Takes a word from the list, and stores its index.
template <class Kind>
void add_choice(CLI::App& command, const char* flag, const char* help, const std::vector<std::string>& words,
                Kind& target) {
  const auto store = [words, &target](const std::string& word) {
    target = static_cast<Kind>(std::ranges::find(words, word) - words.begin());
  };
  command.add_option_function<std::string>(flag, store, help)->check(CLI::IsMember(words));
}

void add_list_flags(CLI::App& command, io::Overrides& overrides) {
  constexpr const char* group = "For a customer list (these also change any other problem)";
  constexpr std::array<std::array<const char*, 3>, 12> flags{{
      {"depot", "LAT,LON", "Where routes start and end; or the id of a row in the list, or none"},
      {"days", "N", "How many days to plan (default: the fewest weeks that fit the frequencies)"},
      {"start", "DATE", "The date of day 1 (default: a Monday)"},
      {"workdays", "DAYS", "Such as mon-fri (default: all)"},
      {"holidays", "DATES", "Dates on which nobody works"},
      {"shift", "FROM-TO", "Such as 07:30-16:30"},
      {"break", "MINUTES", "The length of the drivers' break"},
      {"break-window", "FROM-TO", "When it may start, such as 11:30-13:30"},
      {"capacity", "Q", "Of a vehicle: 850, or \"850 kg, 5400 l\""},
      {"service", "MINUTES", "At each stop for which the list does not say"},
      {"speed", "KMH", "For travel as the crow flies (default: 40)"},
      {"balance", "WHAT", "Even out the hours between vehicles, days or both"},
  }};
  for (const auto& [name, type, help] : flags) {
    const auto store = [&overrides, key = name](const std::string& value) { overrides.shorthands[key] = value; };
    command.add_option_function<std::string>(std::string("--") + name, store, help)->type_name(type)->group(group);
  }
  add_repeated(command, "--column", overrides.columns, "FIELD=HEADER", "Which column holds a field, as in lat=Breite")
      ->group(group);
}

void add_rule_flags(CLI::App& command, io::Overrides& overrides) {
  for (const auto& [name, help] : {std::pair("same-driver", "One vehicle makes all visits to a customer"),
                                   std::pair("no-crossings", "On a day, no two legs between customers cross"),
                                   std::pair("no-waiting", "Each service starts on arrival"),
                                   std::pair("fewest-vehicles", "A smaller fleet beats any saving")}) {
    const auto store = [&overrides, key = name] { overrides.shorthands[key] = "yes"; };
    command.add_flag_callback(std::string("--") + name, store, help)->group("Rules");
  }
  for (const auto& [name, help] : {std::pair("time-spread", "Two visits to a customer start at least so far apart"),
                                   std::pair("time-band", "Two visits to a customer start at most so far apart")}) {
    const auto store = [&overrides, key = name](const std::string& value) { overrides.shorthands[key] = value; };
    command.add_option_function<std::string>(std::string("--") + name, store, help)
        ->type_name("MINUTES")
        ->group("Rules");
  }
}

CLI::App& add_command(CLI::App& app, const char* name, const char* help, const char* examples, Arguments& arguments) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.footer(std::string("Examples:\n") + examples);
  command
      .add_option("PROBLEM", arguments.problem,
                  "A CSV or XLSX spreadsheet, a folder of CSVs, JSON, or a benchmark file")
      ->required()
      ->type_name("FILE");
  add_number<int>(command, "--vehicles", "The number of vehicles, for a fleet with one entry", 0, limits::vehicles,
                  [&](int count) { arguments.overrides.vehicles = count; });
  add_repeated(command, "--set", arguments.overrides.settings, "PATH=VALUE",
               "Change a value in the problem; may be repeated");
  add_list_flags(command, arguments.overrides);
  add_rule_flags(command, arguments.overrides);
  return command;
}

void add_model_flags(CLI::App& command, compact::Choices& choices) {
  using compact::inequality_names;
  const auto formulate = [&choices](const std::string& word) {
    choices.formulation = static_cast<compact::Formulation>(std::ranges::find(compact::formulation_names, word) -
                                                            compact::formulation_names.begin());
  };
  command
      .add_option_function<std::string>("--formulation", formulate,
                                        "Of the integer program (default: the one that suits the problem)")
      ->check(CLI::IsMember(
          std::vector<std::string>(compact::formulation_names.begin(), compact::formulation_names.end())));
  const auto leave_out = [&choices](const std::vector<std::string>& words) {
    for (const std::string& word : words)
      choices.left_out[std::ranges::find(inequality_names, word) - inequality_names.begin()] = true;
  };
  command
      .add_option_function<std::vector<std::string>>("--without", leave_out,
                                                     "Valid inequalities to leave out of it, as in I1,I3")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::IsMember(std::vector<std::string>(inequality_names.begin(), inequality_names.end())));
}

void add_effort_flags(CLI::App& command, SolveOptions& options) {
  add_number<double>(command, "--time", "Wall-clock seconds in all (default: until stalled or proved, at most 60)", 0,
                     1e8, [&](double seconds) { options.time = Seconds(seconds); })
      ->type_name("SECONDS");
  add_number<std::int64_t>(command, "--iterations", "Search steps over all threads; gives the same plan each time", 0,
                           1'000'000'000'000'000, [&](std::int64_t count) { options.iterations = count; });
  add_number<int>(command, "--threads", "Threads to work with (default: all cores)", 1, limits::threads,
                  [&](int count) { options.threads = count; });
  add_number<std::uint64_t>(command, "--seed", "Seed of the random choices (default: 0)", 0, UINT64_MAX,
                            [&](std::uint64_t seed) { options.seed = seed; });
  add_choice(command, "--method", "How to plan (default: search)", {method_names.begin(), method_names.end()},
             options.method);
  command.add_flag("--cold", options.cold, "A method that proves starts without a plan from the search");
  add_number<double>(command, "--pruning", "Drop the exact method's less promising nodes, and the proof (default: 0)",
                     0, 1, [&](double threshold) { options.pruning = threshold; });
  add_model_flags(command, options.choices);
  add_choice(command, "--benders", "Branch and check, or the classic loop (default: check)", {"check", "loop"},
             options.choices.benders);
}

CLI::App& add_solve(CLI::App& app, Arguments& arguments) {
  CLI::App& command =
      add_command(app, "solve", "Plan a problem",
                  "  rondo solve customers.csv --depot 52.09,5.11 --workdays mon-fri --report rounds.html\n"
                  "  rondo solve week.json -o plan.json\n"
                  "  rondo solve week.json --time 10 --set vehicles.van.count=4\n"
                  "  rondo solve pr01 --iterations 500000 --threads 2 --seed 7 -o -",
                  arguments);
  SolveOptions& options = arguments.options;
  command.add_option("-o,--output", arguments.output, "Where to write the plan; - prints the plan alone")
      ->type_name("FILE");
  add_repeated(command, "--report", arguments.reports, "FILE",
               "Also write a report (see rondo report); may be repeated");
  add_effort_flags(command, options);
  command.add_flag("--bound", options.bound, "Give the search's plan a lower bound");
  add_unsupported(command, {"--from"});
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
  add_model_flags(command, arguments.options.choices);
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
  const auto add_kind = [&](const char* name, const char* help, auto& recipe) -> CLI::App& {
    CLI::App& kind = *command.add_subcommand(name, help);
    kind.add_option("-o,--output", arguments.output, ".json or .xlsx (default: print JSON)")->type_name("FILE");
    add_number<int>(kind, "--customers", "How many", 1, limits::customers,
                    [&](int count) { recipe.customers = count; });
    add_number<std::uint64_t>(kind, "--seed", "Of the random choices (default: 0)", 0, UINT64_MAX,
                              [&](std::uint64_t seed) { recipe.seed = seed; });
    return kind;
  };
  const auto add_count = [](CLI::App& kind, const char* flag, const char* help, int least, int most, auto& target) {
    add_number<int>(kind, flag, help, least, most, [&target](int count) { target = count; });
  };
  CLI::App& zones = add_kind("multi-zone", "Supply points, after Crainic, Gajpal and Gendreau", arguments.multi_zone);
  add_count(zones, "--zones", "How many supply points (default: 4)", 1, limits::waypoints, arguments.multi_zone.zones);
  add_count(zones, "--stations", "How many waiting stations (default: one for 100 customers)", 0, limits::waypoints,
            arguments.multi_zone.stations);
  add_count(zones, "--window", "The mean width of a time window (default: 300)", 0, 100'000,
            arguments.multi_zone.window);
  CLI::App& cash = add_kind("time-spread", "Cash transport, from a Solomon file", arguments.time_spread);
  add_count(cash, "--days", "Of the horizon", 2, limits::days, arguments.time_spread.days);
  cash.add_option("SOLOMON", arguments.problem, "Gives the places and the windows")->required()->type_name("FILE");
  generate::PeriodicRecipe& recipe = arguments.periodic;
  CLI::App& periodic = add_kind("periodic", "After Cordeau, Laporte and Mercier", recipe);
  add_count(periodic, "--days", "Of the horizon", 1, generate::PeriodicRecipe::most_days, recipe.days);
  add_choice(periodic, "--patterns", "The choice of days (default: standard)", {"standard", "more-visits", "irregular"},
             recipe.patterns);
  add_choice(periodic, "--windows", "The time windows (default: narrow)", {"narrow", "wide", "none"}, recipe.windows);
  add_count(periodic, "--vehicles", "How many", 1, limits::vehicles, recipe.vehicles);
  return command;
}

int run(int count, char** words) {
  Arguments arguments;
  CLI::App app("Rondo plans recurring work: which days each customer is visited, by whom, in what order and when.",
               "rondo");
  app.set_version_flag("--version", "rondo " RONDO_VERSION);
  app.require_subcommand(0, 1);
  const CLI::App& solve = add_solve(app, arguments);
  CLI::App& bound = add_command(app, "bound", "Print a lower bound on the cost of any complete plan",
                                "  rondo bound week.json --time 30", arguments);
  add_effort_flags(bound, arguments.options);
  CLI::App& check = add_command(app, "check", "List the rules that a plan breaks, and recompute its cost",
                                "  rondo check week.json plan.json", arguments);
  check.add_option("PLAN", arguments.plan, "A plan in JSON")->required()->type_name("FILE");
  CLI::App& report = add_command(app, "report", "Write a plan as a page with a map, a workbook or a calendar",
                                 "  rondo report week.json plan.json -o rounds.html -o rounds.xlsx", arguments);
  report.add_option("PLAN", arguments.plan, "A plan in JSON")->required()->type_name("FILE");
  add_repeated(report, "-o,--output", arguments.reports, "FILE",
               ".html, .xlsx, .csv, .geojson or .ics; may be repeated")
      ->required();
  const CLI::App& convert = add_convert(app, arguments);
  CLI::App& blank = *app.add_subcommand("template", "Write a workbook to fill in, with a note on each column");
  blank.add_option("-o,--output", arguments.output, "An .xlsx file that does not exist yet")
      ->required()
      ->type_name("FILE");
  const CLI::App& generator = add_generate(app, arguments);
  app.footer(
      "Examples:\n"
      "  rondo template -o rounds.xlsx\n"
      "  rondo solve rounds.xlsx --report rounds.html\n"
      "  rondo solve week.json --time 10 -o plan.json\n"
      "  rondo check week.json plan.json\n"
      "  rondo convert C101.txt -o c101.json\n\n"
      "Exit status: 0 complete or valid; 1 partial or invalid; 2 bad input; 3 a write or the road server failed.");
  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? done : bad_input;
  }
  if (solve.parsed()) return solve_command(arguments);
  if (bound.parsed()) return bound_command(arguments);
  if (check.parsed()) return check_command(arguments);
  if (report.parsed()) return report_command(arguments);
  if (generator.parsed()) return generate_command(arguments, generator.get_subcommands().front()->get_name());
  if (blank.parsed()) return template_command(arguments);
  if (convert.parsed()) return convert_command(arguments);
  std::cerr << app.help();
  return bad_input;
}

}  // namespace
}  // namespace rondo::cli

int main(int count, char** words) {
  using namespace rondo::cli;
  // A closed pipe or a size limit is then a failed write like any other.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  try {
    return run(count, words);
  } catch (const rondo::InputError& error) {
    complain(error.what());
    return bad_input;
  } catch (const rondo::OutsideError& error) {
    complain(error.what());
  } catch (const std::bad_alloc&) {
    complain("out of memory; use fewer threads, or a machine with more");
  } catch (const std::exception& error) {
    complain(std::string("internal error: ") + error.what());
  }
  return outside_failure;
}
