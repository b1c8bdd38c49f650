// Spreads the visits of a schedule with phases or seasons over a horizon.
#pragma once

#include "io/cells/schedule.hpp"
#include "io/completion/spreading.hpp"

namespace rondo::io {

/// The days on which a customer takes visits at all. On the others none is due, whereas a holiday only moves one.
class Season {
 public:
  /// It follows from the rules of the calendar among the customer's hours and allowed days.
  explicit Season(const Json& customer);

  bool is_all_year() const { return hours_.empty() && allowed_.empty(); }
  bool contains(Day day, const Horizon& horizon) const;

 private:
  /// Each says whether the customer is open then. A later one beats an earlier one.
  std::vector<std::pair<DateRule, bool>> hours_;
  Weekdays usually_open_;
  std::vector<DateRule> allowed_;
};

/// A phase that holds throughout is spread as its frequency alone would be. Otherwise the rule lists a pattern for each
/// weekday and each week in which a phase can start. Throws an InputError without a place.
Spread spread(const Schedule& schedule, const Season& season, const Circumstances& circumstances,
              const Horizon& horizon);

}  // namespace rondo::io
