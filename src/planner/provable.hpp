// The problem as the methods that prove see it, which is without the calendar's keys, and with windows in which service
// starts.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "calendar/listing.hpp"
#include "model/features.hpp"
#include "reach/reach.hpp"
#include "routing/proof.hpp"

namespace rondo {

class Provable {
 public:
  Provable(const Problem& original, std::span<const Access> access)
      : narrowed_(with_start_windows(original)),
        original_(narrowed_ ? *narrowed_ : original),
        plain_(calendar::without_calendar(original_)),
        access_(plain_ ? assess_access(plain_->problem) : std::vector(access.begin(), access.end())) {
    for (std::size_t index = 0; index < access.size(); ++index)
      needs_exception_ = needs_exception_ || (access[index].possible() != access_[index].possible() &&
                                              !may_go_without(original.customers()[index].visits, original.horizon()));
  }

  // It refers to its own members.
  Provable(const Provable&) = delete;
  Provable& operator=(const Provable&) = delete;

  const Problem& problem() const { return plain_ ? plain_->problem : original_; }
  std::span<const Access> access() const { return access_; }
  /// Whether some customer can be served only with an exception.
  bool needs_exception() const { return needs_exception_; }
  bool is_equivalent() const { return !plain_ || (plain_->is_equivalent && !needs_exception_); }

  /// A proof is about the plans without exceptions. Where those are not all that count, it proves nothing.
  bool carries_over(const Proof& proof, bool has_exceptions) const {
    return !plain_ || (is_equivalent() && !has_exceptions && proof.lower_bound < Cost::unlimited());
  }

 private:
  /// Where all vehicles serve as fast, `finish_in_window` only makes each window close earlier.
  static std::optional<Problem> with_start_windows(const Problem& problem) {
    if (!uses(problem, Feature::finish_in_window) || uses(problem, Feature::service_factor)) return std::nullopt;
    ProblemData data = problem.data();
    for (Customer& customer : data.customers) {
      if (!std::exchange(customer.finish_in_window, false)) continue;
      customer.terms = customer.terms.map([](Terms terms) {
        std::erase_if(terms.windows, [&](Window window) {
          return (window.from + terms.service - window.to).value() > rule_tolerance;
        });
        for (Window& window : terms.windows) window.to = std::max(window.from, window.to - terms.service);
        return terms;
      });
    }
    return Problem(std::move(data));
  }

  std::optional<Problem> narrowed_;
  const Problem& original_;
  std::optional<calendar::PlainProblem> plain_;
  std::vector<Access> access_;
  bool needs_exception_ = false;
};

}  // namespace rondo
