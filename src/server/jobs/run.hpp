// What a running search and the requests about it tell each other.
#pragma once

#include <atomic>
#include <chrono>
#include <cmath>
#include <mutex>
#include <vector>

#include "rondo/rondo.hpp"
#include "server/data/message.hpp"

namespace rondo::server {

/// The search's plan is not wanted, since what it is for has changed or gone, or the server is closing.
struct Dropped {};

class Run {
 public:
  explicit Run(const std::atomic<bool>& is_closing) : is_closing_(is_closing) {}

  void stop();
  void abandon() { is_abandoned_ = true; }
  /// Throws Dropped.
  bool should_end() const;

  /// Says whether to go on looking up addresses.
  bool note_lookups(int done, int total);
  void begin_search() { search_starts_ = seconds(); }
  void note(const Progress& progress);
  /// Gives what it has reached, as fields of a job's status.
  Json status();

 private:
  struct Point {
    double seconds = 0;
    double cost = 0;
    int unserved = 0;
  };

  bool is_stopped() const { return std::isfinite(stopped_at_.load()); }
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

  const std::atomic<bool>& is_closing_;
  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  /// These are in seconds from the start, and infinite until then.
  std::atomic<double> stopped_at_ = INFINITY;
  std::atomic<double> search_starts_ = INFINITY;
  std::atomic<bool> has_plan_ = false;
  std::atomic<bool> is_abandoned_ = false;
  std::mutex mutex_;
  Json lookups_;
  std::vector<Point> curve_;
  int lost_ = 0;
};

}  // namespace rondo::server
