// Gathers everything that is wrong with a spreadsheet, so that its owner can mend it all at once.
#pragma once

#include <string>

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
  std::string lines_;
  std::size_t count_ = 0;
};

}  // namespace rondo::io
