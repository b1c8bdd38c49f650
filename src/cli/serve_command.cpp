#include "cli/serve_command.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

#include <csignal>
#include <thread>

#include "cli/flags.hpp"
#include "cli/terminal.hpp"

namespace rondo::cli {
namespace {

std::string variable(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::filesystem::path default_data_folder() {
  if (const std::filesystem::path data = variable("XDG_DATA_HOME"); !data.empty()) return data / "rondo";
  if (const std::filesystem::path home = variable("HOME"); !home.empty()) return home / ".local/share/rondo";
  refuse("--data", "is needed, since there is no home folder; name a folder for the jobs");
}

void add_data_flag(CLI::App& command, std::filesystem::path& data) {
  command.add_option("--data", data, "Where firms and jobs are kept (default: ~/.local/share/rondo)")
      ->type_name("FOLDER");
}

/// A quarter of the machine is left to the server itself, and to other programs.
std::size_t default_memory_bytes(int workers) {
  return static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE) / 4 * 3 / workers;
}

/// The token goes into a header, so it has only characters that one takes as they are.
void check_token(const std::string& token) {
  const auto fits = [](unsigned char letter) { return letter > ' ' && letter < 0x7F && letter != '%'; };
  if (token.empty() || !std::ranges::all_of(token, fits))
    refuse("--token", "is empty or has unfit characters; use ASCII letters, digits and signs, without blanks or %");
}

/// Nothing happens on a machine without a desktop.
void open_browser(std::string link) {
  std::string program = variable("BROWSER");
  if (program.empty() && (variable("DISPLAY") + variable("WAYLAND_DISPLAY")).empty()) return;
  if (program.empty()) program = "xdg-open";
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  for (const int output : {STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&files, output, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
  // In a session of its own, the browser outlives Ctrl-C.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
  const std::array<char*, 3> words{program.data(), link.data(), nullptr};
  if (pid_t id = 0; posix_spawnp(&id, program.c_str(), &files, &attributes, words.data(), environ) == 0)
    std::thread([id] { waitpid(id, nullptr, 0); }).detach();
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
}

}  // namespace

CLI::App& add_serve(CLI::App& app, ServeArguments& arguments) {
  CLI::App& command = *app.add_subcommand("serve", "Plan in a browser, or through an HTTP API");
  command.footer(
      "Examples:\n  rondo serve\n  rondo serve --map area.osm.pbf --geocoder http://localhost:8080\n"
      "  rondo serve --port 0 --data jobs --token secret --no-browser");
  server::Config& config = arguments.config;
  add_number<int>(command, "--port", fmt::format("To listen on; 0 picks a free one (default: {})", config.port), 0,
                  65535, [&](int port) { config.port = port; });
  command.add_option("--host", config.host, "The address to listen on (default: this machine alone)")
      ->type_name("ADDRESS");
  add_repeated(command, "--allow-host", config.allowed_hosts, "NAME",
               "Another name that the server is reached by; may be repeated");
  add_data_flag(command, config.data);
  command
      .add_option_function<std::string>(
          "--token", [&](const std::string& token) { check_token(config.token = token); },
          "What every request must carry (default: one that is made up and kept)")
      ->type_name("T")
      ->envname("RONDO_TOKEN");
  command.add_flag("--no-browser", arguments.keeps_browser_shut, "Do not open the page");
  add_number<int>(command, "--workers", "How many searches run at once; they share the cores (default: 1)", 1,
                  Limits::threads, [&](int count) { config.workers = count; });
  add_number<int>(command, "--memory", "The MiB that each search may use (default: its share of 3/4 of the machine's)",
                  16, 1 << 30, [&](int mebibytes) { config.memory_bytes = static_cast<std::size_t>(mebibytes) << 20; });
  command
      .add_option("--tiles", config.tiles,
                  "Of the street map, with {z}, {x} and {y}; or none (default: OpenStreetMap's)")
      ->type_name("URL");
  add_service_flags(command, arguments.services);
  return command;
}

ExitStatus serve_command(ServeArguments arguments, const std::vector<std::string>& program) {
  server::Config& config = arguments.config;
  config.program = program;
  if (config.memory_bytes == 0) config.memory_bytes = default_memory_bytes(config.workers);
  if (config.data.empty()) config.data = default_data_folder();
  if (config.tiles == "none") config.tiles.clear();
  // This refuses a bad address.
  open_services({.flags = {{"tiles", config.tiles}}});
  // While this is held, every job that names the map shares its road server.
  const std::shared_ptr<const void> services = open_services(arguments.services);
  for (const auto& [name, value] : arguments.services.flags) {
    if (!value.empty()) (name.starts_with("geocoder") ? config.geocoder : config.roads).emplace(name, value);
  }

  const auto announce = [&](const server::Entrance& entrance) {
    print(entrance.address + '\n');
    inform(config.token.empty() ? "Open " + entrance.link : "The page asks for the token that you gave.");
    inform(fmt::format("Plans are kept in {}. Ctrl-C stops the server.", config.data.string()));
    if (!arguments.keeps_browser_shut) open_browser(entrance.one_time_link);
  };
  // Closing waits for a road server's table, which a second Ctrl-C need not.
  const auto is_interrupted = [interrupted = catch_interrupts()] {
    if (interrupted()) static_cast<void>(std::signal(SIGINT, SIG_DFL));
    return interrupted();
  };
  server::serve(config, announce, is_interrupted);
  return done;
}

CLI::App& add_backup(CLI::App& app, BackupArguments& arguments) {
  CLI::App& command = *app.add_subcommand("backup", "Copy the server's firms and jobs to one file, also while it runs");
  command.footer("Examples:\n  rondo backup -o monday.sqlite\n  rondo backup --data jobs -o monday.sqlite");
  command.add_option("-o,--output", arguments.output, "A new file, or an earlier backup to replace")
      ->required()
      ->type_name("FILE");
  add_data_flag(command, arguments.data);
  return command;
}

ExitStatus backup_command(const BackupArguments& arguments) {
  const std::string contents =
      server::back_up(arguments.data.empty() ? default_data_folder() : arguments.data, arguments.output);
  print(fmt::format("{} has {}.\n", arguments.output.string(), contents));
  return done;
}

}  // namespace rondo::cli
