// Reads driver sheets as a plan, after drivers and planners have written in them.
#pragma once

#include <string>
#include <vector>

#include "base/error.hpp"
#include "model/plan.hpp"
#include "model/problem.hpp"
#include "table/table.hpp"

namespace rondo::io {

/// A table that is no driver sheets at all may still be a customer list.
class NoDriverSheets : public InputError {
 public:
  using InputError::InputError;
};

/// What becomes of the exceptions of sheets whose visits have been edited. The checker needs them all or none, and
/// infers them if it has none. To plan again, those of the customers whose rows still match are better than none.
enum class OnEdit : bool { drop_exceptions, keep_matching };

/// The order of the rows is the order of the stops. Times are passed over, since an edit makes them stale. Sheets with
/// dates give the plan a `start`, from which its days count; that need not be the problem's.
Plan read_driver_sheets(const table::Workbook& workbook, const Problem& problem, std::vector<std::string>& warnings,
                        OnEdit on_edit = OnEdit::drop_exceptions);

}  // namespace rondo::io
