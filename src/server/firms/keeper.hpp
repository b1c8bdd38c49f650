// Keeps each firm's plan up with its changes, its marks and the time.
#pragma once

#include <set>

#include "server/firms/drafts.hpp"
#include "server/jobs/queue.hpp"

namespace rondo::server {

/// What is to be done follows from the database alone, so a server that was killed goes on where it was.
class Keeper : public Source {
 public:
  Keeper(const Config& config, FirmStore& firms, const Logbook& logbook)
      : config_(config), firms_(firms), logbook_(logbook) {}

  std::optional<std::string> take_next() override;
  void plan(const std::string& id, Run& run) override;

  bool has_work(const Standing& standing);
  /// Gives the reason why the firm as it stands has got no plan, or nothing.
  std::string failure(const Standing& standing);

 private:
  struct Failure {
    std::string message;
    std::chrono::steady_clock::time_point time;
  };

  /// Says whether that was tried in vain a short while ago.
  bool has_failed(const std::string& task);

  const Config& config_;
  FirmStore& firms_;
  const Logbook& logbook_;
  std::mutex mutex_;
  std::set<std::string> busy_;
  /// These are by the names of their tasks, which tell all that a plan depends on.
  std::map<std::string, Failure> failures_;
  /// The firms take turns.
  std::size_t turn_ = 0;
};

}  // namespace rondo::server
