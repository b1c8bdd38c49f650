// Turns a request's flags into settings and options. Only the flags that it lists can be given, and none of
// those names a file or a server.
#pragma once

#include <string>

#include "rondo/rondo.hpp"
#include "server/data/config.hpp"
#include "server/data/message.hpp"

namespace rondo::server {

struct Order {
  Settings settings;
  Options options;
  /// The id of the job whose plan is the old one.
  std::string after = {};
  /// It does not want the server's roads.
  bool takes_straight_lines = false;
};

/// The settings have the server's geocoder and roads. Throws Refusal.
Order read_order(const Flags& flags, const Config& config);

/// Gives an `on_lookup` that looks up addresses for a second. The next reading finds those in the cache, and goes on.
std::function<bool(int, int)> brief_lookups();

/// For a problem that `inspect` has turned into JSON.
Settings settings_for_json(const Config& config, bool is_on_roads);

/// The options, with the old plan and with each lock's list of ids taken apart.
Options options_for(const Order& order, const Problem& problem, Forerunner old);

}  // namespace rondo::server
