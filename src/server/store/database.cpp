#include "server/store/database.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include "server/store/wiping.hpp"

namespace rondo::server {
namespace {

constexpr int busy_milliseconds = 30'000;

void require_success(int code, sqlite3* connection) {
  if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE) return;
  if (code == SQLITE_FULL) throw DiskFault::full();
  if (code == SQLITE_CORRUPT) throw Damage("a page of the database");
  const std::string message =
      fmt::format("the server's database failed: {}; check the data folder and its disk", sqlite3_errmsg(connection));
  if (code == SQLITE_IOERR) throw DiskFault(message);
  throw OutsideError(message);
}

}  // namespace

DiskFault DiskFault::full() {
  return DiskFault("the disk of the data folder is full; delete jobs that you no longer need, or make room on it");
}

Damage::Damage(const std::string& what)
    : OutsideError(what +
                   " is damaged on the server's disk; check that disk, and restore a backup or send the job again") {}

Statement::Statement(sqlite3* connection, const char* sql, std::initializer_list<Value> values)
    : handle_(nullptr, sqlite3_finalize) {
  sqlite3_stmt* prepared = nullptr;
  require_success(sqlite3_prepare_v2(connection, sql, -1, &prepared, nullptr), connection);
  handle_.reset(prepared);
  for (int index = 1; const Value& value : values) {
    const auto* const text = std::get_if<std::string_view>(&value);
    require_success(text != nullptr ? sqlite3_bind_text64(prepared, index, text->empty() ? "" : text->data(),
                                                          text->size(), SQLITE_STATIC, SQLITE_UTF8)
                                    : sqlite3_bind_int64(prepared, index, std::get<std::int64_t>(value)),
                    connection);
    ++index;
  }
}

bool Statement::step() {
  const int code = sqlite3_step(handle_.get());
  require_success(code, sqlite3_db_handle(handle_.get()));
  return code == SQLITE_ROW;
}

std::int64_t Statement::number(int column) const { return sqlite3_column_int64(handle_.get(), column); }

std::string Statement::text(int column) const {
  const auto* const bytes = static_cast<const char*>(sqlite3_column_blob(handle_.get(), column));
  return bytes == nullptr ? std::string() : std::string(bytes, sqlite3_column_bytes(handle_.get(), column));
}

Database::Database(const std::filesystem::path& path) : handle_(nullptr, sqlite3_close) {
  sqlite3* opened = nullptr;
  const int code =
      sqlite3_open_v2(path.c_str(), &opened, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, wiping_file_system());
  handle_.reset(opened);
  require_success(code, opened);
  sqlite3_busy_timeout(opened, busy_milliseconds);
  // A commit is on the disk when it returns, and what is deleted is overwritten. Nothing goes to a temporary file.
  script("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY");
}

int Database::change(const char* sql, std::initializer_list<Statement::Value> values) const {
  query(sql, values).step();
  return sqlite3_changes(handle_.get());
}

std::int64_t Database::number(const char* sql, std::initializer_list<Statement::Value> values) const {
  Statement statement = query(sql, values);
  return statement.step() ? statement.number(0) : 0;
}

void Database::script(const char* sql) const {
  require_success(sqlite3_exec(handle_.get(), sql, nullptr, nullptr, nullptr), handle_.get());
}

void Database::roll_back() const { sqlite3_exec(handle_.get(), "ROLLBACK", nullptr, nullptr, nullptr); }

Database::Emptying Database::empty_log(std::chrono::milliseconds patience) const {
  sqlite3_busy_timeout(handle_.get(), static_cast<int>(patience.count()));
  const int code = sqlite3_wal_checkpoint_v2(handle_.get(), nullptr, SQLITE_CHECKPOINT_TRUNCATE, nullptr, nullptr);
  sqlite3_busy_timeout(handle_.get(), busy_milliseconds);
  return code == SQLITE_OK ? Emptying::done : code == SQLITE_BUSY ? Emptying::held_up_by_reader : Emptying::failed;
}

}  // namespace rondo::server
