// Turns frequencies into visit rules, once the horizon and the working days are settled.
#pragma once

#include "io/document/document.hpp"
#include "model/problem.hpp"

namespace rondo::io {

/// Fills in what a spreadsheet may leave out: the shortest horizon that all frequencies fit, and whether it repeats.
void choose_horizon(Document& document);

/// Spreads each customer's visits as evenly as its possible days allow. `draft` is the same problem without them.
void spread_visits(Document& document, const Problem& draft);

}  // namespace rondo::io
