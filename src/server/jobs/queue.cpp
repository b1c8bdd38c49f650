#include "server/jobs/queue.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

namespace rondo::server {
namespace {

constexpr std::chrono::seconds longest_wait_for_stop{3};
/// An idle worker asks the sources this often, since time brings work too.
constexpr std::chrono::seconds longest_rest{10};
/// Searches give way to requests. A search's process takes after the thread that starts it.
constexpr int search_niceness = 10;

}  // namespace

Queue::Queue(int workers, std::vector<Source*> sources) : sources_(std::move(sources)) {
  for (int count = 0; count < workers; ++count) workers_.emplace_back([this] { work(); });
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

std::shared_ptr<Run> Queue::run_of(const std::string& id) {
  const std::scoped_lock lock(mutex_);
  const auto run = runs_.find(id);
  return run == runs_.end() ? nullptr : run->second;
}

void Queue::stop(const std::string& id) {
  if (const auto run = run_of(id)) run->stop();
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, longest_wait_for_stop, [&] { return !runs_.contains(id); });
}

void Queue::abandon(const std::string& id) {
  if (const auto run = run_of(id)) run->abandon();
}

Json Queue::progress(const std::string& id) {
  const auto run = run_of(id);
  return run ? run->status() : Json::object();
}

/// The run is listed before anything is read for it, so a stop or a change reaches it one way or the other.
bool Queue::serve(Source& source) {
  std::optional<std::string> id;
  const auto run = std::make_shared<Run>(is_closing_);
  try {
    id = source.take_next();
    if (!id) return false;
    {
      const std::scoped_lock lock(mutex_);
      runs_[*id] = run;
    }
    source.plan(*id, *run);
  } catch (const std::exception& error) {
    std::cerr << "rondo: " + std::string(error.what()) + '\n';
  }
  // The allocator would keep the memory of the largest problem for good.
  malloc_trim(0);
  const std::scoped_lock lock(mutex_);
  std::erase_if(runs_, [&](const auto& listed) { return listed.second == run; });
  changed_.notify_all();
  return id.has_value();
}

void Queue::work() {
  setpriority(PRIO_PROCESS, gettid(), std::max(search_niceness, getpriority(PRIO_PROCESS, 0)));
  for (std::unique_lock lock(mutex_); !is_closing_;) {
    const std::int64_t seen = wakings_;
    lock.unlock();
    const bool has_worked = std::ranges::any_of(sources_, [&](Source* source) { return serve(*source); });
    lock.lock();
    if (!has_worked) changed_.wait_for(lock, longest_rest, [&] { return wakings_ != seen; });
  }
}

}  // namespace rondo::server
