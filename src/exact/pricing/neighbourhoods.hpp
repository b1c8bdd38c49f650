// Which earlier visits a route remembers at each customer, and so cannot repeat.
//
// After Baldacci, Mingozzi and Roberti, "New Route Relaxation and Pricing Strategies for the Vehicle Routing Problem".
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "exact/data/route.hpp"

namespace rondo::exact {

class Neighbourhoods {
 public:
  /// A bit for each member of the present customer's neighbourhood. The lowest is that customer's own.
  using Memory = std::uint64_t;
  static constexpr int largest = 64;

  Neighbourhoods(const Instance& instance, int size);

  std::span<const int> of(int site) const { return members_[site]; }
  bool recalls(int site, Memory memory, int customer) const { return (memory & bit(site, customer)) != 0; }
  /// What is left of it at the next site.
  Memory carry(int from, Memory memory, int to) const {
    Memory carried = 0;
    for (; memory != 0; memory &= memory - 1) carried |= bit(to, members_[from][std::countr_zero(memory)]);
    return carried;
  }

  bool allows(const Route& route) const;
  /// Forbids the route's cycles, where no neighbourhood then has more than `most` members. Returns whether it did.
  bool forbid_cycles(const Route& route, int most);

 private:
  Memory bit(int site, int customer) const {
    const int rank = ranks_[site * members_.size() + customer];
    return static_cast<Memory>(rank != 0) << ((rank - 1) & (largest - 1));
  }
  void add(int site, int customer);

  /// The depot's is empty.
  std::vector<std::vector<int>> members_;
  /// From 1; 0 for a customer that is no member.
  std::vector<std::uint8_t> ranks_;
};

}  // namespace rondo::exact
