// Finds the coordinates in a list that are missing, zero, swapped or of another kind, or that contradict a matrix.
#pragma once

#include "io/document/document.hpp"
#include "model/problem.hpp"

namespace rondo::io {

/// Warns of each. Unless a matrix gives the travel, a customer without usable coordinates is marked `unlocated`.
void review_coordinates(Document& document);

/// Warns if a matrix fits the coordinates only as metres or seconds.
void review_matrix_units(const Problem& problem, std::vector<std::string>& warnings);

}  // namespace rondo::io
