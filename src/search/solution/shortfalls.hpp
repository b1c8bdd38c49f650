// The customers of a solution whose visits fall short of their rules. Changes since the last commit can be undone.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "search/data/appraiser.hpp"

namespace rondo::search {

class Shortfalls {
 public:
  explicit Shortfalls(const Instance& instance)
      : instance_(&instance), appraisals_(instance.has_exceptions() ? instance.customers() : 0) {}

  /// Only for a customer that allows exceptions.
  const Appraisal& of(int customer) const { return appraisals_[customer]; }
  /// Those who lose a visit, or have an exception that the calendar does not force, as of the last commit.
  std::span<const int> troubled() const { return troubled_; }
  bool is_troubled(int customer) const {
    constexpr double troubling_share = 0.25;
    return !appraisals_.empty() && appraisals_[customer].price() > troubling_share * instance_->exception_price();
  }
  double price() const {
    double price = 0;
    for (const int customer : troubled_) price += appraisals_[customer].price();
    return price;
  }

  /// These two are about the changes since the last commit.
  double change() const {
    double change = 0;
    for (const auto& [customer, before] : journal_) change += appraisals_[customer].price() - before.price();
    return change;
  }
  void add_change(Loss& loss) const {
    for (const auto& [customer, before] : journal_)
      loss.add(instance_->client(customer).level, appraisals_[customer].loss - before.loss);
  }

  void set(int customer, const Appraisal& appraisal) {
    if (appraisal.is_regular && appraisals_[customer].is_regular) return;
    if (std::ranges::count(journal_, customer, &Undo::customer) == 0)
      journal_.push_back({customer, appraisals_[customer]});
    appraisals_[customer] = appraisal;
  }
  void commit() {
    for (const Undo& undo : journal_) {
      std::erase(troubled_, undo.customer);
      if (is_troubled(undo.customer)) troubled_.push_back(undo.customer);
    }
    journal_.clear();
  }
  void rollback() {
    for (const auto& [customer, before] : journal_) appraisals_[customer] = before;
    journal_.clear();
  }

 private:
  struct Undo {
    int customer = 0;
    Appraisal before;
  };

  const Instance* instance_;
  std::vector<Appraisal> appraisals_;
  std::vector<int> troubled_;
  std::vector<Undo> journal_;
};

}  // namespace rondo::search
