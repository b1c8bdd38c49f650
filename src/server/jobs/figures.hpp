// What the replies say about files, problems and plans.
#pragma once

#include "rondo/rondo.hpp"
#include "server/data/message.hpp"

namespace rondo::server {

/// It has the first rows of a list, and after those the ones with remarks.
std::string preview_of(const Reading& reading);

Json facts_of(const Problem& problem);
Json details_of(const std::vector<std::string>& reading_warnings, const Problem& problem, const Plan& plan);
Json figures_of(const Problem& problem, const Plan& plan);

/// What the moves cost, where the visits end up, and which rules they break or mend.
Json quote_of(const Problem& problem, const Plan& before, const Plan& after, const std::vector<Move>& moves);

}  // namespace rondo::server
