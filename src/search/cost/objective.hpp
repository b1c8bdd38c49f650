// What makes one plan better than another.
#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <map>

namespace rondo::search {

/// The work that is not done, by level. Any amount on a higher level outweighs all on the lower ones. Each priority has
/// two levels: customers who get nothing, and below that, single visits that are lost.
class Loss {
 public:
  /// A customer of the usual urgency, or the first visit that it loses, counts so much.
  static constexpr std::int64_t one = 1000;

  void add(int level, std::int64_t amount) {
    if (amount == 0) return;
    amounts_[level] += amount;
    if (amounts_[level] == 0) amounts_.erase(level);
  }
  bool empty() const { return amounts_.empty(); }
  /// For a difference of two losses, this gives its sign.
  int trend() const { return empty() ? 0 : amounts_.begin()->second > 0 ? 1 : -1; }

  auto operator<=>(const Loss&) const = default;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(amounts_);
  }

 private:
  std::map<int, std::int64_t, std::greater<>> amounts_;
};

/// A smaller loss beats any saving.
struct Objective {
  /// The required customers that get no visit.
  int missing = 0;
  double cost = 0;
  Loss loss = {};
  /// This part of the cost only steers the search: it is the price of exceptions, and of putting visits off.
  double steering = 0;
  /// Whether any customer that is visited falls short of its rule.
  bool has_exceptions = false;
  /// The working time, at a price so small that it only decides between plans of equal cost.
  double tie_break = 0;
  /// The other required customers lose so many visits. This is only shown, since `loss` weighs them.
  int lost = 0;

  std::partial_ordering operator<=>(const Objective& other) const {
    if (const auto order = loss <=> other.loss; std::is_neq(order)) return order;
    if (missing != other.missing) return missing <=> other.missing;
    return cost + tie_break <=> other.cost + other.tie_break;
  }
  bool operator==(const Objective& other) const { return std::is_eq(*this <=> other); }
};

}  // namespace rondo::search
