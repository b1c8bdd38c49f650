#include "server/store/writer.hpp"

#include <fcntl.h>

#include <condition_variable>

#include "server/store/schema.hpp"

namespace rondo::server {
namespace {

constexpr std::int64_t least_reserve = std::int64_t{1} << 20;
/// To delete a page, SQLite logs it as zeros, moves the file's last page there, and mends the page that pointed to
/// that.
constexpr std::int64_t logged_per_deleted_byte = 3;
constexpr std::chrono::milliseconds patience_with_readers{2000};
constexpr std::chrono::milliseconds between_retries{500};

/// The reserve is given up first, since even opening the database takes room.
Descriptor open_empty_reserve(std::filesystem::path path) {
  return Descriptor(open(path.replace_extension("reserve").c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600));
}

}  // namespace

Writer::Writer(std::filesystem::path path)
    : path_(std::move(path)), reserve_(open_empty_reserve(path_)), database_(path_) {
  migrate(database_, path_);
  tidy_up();
  retrier_ = std::jthread([this](const std::stop_token& stop) { retry_emptying(stop); });
}

void Writer::change(const Work& work) {
  const std::scoped_lock lock(mutex_);
  transact_with_reserve(work);
}

void Writer::add(const std::string& job, const Work& work) {
  grow(work, [&](const Database& database) { return stored_bytes(database, job); });
}

void Writer::add(std::int64_t bytes, const Work& work) {
  grow(work, [&](const Database& /*database*/) { return bytes; });
}

void Writer::grow(const Work& work, const std::function<std::int64_t(const Database&)>& size) {
  const std::scoped_lock lock(mutex_);
  std::int64_t largest = 0;
  try {
    transact([&](const Database& database) {
      work(database);
      largest = std::max(largest_, size(database));
      if (!set_reserve(reserve_for(largest))) throw DiskFault::full();
    });
  } catch (const DiskFault&) {
    // What was written in vain still fills the log.
    empty_log({});
    refill_reserve();
    throw;
  }
  largest_ = largest;
}

void Writer::erase(const Work& work) {
  const std::scoped_lock lock(mutex_);
  transact_with_reserve(work);
  tidy_up();
}

void Writer::tidy_up() {
  empty_log(patience_with_readers);
  try {
    largest_ = stored_bytes(database_, "");
  } catch (const Damage&) {
    // The largest job that is known will have to do.
  }
  refill_reserve();
}

void Writer::transact(const Work& work) try {
  database_.script("BEGIN IMMEDIATE");
  work(database_);
  database_.script("COMMIT");
} catch (...) {
  database_.roll_back();
  throw;
}

void Writer::transact_with_reserve(const Work& work) try { transact(work); } catch (const DiskFault&) {
  set_reserve(0);
  empty_log(patience_with_readers);
  try {
    transact(work);
  } catch (...) {
    refill_reserve();
    throw;
  }
  empty_log({});
  refill_reserve();
}

/// It also has room for the pages that are only in the log so far, since they must leave it before it can be emptied.
std::int64_t Writer::reserve_for(std::int64_t largest) const {
  std::error_code unknown;
  const auto stored = static_cast<std::int64_t>(std::filesystem::file_size(path_, unknown));
  const std::int64_t whole = database_.number("PRAGMA page_count") * database_.number("PRAGMA page_size");
  return least_reserve + logged_per_deleted_byte * largest + std::max<std::int64_t>(0, whole - stored);
}

/// Says whether there was room. If not, the reserve stays as it was.
bool Writer::set_reserve(std::int64_t bytes) const {
  const std::int64_t before = lseek(reserve_.number(), 0, SEEK_END);
  const bool has_room = bytes <= before || posix_fallocate(reserve_.number(), before, bytes - before) == 0;
  return ftruncate(reserve_.number(), has_room ? bytes : before) == 0 && has_room;
}

/// It takes as much of what it should have as the disk will give.
void Writer::refill_reserve() const {
  const std::int64_t wanted = reserve_for(largest_);
  if (set_reserve(wanted)) return;
  for (std::int64_t step = wanted / 2; step >= least_reserve / 16; step /= 2)
    set_reserve(std::min(wanted, lseek(reserve_.number(), 0, SEEK_END) + step));
}

/// If the database has no room for the log's pages, it gets the reserve. The caller refills that.
void Writer::empty_log(std::chrono::milliseconds patience) {
  Database::Emptying outcome = database_.empty_log(patience);
  if (outcome == Database::Emptying::failed && set_reserve(0)) outcome = database_.empty_log(patience);
  log_has_traces_ = outcome != Database::Emptying::done;
}

void Writer::retry_emptying(const std::stop_token& stop) {
  std::condition_variable_any never;
  for (std::unique_lock lock(mutex_);
       !never.wait_for(lock, stop, between_retries, [&] { return stop.stop_requested(); });) {
    if (!log_has_traces_) continue;
    try {
      empty_log({});
      refill_reserve();
    } catch (const std::exception&) {
      // The next request that writes meets the same fault, and reports it.
    }
  }
}

}  // namespace rondo::server
