// Times, places and loads as they stand in explanations and warnings.
#pragma once

#include <fmt/core.h>

#include <string>

#include "model/problem.hpp"
#include "text/dates.hpp"

namespace rondo::check {

/// A clock time, except on the plane, where times are just numbers.
inline std::string moment(const Problem& problem, double minutes) {
  return problem.travel().settings().metric == Metric::euclidean ? fmt::format("{:.6g}", minutes)
                                                                 : format_exact_clock(minutes);
}

/// What a stop of this kind is made at.
inline std::string_view site_word(StopKind kind) {
  constexpr std::array words{"customer", "break", "facility", "supply point", "waiting station"};
  return words[static_cast<int>(kind)];
}

inline std::string amount_of(const Problem& problem, double amount, int unit) {
  const std::string& name = problem.load_units()[unit];
  return fmt::format("{:.10g}{}{}", amount, name.empty() ? "" : " ", name);
}

}  // namespace rondo::check
