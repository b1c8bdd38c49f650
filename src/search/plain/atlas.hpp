// A plain day in few bytes. All its prices and times are stated as lengths.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "search/route/snapshot.hpp"

namespace rondo::search {

/// Whether the problem is one day of equal vehicles, whose routes cost a charge and their length, and are limited only
/// by one load and by their duration. The plan must serve everybody, and nobody may be optional.
bool is_plain_day(const Instance& instance, const SolutionSnapshot& plan);

/// Customers are numbered anew along a curve, so that neighbours lie together in memory too.
class Atlas {
 public:
  static constexpr int near_count = 12;
  using Spot = std::array<float, 3>;
  /// These are the numbers of a route's sites, in their order.
  using Path = std::vector<int>;
  struct Near {
    int site = 0;
    float length = 0;
  };
  struct Site {
    Visit visit;
    Spot spot{};
    float way_home = 0;
    double load = 0;
    double service = 0;
    std::array<Near, near_count> near{};
  };

  Atlas(const Instance& instance, const SolutionSnapshot& plan);

  int size() const { return static_cast<int>(sites_.size()); }
  const Site& operator[](int site) const { return sites_[site]; }
  int site_of(int customer) const { return site_of_[customer]; }
  /// These are customers, and not sites. The site's own comes first.
  std::span<const int> neighbours(int site) const { return instance_.neighbours(sites_[site].visit.customer); }
  const Spot& depot() const { return depot_; }
  double capacity() const { return capacity_; }
  /// The most that a route's length and its services may add up to.
  double longest() const { return longest_; }
  float charge() const { return charge_; }
  /// The length of a unit of distance, and the cost of a unit of length.
  double scale() const { return scale_; }
  double rate() const { return rate_; }

  [[gnu::always_inline]] float length(const Spot& from, const Spot& to) const {
    const float x = from[0] - to[0];
    const float y = from[1] - to[1];
    const float z = from[2] - to[2];
    const float square = x * x + y * y + z * z;
    return (std::sqrt(square) * (1 + curvature_ * square) + bias_ + rounder_) - rounder_;
  }

  std::vector<Path> paths_of(const SolutionSnapshot& plan) const;
  std::vector<StoredRoute> routes_of(const std::vector<Path>& paths) const;

 private:
  const Instance& instance_;
  std::vector<Site> sites_;
  std::vector<int> site_of_;
  Spot depot_{};
  double capacity_ = infinity;
  double longest_ = infinity;
  double scale_ = 1;
  double rate_ = 1;
  float charge_ = 0;
  float curvature_ = 0;
  /// Where lengths are rounded, their unit is the last digit. Adding a large number and taking it off again then rounds
  /// without a branch.
  float rounder_ = 0;
  float bias_ = 0;
};

}  // namespace rondo::search
