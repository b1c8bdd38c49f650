// Annealing on a plain day. Its steps are those of the general chain, but they know only lengths and two limits.
#pragma once

#include "base/random.hpp"
#include "search/plain/rings.hpp"

namespace rondo::search {

/// Aligned so that two threads' chains share no cache line.
class alignas(64) PlainChain {
 public:
  PlainChain(const Atlas& atlas, std::uint64_t seed) : atlas_(atlas), rings_(atlas), random_(seed) {}

  /// It works on these routes alone from now on. Each empty path stands for a free vehicle.
  void assign(std::span<const Atlas::Path> paths);
  /// Takes at most so many steps among the next few of its sites along the curve, and returns their number. The
  /// temperature is a length.
  int walk(std::int64_t most_steps, float temperature);
  const Rings& rings() const { return rings_; }

 private:
  /// What it takes to undo a removal.
  struct Removal {
    int site = 0;
    int after = 0;
    std::array<float, 2> legs{};
  };
  /// What it takes to undo an insertion.
  struct Return {
    int site = 0;
    float replaced = 0;
  };
  /// The place after a node, and the detour that it takes.
  struct Gap {
    float detour = 0;
    int after = -1;
  };

  float draw_threshold();
  void exchange_legs(int site, int side);
  bool swap_tails(int site, int side, int other, int other_side);

  void ruin_and_recreate(int seed);
  void cut_strings(int seed);
  void cut_string(int site, int longest);
  void remove(int site);
  void sort_removed();
  bool insert(int site);
  Gap cheapest_beside_neighbours(int site);
  void try_gap(int site, int after, Gap& best) const;
  void find_passing_routes(int site);
  void undo();

  const Atlas& atlas_;
  Rings rings_;
  Random random_;
  float temperature_ = 0;
  std::vector<int> sites_;
  std::size_t next_site_ = 0;
  /// These routes have room, and pass near the present sites on their way from the depot or to it.
  std::vector<std::pair<float, int>> passing_;
  /// It has the empty routes, and may have some that are no longer empty.
  std::vector<int> idle_;

  /// So much longer may the plan still become in this step.
  double allowance_ = 0;
  std::vector<Removal> removals_;
  /// A string has been cut after each of these nodes.
  std::vector<int> seams_;
  std::vector<int> cut_routes_;
  /// The removed sites, each with the key by which they are put back.
  std::vector<std::pair<float, int>> waiting_;
  std::vector<Return> returns_;
  std::array<Atlas::Path, 2> paths_;
};

}  // namespace rondo::search
