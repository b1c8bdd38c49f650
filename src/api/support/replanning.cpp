#include "api/support/replanning.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "check/wording.hpp"
#include "io/schema/selectors.hpp"

namespace rondo::api {

void read_facts(const std::string& freeze, std::span<const std::string> missed, const Problem& problem, const Plan& old,
                ReplanOptions& replanning, std::vector<std::string>& warnings) {
  const Horizon& horizon = problem.horizon();
  if (!freeze.empty()) replanning.frozen_days = 1 + io::parse_day(freeze, horizon, "--freeze");
  for (const std::string& text : missed)
    std::ranges::move(io::parse_missed(text, problem), std::back_inserter(replanning.missed));
  // Whoever forgets --freeze would have the days that were driven planned anew.
  const int offset = old.start && horizon.start ? static_cast<int>((*horizon.start - *old.start).count()) : 0;
  const Day last = std::min(old.frozen_days - offset, horizon.days) - 1;
  if (old.frozen_days == 0 || last < replanning.frozen_days) return;
  warnings.push_back(
      fmt::format("the old plan was frozen until {}, but those days may now change; add --freeze {} to keep them",
                  check::day_name(horizon, last), last + 1));
}

std::vector<std::string> broken_locks(const Plan& plan) {
  std::vector<std::string> warnings;
  for (const auto& [id, kind, detail] : plan.changes.value_or(std::vector<Change>())) {
    if (kind == "lock_broken") warnings.push_back(fmt::format("{} {}", id, detail));
  }
  return warnings;
}

}  // namespace rondo::api
