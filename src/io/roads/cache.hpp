// Servers' answers, kept on disk for a while.
#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>

namespace rondo::io {

/// A folder of this name in $RONDO_CACHE, or else in the user's cache folder. Empty if there is neither.
std::filesystem::path cache_folder(const std::string& name);

/// A file name for the text, which is the same in every build.
std::string fingerprint(const std::string& text);

/// A cache that cannot be read or written is only slower.
class Cache {
 public:
  /// Removes the answers that are too old, and then the oldest while the folder is too large.
  Cache(const std::string& name, std::chrono::days shelf_life);

  std::optional<std::string> find(const std::string& request) const;
  void store(const std::string& request, const std::string& answer) const;

 private:
  std::filesystem::path path_for(const std::string& request) const;
  void prune() const;

  /// Empty if there is nowhere to keep anything.
  std::filesystem::path folder_;
  std::chrono::days shelf_life_;
};

}  // namespace rondo::io
