// The one connection that changes the database. It sees to it that deleting works on a full disk, and leaves no trace
// in the write-ahead log.
#pragma once

#include <functional>
#include <mutex>
#include <thread>

#include "server/data/descriptor.hpp"
#include "server/store/database.hpp"

namespace rondo::server {

/// SQLite needs room on the disk even to delete, so a file beside the database holds that room in reserve. Any thread
/// may call the writer. Each call is one transaction, whose work is done a second time if the disk was full.
class Writer {
 public:
  using Work = std::function<void(const Database&)>;

  /// Brings the database up to this version, and empties the log that a killed server has left.
  explicit Writer(std::filesystem::path path);

  /// For a small change, which may draw on the reserve.
  void change(const Work& work);
  /// For what makes a job larger. It is refused unless the reserve can grow with it.
  void add(const std::string& job, const Work& work);
  /// The same for what adds to a firm, with a plan of so many bytes.
  void add(std::int64_t bytes, const Work& work);
  /// For a deletion. It may draw on the reserve, and empties the log.
  void erase(const Work& work);

 private:
  void grow(const Work& work, const std::function<std::int64_t(const Database&)>& size);
  void tidy_up();
  void transact(const Work& work);
  void transact_with_reserve(const Work& work);
  std::int64_t reserve_for(std::int64_t largest) const;
  bool set_reserve(std::int64_t bytes) const;
  void refill_reserve() const;
  void empty_log(std::chrono::milliseconds patience);
  void retry_emptying(const std::stop_token& stop);

  const std::filesystem::path path_;
  const Descriptor reserve_;
  const Database database_;
  std::mutex mutex_;
  /// The bytes of the largest job.
  std::int64_t largest_ = 0;
  /// A reader, such as a backup, has kept the log from being emptied.
  bool log_has_traces_ = false;
  std::jthread retrier_;
};

}  // namespace rondo::server
