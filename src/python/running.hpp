// Runs a search beside the interpreter, and hands its pieces to an executor in Python.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <atomic>
#include <chrono>
#include <future>
#include <mutex>
#include <tuple>

#include "rondo/v1.hpp"

namespace rondo::python {

namespace nb = nanobind;

inline nb::bytes bytes_of(const std::string& text) { return nb::bytes(text.data(), text.size()); }
inline std::string string_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

/// Through it Python answers a piece, once.
struct Receipt {
  std::shared_ptr<std::promise<std::string>> promise = std::make_shared<std::promise<std::string>>();
};

/// The search's threads leave their news here, and the caller's thread passes it on to Python.
class Run {
 public:
  /// The host is a `Host` of rondo/_running.py.
  Run(v1::Options options, nb::handle host) : options_(std::move(options)), host_(host) {
    options_.cancelled = [this] { return is_cancelled_.load(); };
    options_.progress = [this](const v1::Progress& progress) { note(progress); };
    options_.executor.workers = nb::cast<int>(host.attr("workers"));
    if (options_.executor.workers > 0)
      options_.executor.submit = [this](const std::string& piece) { return submit(piece); };
  }

  const v1::Options& options() const { return options_; }

  /// Notes how many of the days or the what-ifs are done.
  void note_step(int done, int total) {
    const std::scoped_lock lock(mutex_);
    step_ = {done, total};
  }

  /// The caller's thread stays with Python, to handle signals and to report progress.
  template <class Work>
  auto wait_for(Work work) {
    auto result = std::async(std::launch::async, work);
    try {
      for (bool is_done = false; !is_done;) {
        News news;
        Step step;
        {
          const nb::gil_scoped_release unlocked;
          is_done = result.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
          const std::scoped_lock lock(mutex_);
          news.swap(news_);
          step = step_;
        }
        if (PyErr_CheckSignals() != 0) throw nb::python_error();
        if (host_.attr("hear")(std::move(news), step).is(Py_True)) is_cancelled_ = true;
      }
    } catch (...) {
      is_cancelled_ = true;
      const nb::gil_scoped_release unlocked;
      result.wait();
      throw;
    }
    return result.get();
  }

 private:
  /// Each progress comes with the seconds since the start.
  using News = std::vector<std::pair<double, v1::Progress>>;
  using Step = std::optional<std::pair<int, int>>;

  void note(const v1::Progress& progress) {
    const auto figures = [](const v1::Progress& own) {
      return std::tie(own.cost, own.unserved, own.lower_bound, own.lost);
    };
    const std::scoped_lock lock(mutex_);
    if (!news_.empty() && figures(news_.back().second) == figures(progress)) return;
    news_.emplace_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(), progress);
  }

  std::future<std::string> submit(const std::string& piece) const {
    const Receipt receipt;
    std::future<std::string> answer = receipt.promise->get_future();
    const nb::gil_scoped_acquire locked;
    host_.attr("submit")(bytes_of(piece), nb::cast(receipt, nb::rv_policy::copy));
    return answer;
  }

  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  v1::Options options_;
  nb::handle host_;
  std::atomic<bool> is_cancelled_ = false;
  std::mutex mutex_;
  News news_;
  Step step_;
};

}  // namespace rondo::python
