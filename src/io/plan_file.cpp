#include "io/plan_file.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "io/benchmarks/published_plan.hpp"
#include "io/bytes/encoding.hpp"
#include "io/bytes/files.hpp"
#include "io/schema/plan_json.hpp"
#include "table/csv.hpp"
#include "table/xlsx.hpp"
#include "text/text.hpp"

namespace rondo::io {

Plan parse_plan_file(std::string bytes, const Problem& problem, std::vector<std::string>& warnings, OnEdit on_edit) {
  if (table::is_workbook(bytes)) return read_driver_sheets(table::parse_xlsx(bytes), problem, warnings, on_edit);
  const std::string text = decode(std::move(bytes), warnings);
  if (trim(text).empty() || trim(text).find_first_of("{[/") == 0) return parse_plan(text);
  if (is_published_plan(text)) return read_published_plan(text, problem, warnings);
  return read_driver_sheets({table::parse_csv(text)}, problem, warnings, on_edit);
}

Plan read_plan(const std::string& path, const Problem& problem, std::vector<std::string>& warnings) {
  std::string bytes = read_file(path);
  Plan plan;
  try {
    plan = parse_plan_file(std::move(bytes), problem, warnings);
  } catch (const InputError& error) {
    throw InputError(path, error.what());
  }
  require_same_start(plan, problem, path);
  return plan;
}

void require_same_start(const Plan& plan, const Problem& problem, const std::string& path) {
  const std::optional<Date> start = problem.horizon().start;
  if (!plan.start || !start || plan.start == start) return;
  throw InputError(path,
                   fmt::format("the plan starts on {0}, but the problem on {1}; give --start {0}, or continue the "
                               "plan with solve --from",
                               format_date(*plan.start), format_date(*start)));
}

}  // namespace rondo::io
