#include "server/jobs/queue.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iostream>

#include "server/jobs/order.hpp"

namespace rondo::server {
namespace {

using Clock = std::chrono::steady_clock;

/// A job that is stopped before it has any plan gets so long to find one.
constexpr double grace_seconds = 5;
constexpr std::chrono::seconds longest_wait_for_stop{3};
/// An idle worker looks at the store this often, in case the store failed the last time.
constexpr std::chrono::seconds longest_rest{10};
constexpr std::size_t most_curve_points = 200;
/// Searches give way to requests. A search's process takes after the thread that starts it.
constexpr int search_niceness = 10;

/// The job's plan is not wanted, since the job has been deleted or the server is closing.
struct Dropped {};

}  // namespace

/// What a running job and the requests about it tell each other.
class Queue::Run {
 public:
  void stop() {
    double never = INFINITY;
    stopped_at_.compare_exchange_strong(never, seconds());
  }
  void abandon() { is_abandoned_ = true; }
  bool is_abandoned() const { return is_abandoned_; }
  bool is_stopped() const { return std::isfinite(stopped_at_.load()); }

  bool should_end() const {
    const double now = seconds();
    return now > search_starts_ + limits::seconds ||
           (is_stopped() && (has_plan_ || now > std::max(stopped_at_.load(), search_starts_.load()) + grace_seconds));
  }

  void note_lookups(int done, int total) {
    const std::scoped_lock lock(mutex_);
    lookups_ = {{"done", done}, {"total", total}};
  }

  void begin_search() { search_starts_ = seconds(); }

  void note(const Progress& progress) {
    has_plan_ = true;
    const std::scoped_lock lock(mutex_);
    if (curve_.size() == most_curve_points) {
      for (std::size_t index = 1; index < most_curve_points / 2; ++index) curve_[index] = curve_[2 * index];
      curve_.resize(most_curve_points / 2);
    }
    curve_.push_back({seconds() - search_starts_, progress.cost, progress.unserved});
    lost_ = progress.lost;
  }

  Json status() {
    const std::scoped_lock lock(mutex_);
    const bool searches = std::isfinite(search_starts_.load());
    Json progress = {{"phase", searches ? "searching" : "reading"},
                     {"seconds", searches ? seconds() - search_starts_ : 0},
                     {"lookups", lookups_},
                     {"lost", lost_},
                     {"curve", Json::array()}};
    for (const auto& [at, cost, unserved] : curve_) progress["curve"].push_back({at, cost, unserved});
    Json status = {{"progress", std::move(progress)}};
    if (!curve_.empty()) status.update({{"cost", curve_.back().cost}, {"unserved", curve_.back().unserved}});
    return status;
  }

 private:
  struct Point {
    double seconds = 0;
    double cost = 0;
    int unserved = 0;
  };

  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  const Clock::time_point start_ = Clock::now();
  /// In seconds from the start, and infinite until then.
  std::atomic<double> stopped_at_ = INFINITY;
  std::atomic<double> search_starts_ = INFINITY;
  std::atomic<bool> has_plan_ = false;
  std::atomic<bool> is_abandoned_ = false;
  std::mutex mutex_;
  Json lookups_;
  std::vector<Point> curve_;
  int lost_ = 0;
};

Queue::Queue(const Config& config, Store& store) : config_(config), store_(store) {
  for (int count = 0; count < config.workers; ++count) workers_.emplace_back([this] { work(); });
}

Queue::~Queue() {
  is_closing_ = true;
  wake();
}

void Queue::wake() {
  const std::scoped_lock lock(mutex_);
  ++wakings_;
  changed_.notify_all();
}

std::shared_ptr<Queue::Run> Queue::run_of(const std::string& id) {
  const std::scoped_lock lock(mutex_);
  const auto run = runs_.find(id);
  return run == runs_.end() ? nullptr : run->second;
}

void Queue::stop(const std::string& id) {
  store_.mark_stopped(id);
  if (const auto run = run_of(id)) run->stop();
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, longest_wait_for_stop, [&] { return !runs_.contains(id); });
}

void Queue::remove(const std::string& id) {
  store_.remove(id);
  if (const auto run = run_of(id)) run->abandon();
}

Json Queue::progress(const std::string& id) {
  const auto run = run_of(id);
  return run ? run->status() : Json::object();
}

/// The run is listed before the job is read, so a stop or a removal reaches it one way or the other.
void Queue::work() {
  setpriority(PRIO_PROCESS, gettid(), std::max(search_niceness, getpriority(PRIO_PROCESS, 0)));
  for (std::unique_lock lock(mutex_); !is_closing_;) {
    const std::int64_t seen = wakings_;
    lock.unlock();
    std::optional<std::string> id;
    try {
      id = store_.take_next();
      if (id) {
        const auto run = std::make_shared<Run>();
        lock.lock();
        runs_.emplace(*id, run);
        lock.unlock();
        plan(*id, *run);
      }
    } catch (const std::exception& error) {
      std::cerr << "rondo: " + std::string(error.what()) + '\n';
    }
    // The allocator would keep the memory of the largest job for good.
    malloc_trim(0);
    lock.lock();
    if (id) runs_.erase(*id);
    changed_.notify_all();
    if (!id) changed_.wait_for(lock, longest_rest, [&] { return wakings_ != seen; });
  }
}

Queue::Prepared Queue::prepare(Job& job, Run& run) {
  Order order = read_order(job.flags, config_);
  order.settings.on_lookup = [&](int done, int total) {
    run.note_lookups(done, total);
    return !is_closing_ && !run.is_abandoned() && !run.is_stopped();
  };
  Reading reading = inspect(store_.file(job.id, "source"), order.settings);
  if (!reading.error.empty()) throw InputError(reading.error);
  reading.rows = {};
  job.is_on_roads = !config_.roads.empty() && !order.takes_straight_lines;
  std::string packed = Problem::parse(reading.json, settings_for_json(config_, job.is_on_roads)).pack();
  return {std::move(reading.json),
          {job.flags,
           std::move(packed),
           {store_.file(job.id, "old_plan"), store_.file(job.id, "sheets")},
           std::move(reading.warnings)}};
}

void Queue::plan(const std::string& id, Run& run) try {
  Job job = store_.find(id);
  // Only a damaged job can have failed by now.
  if (job.state == "failed") return store_.fail(id, job.message);
  if (job.is_stopped) run.stop();
  auto [problem, task] = prepare(job, run);
  const auto should_end = [&] {
    if (run.is_abandoned() || (is_closing_ && !run.is_stopped())) throw Dropped();
    return is_closing_ || run.should_end();
  };
  run.begin_search();
  Found found = search(config_, std::move(task), should_end, [&](const Progress& progress) { run.note(progress); });
  job.details = std::move(found.details);
  store_.finish(job, problem, {std::move(found.figures), Json::object(), std::move(found.plan)});
} catch (const Dropped&) {
  store_.put_back(id);
} catch (const std::bad_alloc&) {
  store_.fail(id, "the server ran out of memory; split the problem, or use a machine with more");
} catch (const std::exception& error) {
  store_.fail(id, error.what());
}

}  // namespace rondo::server
