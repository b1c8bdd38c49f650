// A search as bytes, so that another process can do it.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "search/cost/options.hpp"
#include "search/data/instance.hpp"

namespace rondo::search {

using Solver = std::function<Result(const Instance&, const Options&)>;

/// Has the options' executor do this search on one thread. The instance was made with the options' shares, grounded
/// vehicles and reference plan. It gives nothing if the piece is lost, late or too short to be sent, or if the search
/// is cancelled.
std::optional<Result> search_elsewhere(const Instance& instance, const Options& options);

/// The solver searches here if there is no executor, and with what is left of the budget if the piece is lost.
Result search_anywhere(const Instance& instance, Options options, const Solver& solver);

/// This is the other process's part.
std::string do_piece(std::string bytes, const Solver& solver);

}  // namespace rondo::search
