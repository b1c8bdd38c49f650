// Runs numbered tasks on several threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

namespace rondo {

/// The caller is one of the threads. An exception in any task is thrown here.
template <class Task>
void in_parallel(int tasks, int threads, const Task& task) {
  std::atomic<int> next = 0;
  const auto work = [&] {
    for (int index = next++; index < tasks; index = next++) task(index);
  };
  std::vector<std::future<void>> helpers;
  for (int thread = 1; thread < std::min(tasks, threads); ++thread)
    helpers.push_back(std::async(std::launch::async, work));
  work();
  for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace rondo
