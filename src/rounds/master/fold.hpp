// Makes the first master rounds from a plan that has none.
#pragma once

#include <cstdint>

#include "calendar/cycle.hpp"

namespace rondo {

/// Why a plan has skipped a visit that recurs.
enum class Skips : std::uint8_t { by_chance, for_want_of_room };

/// Fills the cycle of `frame` with each customer's latest due days and drivers. The plan's days count as the problem's,
/// and may lie outside its horizon. The result may break rules.
Master fold(const Problem& problem, const Plan& plan, Master frame, Skips skips);

/// Notes the usual driver of each recurring customer that the cycle lacks, and forgets those of the others. A driver
/// who is noted already stays, as long as the fleet has them and they may serve.
void note_drivers(const Problem& problem, const Plan& plan, Master& master);

/// A recurring customer that has neither visits in the cycle nor a usual driver gets that of its nearest neighbour.
void give_nearest_drivers(const Problem& problem, Master& master);

/// Takes the customer out of the master's rounds, and gives it these visits.
void set_visits(const Problem& problem, const std::string& id, const calendar::CycleVisits& visits, Master& master);

}  // namespace rondo
