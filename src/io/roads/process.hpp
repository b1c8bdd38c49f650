// Another program, which never outlives this one.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <future>
#include <string>
#include <vector>

namespace rondo::io {

/// No shell sees its arguments. It is not in the terminal's process group, so Ctrl-C leaves it to its owner.
class Process {
 public:
  /// The first word is the program's path. All that it prints goes to the file `log`. Throws OutsideError.
  Process(std::vector<std::string> words, const std::filesystem::path& log);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  /// Kills it, if it still runs.
  ~Process();

  bool is_running() const;
  /// Waits for its end, and says whether that was a good one.
  bool succeeds() const { return success_.get(); }

 private:
  pid_t id_ = 0;
  std::shared_future<bool> success_;
};

}  // namespace rondo::io
