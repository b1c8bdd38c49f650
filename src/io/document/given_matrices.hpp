// Matrices that come as numbers beside a problem, and never become JSON.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "model/problem.hpp"

namespace rondo::io {

struct GivenMatrices {
  using Cells = std::function<double(std::size_t from, std::size_t to)>;

  /// The rows stand for sites by their ids or, in a road server's table, for addresses.
  std::vector<std::string> ids = {};
  std::vector<Point> addresses = {};
  Cells distances = nullptr;
  Cells durations = nullptr;

  bool any() const { return distances || durations; }
};

/// Adds the ids to a problem's JSON, and for each matrix a stand-in with the single cell 1. Throws InputError if the
/// problem has matrices of its own.
void add_stand_ins(const GivenMatrices& matrices, nlohmann::ordered_json& problem);
/// Takes the stand-ins out again, and does to the matrices what units and a speed have done to them.
void remove_stand_ins(GivenMatrices& matrices, nlohmann::ordered_json& problem);
/// Copies the cells into a problem that has been read from that JSON.
void fill_in(const GivenMatrices& matrices, ProblemData& problem);

}  // namespace rondo::io
