// What the nodes of a VRPLIB file get and give, in the dialects of PyVRP and of LKH.
#pragma once

#include <map>
#include <vector>

#include "io/benchmarks/vrplib_file.hpp"
#include "io/json/json_text.hpp"

namespace rondo::io {

class VrplibLoads {
 public:
  /// Refuses a file that lacks the sections that its type promises, or has two that contradict each other.
  static void require_sections(const VrplibFile& file);

  /// The depots are given by their nodes.
  VrplibLoads(const VrplibFile& file, int units, const std::map<int, Json>& depots);

  /// The row that has the node's loads, or else the line with the number of nodes.
  const Line& origin(int node) const;
  /// Gives the customer its `demand` and its `pickup`.
  void describe(int node, Json& customer) const;
  /// Warns if a depot has a load.
  void review_depot(int node) const;
  bool delivers(int node) const;
  bool collects(int node) const;

 private:
  void read_backhaul_list(const VrplibFile::Entry& section);
  std::vector<double> amounts_in(const Line& row, int first_column, const char* what) const;

  const VrplibFile& file_;
  int units_;
  const std::map<int, Json>& depots_;
  std::vector<Line> rows_;
  /// These are by node, and then by unit. Each is empty if the file has no such loads.
  std::vector<std::vector<double>> demands_;
  std::vector<std::vector<double>> pickups_;
};

}  // namespace rondo::io
