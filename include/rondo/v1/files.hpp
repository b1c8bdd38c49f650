// Looking into problem files, converting them, and making them up.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "rondo/v1/problem.hpp"

#pragma GCC visibility push(default)
namespace rondo::v1 {

/// How a file is understood.
struct Reading {
  struct Column {
    std::string header;
    /// As --column names it. A column that is only carried along has "meta." and a name. It is empty if the list's
    /// header could not be laid out.
    std::string field;
    std::string unit;
  };
  struct Row {
    /// As a spreadsheet program shows it.
    int number = 0;
    std::vector<std::string> cells;
    /// Of the customer or the depot that it became, if any.
    std::string id;
    /// The warnings, and the lines of the error, that name this row.
    std::vector<std::string> remarks;
  };
  struct Address {
    std::string id;
    std::string text;
    /// "found", "doubtful", "missing", or "pending" if `on_lookup` said no before its turn.
    std::string outcome;
    std::string detail;
  };

  /// Both are empty unless the file has a list of customers.
  std::vector<Column> columns;
  std::vector<Row> rows;
  /// Those that a geocoder was to look up.
  std::vector<Address> addresses;
  /// They include those that the command line gives before a search.
  std::vector<std::string> warnings;
  /// Either the message of the InputError that stands in the way, or the problem as `rondo convert` writes it.
  std::string error;
  std::string json;
};

/// Reads as `Problem::parse` does, but asks no road server, and keeps what it has seen if the input is bad.
Reading inspect(std::string bytes, const Settings& settings = {});

/// A sheet of a workbook, for programs that let people edit a problem in their own columns.
struct Sheet {
  using Cell = std::variant<std::string, double>;

  std::string name;
  std::vector<std::vector<Cell>> rows = {};
  /// It is "customers", "vehicles", "depots", "settings", "mapping", or empty for any other sheet. The first two have
  /// their headers in the first row, and then nothing but their list.
  std::string part = {};
  /// For those two, each column has its field, as in `Reading::Column`.
  std::vector<std::string> fields = {};
};

struct Sheets {
  std::vector<Sheet> sheets;
  std::vector<std::string> warnings;
};

/// Gives the sheets of a list or a workbook, whatever its cells hold. A problem in any other format is converted first.
Sheets read_sheets(std::string bytes, const Settings& settings = {});
/// Gives the bytes of a workbook with these names and rows.
std::string format_sheets(const std::vector<Sheet>& sheets);

struct Conversion {
  std::string bytes;
  /// These are as those of a `Problem`.
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
};

/// Turns a problem file into "json" or "xlsx". It asks no road server, and a workbook keeps frequencies in words.
Conversion convert(const std::filesystem::path& path, const std::string& extension, const Settings& settings = {});

/// Gives the bytes of a workbook to fill in.
std::string blank_workbook();

/// The flags of `rondo generate`. One that the kind does not take is an error.
struct Recipe {
  /// It is "periodic", "time-spread", "multi-zone" or "orders".
  std::string kind = "periodic";
  std::uint64_t seed = 0;
  std::optional<int> customers = {};
  std::optional<int> days = {};
  std::optional<int> vehicles = {};
  std::optional<int> zones = {};
  std::optional<int> stations = {};
  std::optional<int> window = {};
  std::optional<int> notice = {};
  std::optional<int> pinned = {};
  std::string patterns = {};
  std::string windows = {};
  /// "time-spread" takes its places and windows from this Solomon problem.
  std::optional<Problem> source = {};
};

/// Gives the JSON of a made-up problem, for `Problem::parse` or a file.
std::string generate(const Recipe& recipe);

/// Checks the flags "roads" and "geocoder", and starts the road server of the flag "map". While the result is held,
/// all problems that name this map share that server.
std::shared_ptr<const void> open_services(const Settings& settings);

}  // namespace rondo::v1
#pragma GCC visibility pop
