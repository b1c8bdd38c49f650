// The threads that run the searches, one each at a time.
#pragma once

#include <condition_variable>
#include <map>
#include <memory>
#include <optional>
#include <thread>

#include "server/jobs/run.hpp"

namespace rondo::server {

/// The jobs are one source of searches, and the firms another.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  /// Gives the id of something that needs a search, and not again until `plan` has returned.
  virtual std::optional<std::string> take_next() = 0;
  virtual void plan(const std::string& id, Run& run) = 0;
};

class Queue {
 public:
  /// An earlier source goes first.
  Queue(int workers, std::vector<Source*> sources);
  /// Running searches are dropped, to start anew with the next server.
  ~Queue();

  /// To be called when a source has got more to do.
  void wake();
  /// Ends the search once it has a plan, and waits a few seconds for that.
  void stop(const std::string& id);
  /// Ends the search at once.
  void abandon(const std::string& id);
  /// What a search has reached, as fields of a status. Empty unless it is running.
  Json progress(const std::string& id);

 private:
  void work();
  /// Says whether there was anything to do.
  bool serve(Source& source);
  std::shared_ptr<Run> run_of(const std::string& id);

  const std::vector<Source*> sources_;
  std::atomic<bool> is_closing_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  /// It counts the calls of `wake`, so that a worker misses none while it asks the sources.
  std::int64_t wakings_ = 0;
  std::map<std::string, std::shared_ptr<Run>> runs_;
  std::vector<std::jthread> workers_;
};

}  // namespace rondo::server
