#include "io/roads/cache.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "base/error.hpp"
#include "io/bytes/files.hpp"

namespace rondo::io {
namespace {

namespace fs = std::filesystem;

/// Roads change.
constexpr std::chrono::days shelf_life{30};

/// FNV-1a, which unlike std::hash is the same in every build.
std::uint64_t fingerprint(const std::string& text, std::uint64_t hash) {
  for (const unsigned char byte : text) hash = (hash ^ byte) * 0x100000001b3;
  return hash;
}

fs::path from_environment(const char* name, const char* below) {
  const char* const value = std::getenv(name);
  return value == nullptr || *value == 0 ? fs::path() : fs::path(value) / below;
}

}  // namespace

Cache::Cache() : folder_(from_environment("RONDO_CACHE", "osrm")) {
  if (folder_.empty()) folder_ = from_environment("XDG_CACHE_HOME", "rondo/osrm");
  if (folder_.empty()) folder_ = from_environment("HOME", ".cache/rondo/osrm");
}

/// The request itself is not stored, since its address may hold a password.
fs::path Cache::path_for(const std::string& request) const {
  const std::uint64_t first = fingerprint(request, 0xcbf29ce484222325);
  return folder_ / fmt::format("{:016x}{:016x}.json", first, fingerprint({request.rbegin(), request.rend()}, first));
}

std::optional<std::string> Cache::find(const std::string& request) const {
  std::error_code error;
  const fs::file_time_type written = fs::last_write_time(path_for(request), error);
  if (folder_.empty() || error || fs::file_time_type::clock::now() - written > shelf_life) return std::nullopt;
  try {
    return read_file(path_for(request));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void Cache::store(const std::string& request, const std::string& answer) const {
  std::error_code error;
  if (folder_.empty() || (fs::create_directories(folder_, error), error)) return;
  // The answers hold customers' positions.
  fs::permissions(folder_, fs::perms::owner_all, error);
  try {
    write_file(path_for(request), answer);
  } catch (const OutsideError&) {
    return;
  }
}

}  // namespace rondo::io
