#include "server/store/database.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include "rondo/rondo.hpp"

namespace rondo::server {
namespace {

constexpr int busy_milliseconds = 30'000;

void require_success(int code, sqlite3* connection) {
  if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE) return;
  throw OutsideError(
      fmt::format("the server's database failed: {}; check the data folder and its disk", sqlite3_errmsg(connection)));
}

}  // namespace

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
  const int code = sqlite3_open_v2(path.c_str(), &opened, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
  handle_.reset(opened);
  require_success(code, opened);
  sqlite3_busy_timeout(opened, busy_milliseconds);
  // A commit is on the disk when it returns, and what is deleted is overwritten.
  script("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON");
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

}  // namespace rondo::server
