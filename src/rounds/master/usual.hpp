// The firm as it is when nothing happens: who recurs, how long its cycle is, and its problem without the disturbances.
#pragma once

#include <optional>

#include "model/problem.hpp"

namespace rondo {

/// Whether the customer has more visits to come than those of one plan, or several in it.
bool recurs(const Customer& customer);
/// Whether its plans have master rounds.
bool has_rounds(const Problem& problem);

/// The master with a cycle that holds as many of the problem's rhythms as it can. Its rounds repeat to fill that.
/// Without a master it gives an empty one, which starts on the Monday of the first week.
Master with_room_for(const Problem& problem, std::optional<Master> master);

/// Whether the customer is in service, and its rule repeats with the cycle.
bool fits_cycle(const Customer& customer, const Master& master, const Horizon& horizon);

/// Whether a date takes a working day or hours from a vehicle, or closes a customer.
bool is_disturbed(const Problem& problem);

/// The problem without those dates, in which no visit that recurs with the cycle may be moved or covered.
ProblemData undisturbed(const Problem& problem, const Master& master);

/// The problem of one cycle of ordinary weeks, without customers.
ProblemData cycle_frame(const Problem& problem, const Master& master);
/// The customer in that problem. A rule that is not counted is still to be replaced by patterns of the cycle.
Customer in_cycle(Customer customer, const Horizon& dated, const Horizon& cycle);

}  // namespace rondo
