// What a planner has moved by hand, and whether that is for this time or from now on.
#pragma once

#include <string>
#include <vector>

#include "model/problem.hpp"

namespace rondo {

// In all three, the plan's days count as the problem's, and its first is `begin`.

/// The visits of the open days that differ from the master's, although neither an exception nor Rondo made them so.
std::vector<HandMove> find_edits(const Problem& problem, const Plan& plan, Day begin);

/// Notes whose visits differ in that way, so that they are not taken for edits later.
void note_strays(const Problem& problem, Plan& plan);

/// The plan's routes have these moves already. Where all visits of a customer have moved alike and still keep its rule,
/// the master follows them, and the customer is locked. Each other move is noted for this time. Gives the changes of
/// the master.
std::vector<Change> adopt_edits(const Problem& problem, const std::vector<HandMove>& edits, Day begin, Plan& plan);

/// Adds what the lock holds to the customer's lock, or the lock to the others.
void add_lock(const Lock& lock, std::vector<Lock>& locks);

/// Gives the exceptions of the moves by hand their true reason.
void credit_hand_moves(const Horizon& horizon, Plan& plan);

}  // namespace rondo
