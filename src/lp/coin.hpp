// What the layers over Clp and Cbc share. Only they include it.
#pragma once

#include <ClpEventHandler.hpp>
#include <CoinFinite.hpp>
#include <algorithm>
#include <span>
#include <vector>

#include "base/clock.hpp"
#include "lp/model.hpp"

namespace rondo::lp {

inline double to_coin(double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); }

/// Rows or columns in the form that Clp takes.
struct Packed {
  void add(std::vector<Term> terms, double least, double most) {
    for (const Term term : merged(std::move(terms))) {
      indices.push_back(term.index);
      values.push_back(term.value);
    }
    starts.push_back(static_cast<int>(indices.size()));
    lower.push_back(to_coin(least));
    upper.push_back(to_coin(most));
  }
  int size() const { return static_cast<int>(lower.size()); }

  std::vector<int> starts{0};
  std::vector<int> indices;
  std::vector<double> values;
  std::vector<double> lower;
  std::vector<double> upper;
};

inline Packed pack(std::span<const Row> rows) {
  Packed packed;
  for (const Row& row : rows) packed.add(row.terms, row.lower, row.upper);
  return packed;
}

/// Stops the simplex method at a deadline. Clp's own limit counts processor time, and knows nothing of Ctrl-C.
class Watch : public ClpEventHandler {
 public:
  explicit Watch(const Deadline& deadline) : deadline_(&deadline) {}

  int event(Event which) override {
    return which == endOfIteration && ++pivots_ % 16 == 0 && deadline_->passed() ? 0 : -1;
  }
  ClpEventHandler* clone() const override { return new Watch(*this); }

 private:
  const Deadline* deadline_;
  unsigned pivots_ = 0;
};

}  // namespace rondo::lp
