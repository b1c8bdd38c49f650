#include "support/firms.hpp"

#include <fmt/core.h>

#include "io/plan_file.hpp"
#include "io/schema/calendar_json.hpp"
#include "io/schema/plan_json.hpp"
#include "report/formats.hpp"
#include "rounds/first_plan.hpp"
#include "rounds/plans/changes.hpp"

namespace rondo::testing {
namespace {

SolveOptions with_steps(std::int64_t iterations) {
  SolveOptions options;
  options.iterations = iterations;
  options.threads = 1;
  return options;
}

}  // namespace

Settings operator+(Settings first, const Settings& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Plan first_plan_for(const Problem& problem, std::int64_t iterations) {
  return first_plan(problem, with_steps(iterations)).plan;
}

Plan continued(const Problem& before, const Plan& old, const Problem& problem, const ReplanOptions& replanning,
               std::int64_t iterations) {
  return replan(problem, io::parse_plan(io::format_plan(old, before)), replanning, with_steps(iterations)).plan;
}

std::string sheets_of(const Problem& problem, const Plan& plan) {
  return report::to_csv(report::Digest(problem, plan));
}

Plan from_sheets(const Problem& problem, const std::string& sheets) {
  std::vector<std::string> warnings;
  return io::parse_plan_file(sheets, problem, warnings, io::OnEdit::keep_matching);
}

std::string master_text(const Plan& plan) {
  io::Json json = io::Json::object();
  io::add_calendar(json, plan);
  return json.value("master", io::Json()).dump();
}

std::vector<int> days_of(const Plan& plan, const std::string& id) {
  std::vector<int> days;
  Roster roster = roster_of(plan.routes);
  for (const auto& [day, vehicle] : roster[id]) days.push_back(day + 1);
  return days;
}

std::vector<std::string> listed(const Plan& plan) {
  std::vector<std::string> all;
  for (const Exception& one : plan.exceptions.value_or(std::vector<Exception>()))
    all.push_back(fmt::format("{} {} {}", one.id, name_of(one.kind), one.due + 1));
  std::ranges::sort(all);
  return all;
}

}  // namespace rondo::testing
