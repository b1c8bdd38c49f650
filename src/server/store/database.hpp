// A thin layer over SQLite. Values are always bound, and never become part of a statement. Failures are OutsideErrors.
#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <variant>

#include "rondo/rondo.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace rondo::server {

/// The disk is full, or has refused a read or a write.
struct DiskFault : OutsideError {
  using OutsideError::OutsideError;

  static DiskFault full();
};

/// What was stored cannot be read back. Other rows may still be whole.
struct Damage : OutsideError {
  /// `what` names the part, as in "the plan of this job".
  explicit Damage(const std::string& what);
};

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
  enum class Emptying : std::uint8_t { done, held_up_by_reader, failed };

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
  /// Undoes the transaction, if one is open.
  void roll_back() const;
  /// Moves the pages of the write-ahead log into the database, and cuts the log to nothing.
  Emptying empty_log(std::chrono::milliseconds patience) const;

 private:
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

}  // namespace rondo::server
