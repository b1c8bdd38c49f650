// The page and the HTTP API, on the public interface alone.
#pragma once

#include <functional>
#include <string>

#include "server/data/config.hpp"

namespace rondo::server {

/// How to reach a server that is listening.
struct Entrance {
  /// Such as "http://127.0.0.1:8420".
  std::string address;
  /// Both open the page. The one has the token, and the other works only once.
  std::string link;
  std::string one_time_link;
};

/// Calls `on_ready` once it listens, and returns soon after `interrupted` says yes. Throws the errors of the public
/// interface if it cannot start.
void serve(const Config& config, const std::function<void(const Entrance&)>& on_ready,
           const std::function<bool()>& interrupted);

/// Copies a data folder's database to one file, also while a server uses the folder. Says what it has, as in "2 jobs".
std::string back_up(const std::filesystem::path& data, const std::filesystem::path& target);

/// Does the search that a server has started this process for, with `search_command`.
void search_for_server();

}  // namespace rondo::server
