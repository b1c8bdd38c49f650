// The places of a VROOM file, and what driving between them takes and costs.
//
// VROOM charges for driving time, for distance, or by a matrix of costs. The model charges for one quantity of each
// leg, its distance. So the problem's distance is whatever the vehicles pay for, and a plan's cost is VROOM's.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/document/document.hpp"
#include "io/json/node.hpp"

namespace rondo::io {

/// A number of seconds, metres, money or load, which VROOM never takes below 0.
double vroom_amount(const Node& node);
double vroom_amount(const Node& owner, std::string_view key, double otherwise);

class VroomTravel {
 public:
  struct Spot {
    /// Its row in the matrices, if there are any.
    std::optional<int> index;
    /// Its longitude and latitude.
    std::optional<std::pair<double, double>> point;

    /// Spots with equal keys are the same place.
    std::pair<double, double> key() const { return index ? std::pair<double, double>(*index, 0) : *point; }
  };

  VroomTravel(const Node& root, const std::vector<Node>& vehicles);

  bool has_matrix() const { return durations_.has_value(); }
  /// Reads `key`, which is "location", "start" or "end", together with its index.
  std::optional<Spot> spot(const Node& owner, const std::string& key) const;
  /// Makes it known that the item of this list with this position lies at the spot.
  void add_site(const char* list, std::size_t position, const Spot& spot);
  /// Gives the entry its `speed_factor`, its `cost` and its `max_distance`.
  void price(const Node& vehicle, Json& entry) const;
  /// Writes `travel`, and the coordinates of all sites.
  void write(Document& document) const;

 private:
  /// What a minute of driving and a kilometre cost, or count.
  struct Weights {
    double minute = 0;
    double km = 0;
  };
  struct Stand {
    const char* list;
    std::size_t position;
    Spot spot;
  };

  double speed_of(const Node& vehicle) const;
  Weights rates_of(const Node& vehicle) const;
  void find_matrices(const Node& root, const std::vector<Node>& vehicles);
  void choose_measure(const std::vector<Node>& vehicles);
  double rate_of(const Node& vehicle) const;
  double limit_of(const Node& vehicle) const;
  void write_matrices(Document& document) const;

  std::string profile_;
  double speed_factor_ = 1;
  std::optional<Node> durations_;
  std::optional<Node> distances_;
  std::optional<Node> costs_;
  /// What the problem's distance is made of, unless there is a matrix of costs.
  Weights measure_{.minute = 1};
  std::vector<Stand> stands_;
};

}  // namespace rondo::io
