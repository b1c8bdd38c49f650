// How a visit that the planner has moved for this time stays where it was put.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rounds/stages/holds.hpp"

namespace rondo {

/// Makes a pinned customer's visit due on its new day, and lets its new driver serve it. Gives the reason if the rules
/// do not let the move stand.
std::string apply_move(const Problem& rules, const HandMove& move, Customer& customer);

/// The search counts a visit's move from where it was put by hand, but the rules count from its due day. It also lets
/// a visit move further if the next one has been dropped. This finds a customer whose move breaks the rules.
std::optional<int> find_overreach(const Problem& rules, std::span<const HandMove> moves, const Held& held);

std::vector<HandMove> kept_moves(std::span<const HandMove> moves, std::span<const PlannedRoute> routes);

/// Gives a change of the kind `lock_broken` for each of these moves that the plan has not kept.
std::vector<Change> broken_moves(std::span<const HandMove> moves, const Plan& plan, const Horizon& horizon,
                                 const std::map<std::string, std::string>& excuses);

}  // namespace rondo
