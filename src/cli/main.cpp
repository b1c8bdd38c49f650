// The command line: declares the arguments, and turns failures into exit statuses.
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <csignal>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "io/text.hpp"
#include "model/error.hpp"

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
      throw InputError(flag, fmt::format("found {}; write a {}number from {} to {}", io::in_quotes(text),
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

CLI::App& add_command(CLI::App& app, const char* name, const char* help, const char* examples, Arguments& arguments) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.footer(std::string("Examples:\n") + examples);
  command.add_option("PROBLEM", arguments.problem, "A JSON, Cordeau, Solomon or VRPLIB file")
      ->required()
      ->type_name("FILE");
  add_number<int>(command, "--vehicles", "The number of vehicles, for a fleet with one entry", 0, limits::vehicles,
                  [&](int count) { arguments.overrides.vehicles = count; });
  command.add_option("--set", arguments.overrides.settings, "Change a value in the problem; may be repeated")
      ->type_name("PATH=VALUE")
      ->expected(1)
      ->allow_extra_args(false)
      ->take_all();
  add_unsupported(command, {"--same-driver", "--no-crossings", "--no-waiting", "--time-spread"});
  return command;
}

CLI::App& add_solve(CLI::App& app, Arguments& arguments) {
  CLI::App& command = add_command(app, "solve", "Plan a problem",
                                  "  rondo solve week.json -o plan.json\n"
                                  "  rondo solve week.json --time 10 --set vehicles.van.count=4\n"
                                  "  rondo solve pr01 --iterations 500000 --threads 2 --seed 7 -o -",
                                  arguments);
  SolveOptions& options = arguments.options;
  command.add_option("-o,--output", arguments.output, "Where to write the plan; - prints the plan alone")
      ->type_name("FILE");
  add_number<double>(command, "--time", "Wall-clock seconds in all (default: until stalled, at most 60)", 0, 1e8,
                     [&](double seconds) { options.time = Seconds(seconds); })
      ->type_name("SECONDS");
  add_number<std::int64_t>(command, "--iterations", "Search steps over all threads; gives the same plan each time", 0,
                           1'000'000'000'000'000, [&](std::int64_t count) { options.iterations = count; });
  add_number<int>(command, "--threads", "Threads to search with (default: all cores)", 1, limits::threads,
                  [&](int count) { options.threads = count; });
  add_number<std::uint64_t>(command, "--seed", "Seed of the random choices (default: 0)", 0, UINT64_MAX,
                            [&](std::uint64_t seed) { options.seed = seed; });
  const auto only_search = [](const std::string& method) {
    if (method != "search") refuse("--method " + method);
  };
  command.add_option_function<std::string>("--method", only_search, "How to plan: search")->type_name("NAME");
  add_unsupported(command, {"--from", "--cold", "--bound"});
  return command;
}

int run(int count, char** words) {
  Arguments arguments;
  CLI::App app("Rondo plans recurring work: which days each customer is visited, by whom, in what order and when.",
               "rondo");
  app.set_version_flag("--version", "rondo " RONDO_VERSION);
  app.require_subcommand(0, 1);
  const CLI::App& solve = add_solve(app, arguments);
  CLI::App& check = add_command(app, "check", "List the rules that a plan breaks, and recompute its cost",
                                "  rondo check week.json plan.json", arguments);
  check.add_option("PLAN", arguments.plan, "A plan in JSON")->required()->type_name("FILE");
  CLI::App& convert =
      add_command(app, "convert", "Write a problem as JSON", "  rondo convert C101.txt -o c101.json", arguments);
  convert.add_option("-o,--output", arguments.output, "The file to write; - prints it")->required()->type_name("FILE");
  app.footer(
      "Examples:\n"
      "  rondo solve week.json --time 10 -o plan.json\n"
      "  rondo check week.json plan.json\n"
      "  rondo convert C101.txt -o c101.json\n\n"
      "Exit status: 0 complete or valid; 1 partial or invalid; 2 bad input; 3 a write failed.");
  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? done : bad_input;
  }
  if (solve.parsed()) return solve_command(arguments);
  if (check.parsed()) return check_command(arguments);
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
