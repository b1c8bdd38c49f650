// Turns the rows of a customer list into the days and the drivers that its customers have today.
#pragma once

#include "io/document/document.hpp"
#include "model/problem.hpp"
#include "model/todays_round.hpp"

namespace rondo::io {

/// `list` has only customers. Rows that say nothing about today, or that the problem lacks, give no round.
std::vector<TodaysRound> read_todays_rounds(Document list, const Problem& problem, std::vector<std::string>& warnings);

}  // namespace rondo::io
