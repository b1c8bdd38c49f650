#include "lp/branch_and_check.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

#include "lp/linear_relaxation.hpp"

namespace rondo::lp {
namespace {

/// Past this, the tree is searched depth first, which needs no more memory.
constexpr std::size_t most_open_branches = 200'000;

struct Branch {
  double bound = -infinity;
  /// Variables with their values.
  std::vector<Term> fixed;

  bool operator<(const Branch& other) const { return bound > other.bound; }
};

class CheckedTree {
 public:
  CheckedTree(const Model& model, const CheckOptions& options)
      : model_(model), options_(options), relaxation_(model, options.deadline) {}

  double search() {
    open_.emplace();
    while (!open_.empty() && !options_.deadline.passed()) {
      plunge_.push_back(open_.top());
      open_.pop();
      while (!plunge_.empty() && !options_.deadline.passed()) {
        Branch branch = std::move(plunge_.back());
        plunge_.pop_back();
        visit(std::move(branch));
      }
      options_.progress(least_bound());
    }
    return least_bound();
  }

 private:
  double least_bound() const {
    double least = std::min(abandoned_, open_.empty() ? infinity : open_.top().bound);
    for (const Branch& branch : plunge_) least = std::min(least, branch.bound);
    return least;
  }

  /// The one that is furthest from whole, if any is not.
  std::optional<int> most_fractional() const {
    std::pair<double, std::optional<int>> best{1e-6, std::nullopt};
    for (int index = 0; index < std::ssize(model_.variables); ++index) {
      const double distance = std::abs(relaxation_.values()[index] - std::round(relaxation_.values()[index]));
      if (model_.variables[index].integer && distance > best.first) best = {distance, index};
    }
    return best.second;
  }

  void visit(Branch branch) {
    for (const Term term : std::exchange(fixed_, branch.fixed)) relaxation_.set_range(term.index, 0, 1);
    for (const Term term : fixed_) relaxation_.set_range(term.index, term.value, term.value);
    while (branch.bound < options_.cutoff()) {
      const Outcome outcome = relaxation_.solve();
      if (outcome == Outcome::infeasible) return;
      if (outcome == Outcome::stopped) break;
      branch.bound = std::max(branch.bound, relaxation_.cost());
      if (branch.bound >= options_.cutoff()) return;
      if (const std::optional<int> variable = most_fractional()) return split(std::move(branch), *variable);
      const std::vector<Row> rows = options_.check(relaxation_.values());
      if (rows.empty()) break;
      relaxation_.add_rows(rows);
    }
    if (branch.bound < options_.cutoff()) abandoned_ = std::min(abandoned_, branch.bound);
  }

  /// The nearer side is next.
  void split(Branch near, int variable) {
    const double value = std::round(relaxation_.values()[variable]);
    Branch far = near;
    far.fixed.push_back({variable, 1 - value});
    near.fixed.push_back({variable, value});
    if (open_.size() < most_open_branches) {
      open_.push(std::move(far));
    } else {
      plunge_.push_back(std::move(far));
    }
    plunge_.push_back(std::move(near));
  }

  const Model& model_;
  const CheckOptions& options_;
  LinearRelaxation relaxation_;
  std::priority_queue<Branch> open_;
  std::vector<Branch> plunge_;
  std::vector<Term> fixed_;
  double abandoned_ = infinity;
};

}  // namespace

double branch_and_check(const Model& model, const CheckOptions& options) {
  return CheckedTree(model, options).search();
}

}  // namespace rondo::lp
