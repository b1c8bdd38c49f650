// The command that starts the server.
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

CLI::App& add_serve(CLI::App& app, ServeArguments& arguments);
/// Runs until Ctrl-C or SIGTERM.
ExitStatus serve_command(ServeArguments arguments, const std::vector<std::string>& program);

}  // namespace rondo::cli
