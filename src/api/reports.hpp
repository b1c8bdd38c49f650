// A plan's reports by their extensions, with the roads' shapes where there is a road server.
#pragma once

#include <string>
#include <string_view>

#include "io/problem_file.hpp"
#include "report/digest.hpp"
#include "report/side_by_side.hpp"
#include "text/dates.hpp"

namespace rondo::api {

/// Here an extension is in lower case, with its dot.
bool is_report(std::string_view extension);
bool is_comparison_format(std::string_view extension);

/// Plans of different periods have no days in common, so their changes are those that the later one lists itself.
report::SideBySide side_by_side(const report::Digest& before, const report::Digest& after);
std::string format_comparison(const report::SideBySide& plans, std::string_view extension);

/// Of day 1 in a calendar file: the problem's own, or else the coming Monday.
Date first_date(const Horizon& horizon);

/// Refers to the problem and the plan.
class Reports {
 public:
  Reports(const io::ProblemFile& file, const Plan& plan) : digest_(file.problem, plan), roads_(file.roads) {}

  std::string format(std::string_view extension);
  /// The rules that the plan breaks.
  const std::vector<std::string>& faults() const { return digest_.faults; }

 private:
  report::Digest digest_;
  /// Until it has been asked.
  std::optional<io::RoadServer> roads_;
};

}  // namespace rondo::api
