// What sheets say about a plan besides its stops. With these rows, the sheets say all that a plan file says about its
// calendar.
#pragma once

#include "report/digest.hpp"
#include "table/table.hpp"

namespace rondo::report {

table::Sheet change_sheet(const Problem& problem, std::span<const Change> changes);

// The next four have the same columns, and are read back with the driver sheets.

/// A row for each exception, and a checksum by which a reader can tell whether they still suit the visits.
table::Sheet exception_sheet(const Digest& digest);
/// A row for the last frozen day, one for each customer's last visit before the plan, and the moves by hand.
table::Sheet past_sheet(const Digest& digest);
/// The master's cycle, a row for each of its stops, and the locks. A day of the cycle stands under "Due day".
table::Sheet master_sheet(const Digest& digest);
/// A row that says how much could be saved, if that is known. A reader passes over it.
table::Sheet bound_sheet(const Digest& digest);

}  // namespace rondo::report
