// The edge weights of a TSPLIB or VRPLIB file, with the rounding that its kind of problem is published in.
#pragma once

#include <functional>

#include "io/benchmarks/vrplib_file.hpp"

namespace rondo::io {

/// A place of the problem, and the node that it stands on, counted from 0.
struct NodeSite {
  std::string id;
  int node = 0;
};

class VrplibTravel {
 public:
  explicit VrplibTravel(const VrplibFile& file);

  /// The site's id, with its coordinates if the file has any.
  Json place(const NodeSite& site) const;
  /// The problem's `travel`. Where not all nodes may follow each other, it is a matrix that lacks those roads.
  Json settings(const std::vector<NodeSite>& sites, const std::function<bool(int from, int to)>& may_follow = {}) const;

 private:
  Json rounding() const;
  /// These give a full matrix of the nodes, row by row.
  std::vector<double> listed_weights() const;
  std::vector<double> computed_weights() const;

  const VrplibFile& file_;
  std::string type_;
  std::vector<Line> points_;
};

}  // namespace rondo::io
