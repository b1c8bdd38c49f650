// A thin layer over SQLite. Values are always bound, and never become part of a statement. Failures are OutsideErrors.
#pragma once

#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <variant>

struct sqlite3;
struct sqlite3_stmt;

namespace rondo::server {

class Statement {
 public:
  /// Text is not copied, so it must outlive the statement.
  using Value = std::variant<std::int64_t, std::string_view>;

  Statement(sqlite3* connection, const char* sql, std::initializer_list<Value> values);

  /// Goes to the next row, and says whether there is one.
  bool step();
  /// A NULL is 0, or empty.
  std::int64_t number(int column) const;
  std::string text(int column) const;

 private:
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> handle_;
};

/// One connection, for one thread. Closing it undoes a transaction that is still open.
class Database {
 public:
  explicit Database(const std::filesystem::path& path);

  Statement query(const char* sql, std::initializer_list<Statement::Value> values = {}) const {
    return {handle_.get(), sql, values};
  }
  /// Returns how many rows have changed.
  int change(const char* sql, std::initializer_list<Statement::Value> values = {}) const;
  /// The first value of the first row, or 0 if there is none.
  std::int64_t number(const char* sql, std::initializer_list<Statement::Value> values = {}) const;
  /// Runs several statements.
  void script(const char* sql) const;

 private:
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

}  // namespace rondo::server
