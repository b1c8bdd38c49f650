// Replaces each customer's `visits.frequency` and `visits.next_due` by a visit rule, once the horizon and the working
// days are settled. No rule depends on when the holidays are, since the search moves the visits that fall on those.
#pragma once

#include <cstdint>
#include <functional>

#include "io/document/document.hpp"
#include "io/document/overrides.hpp"
#include "model/problem.hpp"

namespace rondo::io {

struct Cycles {
  /// After so many days all visits that keep their weekday repeat together. It stops growing past any horizon.
  std::int64_t common = 7;
  int longest = 1;
};

Cycles cycles_of(const Json& problem);

class VisitRules {
 public:
  /// Makes the rules, and gives a problem with frequencies those by which single visits may be moved, covered and
  /// skipped. It grants the vehicles' leave too, since that needs a problem without words. Throws InputError.
  VisitRules(Document& document, const Overrides& overrides, bool keeps_words);

  /// Puts back what a converted file needs to follow another horizon: the frequencies whose
  /// rules hold only for this one. If it `keeps_words`, all frequencies are back in place of their rules.
  void restore();
  /// Calls `use` while those frequencies are back, for rules that were made without `keeps_words`.
  void with_words(const std::function<void()>& use);
  /// Tells the customers that were read from these rules how their listed patterns go on beyond the horizon.
  void add_cycles(ProblemData& data);

 private:
  void make(const Overrides& overrides, bool keeps_words);
  void end_repeating(std::int64_t common);

  Document& document_;
  /// The parts of the problem as they were given.
  Json given_ = Json::object();
  /// The keys of `visits` to put back, by the customers' indices.
  std::vector<std::pair<std::size_t, Json>> kept_;
  std::vector<std::pair<std::size_t, Cycle>> cycles_;
};

}  // namespace rondo::io
