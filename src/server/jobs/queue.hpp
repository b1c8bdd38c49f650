// The threads that take jobs from the store and have them planned.
#pragma once

#include <atomic>
#include <condition_variable>
#include <map>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "server/data/config.hpp"
#include "server/jobs/search.hpp"
#include "server/store/store.hpp"

namespace rondo::server {

class Queue {
 public:
  Queue(const Config& config, Store& store);
  /// Running jobs go back into the store, to start anew with the next server.
  ~Queue();

  /// To be called after a job has been added to the store.
  void wake();
  /// Ends the job's search once it has a plan, and waits a few seconds for that.
  void stop(const std::string& id);
  /// Ends the job's search at once, and removes the job from the store.
  void remove(const std::string& id);
  /// What a running job has reached, as fields of its status. Empty for any other job.
  Json progress(const std::string& id);

 private:
  class Run;
  struct Prepared {
    /// In JSON, with the places that were looked up.
    std::string problem;
    Task task;
  };

  void work();
  Prepared prepare(Job& job, Run& run);
  void plan(const std::string& id, Run& run);
  std::shared_ptr<Run> run_of(const std::string& id);

  const Config& config_;
  Store& store_;
  std::atomic<bool> is_closing_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  /// It counts the calls of `wake`, so that a worker misses none while it looks at the store.
  std::int64_t wakings_ = 0;
  std::map<std::string, std::shared_ptr<Run>> runs_;
  std::vector<std::jthread> workers_;
};

}  // namespace rondo::server
