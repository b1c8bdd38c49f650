// A plan's reports by their extensions, with the roads' shapes where there is a road server.
#pragma once

#include <mutex>
#include <string>
#include <string_view>

#include "io/problem_file.hpp"
#include "report/digest.hpp"
#include "report/side_by_side.hpp"
#include "text/dates.hpp"

namespace rondo::api {

/// Plans of different periods have no days in common, so their changes are those that the later one lists itself.
report::SideBySide side_by_side(const report::Digest& before, const report::Digest& after);
/// An extension is in lower case, and has no dot.
std::string format_comparison(const report::SideBySide& plans, std::string_view extension);

/// It refers to the problem and the plan, and several threads may use it.
class Reports {
 public:
  Reports(const io::ProblemFile& file, const Plan& plan)
      : digest_(file.problem, plan), roads_(file.roads), tiles_(file.tiles) {}

  std::string format(std::string_view extension);
  const report::Digest& digest() const { return digest_; }

 private:
  report::Digest digest_;
  /// It guards the roads, and the lines of the digest.
  std::mutex mutex_;
  /// It is dropped once it has answered.
  std::optional<io::RoadServer> roads_;
  std::string tiles_;
};

}  // namespace rondo::api
