// Opens a problem file of any format.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/document/overrides.hpp"
#include "io/roads/osrm.hpp"
#include "model/problem.hpp"
#include "model/todays_round.hpp"
#include "table/table.hpp"

namespace rondo::io {

/// What the user has said about the headers and the encoding of their lists.
struct ListFlags {
  std::vector<std::string> columns;
  std::string mapping;
  std::string encoding;
};

struct ProblemFile {
  Problem problem;
  std::vector<std::string> warnings;
  /// How a spreadsheet was understood.
  std::vector<std::string> notes;
  std::optional<RoadServer> roads;
  /// The problem in Rondo's own format, if it was asked for.
  std::string json;
  /// Otherwise it is here, on one line and without its matrices or a road server.
  std::string outline = {};
  /// It is that of the `Services`.
  std::string tiles = {};
  ListFlags list_flags = {};
};

/// A problem that is only being converted is not sent to its road server. For a workbook its frequencies stay words,
/// and otherwise they become visit rules.
enum class KeepJson : std::uint8_t { no, yes, for_workbook };

/// Tells the format by the content. Throws InputError, with `name` at its head.
ProblemFile parse_problem(std::string bytes, const std::string& name, const Overrides& overrides = {},
                          KeepJson keep = KeepJson::no);
/// A workbook's sheets by their names, each as CSV in UTF-8.
ProblemFile parse_sheets(const std::map<std::string, std::string>& sheets, const std::string& name,
                         const Overrides& overrides, KeepJson keep = KeepJson::no);
/// A folder is read as a workbook whose sheets are its CSV files.
ProblemFile read_problem(const std::string& path, const Overrides& overrides = {}, KeepJson keep = KeepJson::no);

/// Gives the sheets of a list or a workbook. A problem in any other format is read, and written as a workbook.
table::Workbook parse_as_sheets(std::string bytes, const std::string& name, const Overrides& overrides,
                                std::vector<std::string>& warnings);

/// Reads a customer list for its driver, day and week columns alone. It gives nothing for what is no list.
std::optional<std::vector<TodaysRound>> parse_todays_rounds(std::string bytes, const ProblemFile& firm,
                                                            std::vector<std::string>& warnings);

/// The bytes of a workbook with this problem, given as `ProblemFile::json`.
std::string format_workbook(const std::string& json);
std::string format_template();

}  // namespace rondo::io
