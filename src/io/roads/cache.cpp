#include "io/roads/cache.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <mutex>
#include <vector>

#include "base/clock.hpp"
#include "base/error.hpp"
#include "io/bytes/files.hpp"

namespace rondo::io {
namespace {

namespace fs = std::filesystem;

/// The table of the largest problem takes about a third of this.
constexpr std::uintmax_t most_cached_bytes = std::uintmax_t{1} << 30;
/// A program that runs for long looks through a folder no more often than this.
constexpr std::chrono::minutes between_prunings{10};

/// FNV-1a, which unlike std::hash is the same in every build.
std::uint64_t hashed(const std::string& text, std::uint64_t hash) {
  for (const unsigned char byte : text) hash = (hash ^ byte) * 0x100000001b3;
  return hash;
}

bool is_due_for_pruning(const fs::path& folder) {
  static std::mutex mutex;
  static std::map<fs::path, Time> pruned;
  const std::scoped_lock lock(mutex);
  const auto [last, is_new] = pruned.emplace(folder, now());
  if (!is_new && now() - last->second < between_prunings) return false;
  last->second = now();
  return true;
}

/// The folder may be one in which its owner keeps other things.
bool is_cache_entry(const std::string& name) {
  return (name.find_first_not_of("0123456789abcdef") == 32 && name.substr(32) == ".json") ||
         name.starts_with(".rondo-");
}

}  // namespace

fs::path cache_folder(const std::string& name) {
  for (const auto& [variable, below] :
       {std::pair("RONDO_CACHE", ""), {"XDG_CACHE_HOME", "rondo"}, {"HOME", ".cache/rondo"}}) {
    const char* const value = std::getenv(variable);
    if (value != nullptr && *value != 0) return fs::path(value) / below / name;
  }
  return {};
}

std::string fingerprint(const std::string& text) {
  const std::uint64_t first = hashed(text, 0xcbf29ce484222325);
  return fmt::format("{:016x}{:016x}", first, hashed({text.rbegin(), text.rend()}, first));
}

Cache::Cache(const std::string& name, std::chrono::days shelf_life)
    : folder_(cache_folder(name)), shelf_life_(shelf_life) {
  if (!folder_.empty() && is_due_for_pruning(folder_)) prune();
}

fs::path Cache::path_for(const std::string& request) const { return folder_ / (fingerprint(request) + ".json"); }

void Cache::prune() const {
  std::vector<std::pair<fs::file_time_type, fs::path>> entries;
  std::error_code error;
  for (fs::directory_iterator entry(folder_, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    std::error_code gone;
    if (is_cache_entry(entry->path().filename())) entries.emplace_back(entry->last_write_time(gone), entry->path());
  }
  std::ranges::sort(entries, std::greater());
  const fs::file_time_type oldest = fs::file_time_type::clock::now() - shelf_life_;
  std::uintmax_t newer_bytes = 0;
  for (const auto& [written, path] : entries) {
    const std::uintmax_t size = fs::file_size(path, error);
    if (error) continue;
    newer_bytes += size;
    if (written < oldest || newer_bytes > most_cached_bytes) fs::remove(path, error);
  }
}

std::optional<std::string> Cache::find(const std::string& request) const {
  std::error_code error;
  const fs::file_time_type written = fs::last_write_time(path_for(request), error);
  if (folder_.empty() || error || fs::file_time_type::clock::now() - written > shelf_life_) return std::nullopt;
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
