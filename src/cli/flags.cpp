#include "cli/flags.hpp"

namespace rondo::cli {
namespace {

constexpr std::array<std::string_view, 2> benders_names{"check", "loop"};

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
  command.add_option("--mapping", overrides.mapping, "A sheet that says what your own headers and values mean")
      ->type_name("FILE")
      ->group(group);
  command
      .add_option("--encoding", overrides.encoding, "Of a text file that is not UTF-8, such as GBK (default: a guess)")
      ->type_name("NAME")
      ->group(group);
}

void add_rule_flags(CLI::App& command, io::Overrides& overrides) {
  for (const auto& [name, help] :
       {std::pair("same-driver", "One vehicle makes all visits to a customer"),
        std::pair("no-crossings", "On a day, no two legs between customers cross"),
        std::pair("no-waiting", "Each service starts on arrival"),
        std::pair("fewest-vehicles", "A smaller fleet beats any saving"),
        std::pair("finish-in-window", "Service also ends within the opening hours"),
        std::pair("same-depot", "All visits to a customer come from one depot"),
        std::pair("steady-rounds", "A weekday's round keeps its order and times from week to week"),
        std::pair("territories", "Each driver keeps to a compact area")}) {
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

void add_exact_flags(CLI::App& command, exact::Switches& switches) {
  add_choice<exact::Sharing>(command, "--pricing",
                             "How the exact method's days share the search for routes (default: parallel)",
                             exact::sharing_names, switches.sharing);
  add_choice<exact::NetworkKind>(command, "--network", "The network in which it searches for them (default: tasks)",
                                 exact::network_names, switches.network);
  add_choice<exact::Branching>(command, "--branching",
                               "Two children for a node, or one for each day and one more (default: edge)",
                               exact::branching_names, switches.branching);
  command.add_flag_callback(
      "--no-symmetry", [&switches] { switches.ignore_symmetry(); },
      "The exact method makes no use of days that are alike");
}

void add_calendar_flags(CLI::App& command, io::Overrides& overrides) {
  add_number<int>(command, "--move-visits", "A visit that its day cannot take may move by so many days", 0,
                  limits::days_moved, [&](int days) { overrides.shorthands["move-visits"] = std::to_string(days); })
      ->group("Rules");
  const auto store = [&overrides](const std::vector<std::string>& leaves) {
    for (const std::string& leave : leaves) overrides.shorthands[io::leave_flag].append(leave).append("\n");
  };
  command
      .add_option_function<std::vector<std::string>>("--off", store, "One vehicle does not work then; may be repeated")
      ->type_name("VEHICLE=DATES")
      ->expected(1)
      ->allow_extra_args(false)
      ->take_all();
}

}  // namespace

void add_problem_flags(CLI::App& command, io::Overrides& overrides) {
  add_number<int>(command, "--vehicles", "The number of vehicles, for a fleet with one entry", 0, limits::vehicles,
                  [&](int count) { overrides.vehicles = count; });
  add_list_flags(command, overrides);
  add_rule_flags(command, overrides);
  add_calendar_flags(command, overrides);
}

void add_model_flags(CLI::App& command, compact::Choices& choices) {
  using compact::inequality_names;
  add_choice<compact::Formulation>(command, "--formulation",
                                   "Of the integer program (default: the one that suits the problem)",
                                   compact::formulation_names, choices.formulation);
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
                     limits::seconds, [&](double seconds) { options.time = Seconds(seconds); })
      ->type_name("SECONDS");
  add_number<std::int64_t>(command, "--iterations", "Search steps over all threads; gives the same plan each time", 0,
                           limits::iterations, [&](std::int64_t count) { options.iterations = count; });
  add_number<int>(command, "--threads", "Threads to work with (default: all cores)", 1, limits::threads,
                  [&](int count) { options.threads = count; });
  add_number<std::uint64_t>(command, "--seed", "Seed of the random choices (default: 0)", 0, UINT64_MAX,
                            [&](std::uint64_t seed) { options.seed = seed; });
  add_choice<Method>(command, "--method", "How to plan (default: search)", method_names, options.method);
  command.add_flag("--cold", options.cold, "A method that proves starts without a plan from the search");
  add_number<double>(command, "--pruning", "Drop the exact method's less promising nodes, and the proof (default: 0)",
                     0, 1, [&](double threshold) { options.pruning = threshold; });
  add_exact_flags(command, options.switches);
  add_model_flags(command, options.choices);
  add_choice<compact::BendersStyle>(command, "--benders", "Branch and check, or the classic loop (default: check)",
                                    benders_names, options.choices.benders);
}

void add_replan_flags(CLI::App& command, Arguments& arguments) {
  constexpr const char* group = "From an old plan";
  ReplanOptions& replanning = arguments.replanning;
  CLI::Option* const from =
      command.add_option("--from", arguments.plan, "A plan in JSON, or its driver sheets as .xlsx or .csv")
          ->type_name("FILE")
          ->group(group);
  const auto add_ids = [&](const char* flag, std::vector<std::string>& ids, const char* help) {
    return add_repeated(command, flag, ids, "IDS", help)->delimiter(',');
  };
  const auto add_price = [&](const char* flag, std::optional<Cost>& price, const char* help) {
    return add_number<double>(command, flag, help, 0, limits::number, [&price](double value) { price = Cost(value); });
  };
  for (CLI::Option* option :
       {command.add_option("--freeze", arguments.freeze, "Keep the routes up to this day number or date")
            ->type_name("DAY"),
        add_repeated(command, "--missed", arguments.missed, "IDS=DATE", "These visits were not made; may be repeated"),
        add_ids("--lock-days", replanning.locked_days, "These customers keep their days; * is all"),
        add_ids("--lock-driver", replanning.locked_drivers, "These customers keep their driver; * is all"),
        add_price("--day-price", replanning.day_price, "For each visit on another day (default: a visit's mean cost)"),
        add_price("--driver-price", replanning.driver_price, "For each visit by another driver (default: the same)")})
    option->needs(from)->group(group);
}

void add_roll_flags(CLI::App& command, RollOptions& rolling) {
  add_choice<Urgency>(command, "--urgency", "How an order's priority grows toward its last day (default: linear)",
                      urgency_names, rolling.urgency);
  add_choice<Pulling>(command, "--pull-forward", "Which later routes an idle vehicle takes over (default: busy)",
                      pulling_names, rolling.pulling);
}

}  // namespace rondo::cli
