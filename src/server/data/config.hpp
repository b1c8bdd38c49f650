// How a server is set up, and its limits. docs/server.md lists the same figures.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace rondo::server {

namespace limits {

inline constexpr std::size_t body_bytes = std::size_t{64} << 20;
inline constexpr std::size_t edit_bytes = std::size_t{1} << 20;
/// The first line of a request and its headers, together.
inline constexpr std::size_t header_bytes = std::size_t{64} << 10;
inline constexpr std::size_t address_bytes = 8'192;
/// A client may send or take nothing for so long.
inline constexpr int pause_seconds = 60;
/// Further ones wait for their turn. There are more than heavy requests, so that a light one always finds room.
inline constexpr std::size_t connections = 256;
inline constexpr std::size_t flags = 20'000;
/// Jobs that are queued or running.
inline constexpr int queue = 256;
/// Of a job's search.
inline constexpr double seconds = 3600;
/// Requests that read a problem, and are in hand at once.
inline constexpr int heavy_requests = 48;
/// Of one job's plan, and in one edit.
inline constexpr int edits = 2'000;
inline constexpr std::size_t moves = 400;
inline constexpr int firms = 1'000;
/// These are of one change to a firm, of one request with marks, and of a cell.
inline constexpr std::size_t edits_in_a_change = 5'000;
inline constexpr std::size_t marks = 1'000;
inline constexpr std::size_t cell_bytes = 10'000;
/// This is the body of a request that needs no token.
inline constexpr std::size_t sign_in_bytes = std::size_t{4} << 10;
inline constexpr int session_seconds = 12 * 3600;
/// So many wrong passwords are taken for one name, and for all names, within so many seconds.
inline constexpr int wrong_tries = 5;
inline constexpr int wrong_tries_in_all = 1'000;
inline constexpr int lockout_seconds = 15 * 60;

}  // namespace limits

/// With this word after it, the program is the process of a search.
inline constexpr const char* search_command = "search-for-server";

struct Config {
  /// The words that start this program anew. The first is a path.
  std::vector<std::string> program;
  std::string host = "127.0.0.1";
  /// 0 picks a free one.
  int port = 8420;
  /// Names by which the server may be addressed, besides those that it knows itself.
  std::vector<std::string> allowed_hosts;
  std::filesystem::path data;
  /// If it is empty, the server makes one up, and keeps it in the data folder.
  std::string token;
  /// The searches that run at once.
  int workers = 1;
  /// What each search may use.
  std::size_t memory_bytes = 0;
  /// The address of the street map's images, with {z}, {x} and {y}. Empty means that there are none.
  std::string tiles = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
  /// Flags for `Settings`: "map" or "roads"; and "geocoder" with its rate. Both may be empty.
  std::map<std::string, std::string> roads;
  std::map<std::string, std::string> geocoder;
};

}  // namespace rondo::server
