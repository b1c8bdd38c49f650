// The commands that start the server, and back up its jobs.
#pragma once

#include <CLI/CLI.hpp>

#include "cli/commands.hpp"
#include "server/server.hpp"

namespace rondo::cli {

struct ServeArguments {
  server::Config config;
  /// Its flags name the map, the road server and the geocoder.
  Settings services;
  bool keeps_browser_shut = false;
};

struct BackupArguments {
  std::filesystem::path data;
  std::filesystem::path output;
};

CLI::App& add_serve(CLI::App& app, ServeArguments& arguments);
/// Runs until Ctrl-C or SIGTERM.
ExitStatus serve_command(ServeArguments arguments, const std::vector<std::string>& program);

CLI::App& add_backup(CLI::App& app, BackupArguments& arguments);
ExitStatus backup_command(const BackupArguments& arguments);

}  // namespace rondo::cli
