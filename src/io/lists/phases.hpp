// Makes one customer of the rows that are its phases, and several of those that are its jobs.
#pragma once

#include "io/lists/row.hpp"

namespace rondo::io {

/// The rows have one id and one place, and a later one may leave empty what the first says. Rows whose visits can never
/// be due on the same day are phases, and so is an appointment. Any other row is a job of its own, with a number after
/// its id. Throws an InputError without a place.
std::vector<Record> join_phases(std::vector<Record> rows);

}  // namespace rondo::io
