// Gathers everything that is wrong with a spreadsheet, so that its owner can mend it all at once.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "table/table.hpp"

namespace rondo::io {

/// `sheet "Customers", row 7`; a lone CSV file has no sheet name.
std::string place_of(const table::Sheet& sheet, const table::Row& row);
std::string place_of(const table::Sheet& sheet, const table::Row& row, std::size_t column, std::string_view header);
/// `column C ("Service")`.
std::string place_of(std::size_t column, std::string_view header);
/// `sheet "Customers": `, or nothing for a lone CSV file.
std::string sheet_prefix(const table::Sheet& sheet);

class Complaints {
 public:
  /// Unless they are `itemised`, the rows that have one fault share a line.
  explicit Complaints(bool itemised = false) : is_itemised_(itemised) {}

  void add(const std::string& place, const std::string& complaint);

  /// Runs `read`, and notes an InputError as being at the place that `locate` gives. Returns whether there was none.
  template <class Read, class Locate>
  bool guard(Read read, Locate locate) {
    try {
      read();
      return true;
    } catch (const InputError& error) {
      add(locate(), error.what());
      return false;
    }
  }

  /// Throws one InputError with a line for each complaint, if there are any.
  void raise() const;

 private:
  bool is_itemised_;
  /// Each has its fault, which is its place without the row, and its remedy.
  std::vector<std::pair<std::string, std::string>> lines_;
  /// It has the rows of each fault.
  std::map<std::string, std::vector<int>> rows_;
  std::size_t unlisted_ = 0;
};

}  // namespace rondo::io
