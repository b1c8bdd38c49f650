#include "api/support/overwrite.hpp"

#include <algorithm>
#include <filesystem>

#include "base/error.hpp"
#include "io/bytes/encoding.hpp"
#include "io/bytes/files.hpp"
#include "io/json/json_text.hpp"
#include "io/lists/layout.hpp"
#include "table/csv.hpp"
#include "table/xlsx.hpp"
#include "text/text.hpp"

namespace rondo::api {
namespace {

/// Driver sheets have ids and coordinates too, but they also say what kind of stop each row is, and when it is.
bool lists_places(const table::Sheet& sheet, bool by_id_alone) {
  const std::optional<io::Layout> layout = io::find_layout(sheet, {io::customer_fields()});
  if (!layout) return false;
  const auto has_header = [&](const char* name) {
    return std::ranges::count(sheet.rows[layout->header.row].cells, name, &table::Cell::text) > 0;
  };
  if (has_header("Kind") && has_header("Stop") && has_header("Vehicle")) return false;
  return layout->find("lat") || layout->find("x") || layout->find("coordinates") || (by_id_alone && layout->find("id"));
}

/// A list that cannot be laid out, as when two of its columns say the same, is still somebody's list.
bool is_list(const table::Sheet& sheet, bool by_id_alone) {
  if (sheet.rows.empty() || (sheet.rows[0][0].text == "Day" && sheet.rows[0][5].text == "Kind")) return false;
  try {
    return lists_places(sheet, by_id_alone);
  } catch (const InputError&) {
    return true;
  }
}

/// The first sheet of what `compare` writes.
bool is_comparison(const table::Sheet& sheet) {
  return !sheet.rows.empty() && sheet.rows[0][0].text == "Figure" && sheet.rows[0][3].text == "Difference";
}

bool is_report_workbook(const table::Workbook& workbook) {
  const auto has_sheet = [&](const char* name) { return std::ranges::count(workbook, name, &table::Sheet::name) > 0; };
  const bool is_ours = (has_sheet("Summary") && has_sheet("Calendar")) || std::ranges::any_of(workbook, is_comparison);
  return is_ours && std::ranges::none_of(workbook, [](const table::Sheet& sheet) {
           return sheet.name != "Summary" && !is_comparison(sheet) && is_list(sheet, false);
         });
}

bool holds_a_problem(std::string bytes) {
  const bool is_workbook = table::is_workbook(bytes);
  try {
    if (is_workbook) return !is_report_workbook(table::parse_xlsx(bytes));
    std::vector<std::string> ignored;
    const std::string text = io::decode(std::move(bytes), ignored);
    if (trim(text).find_first_of("{/") == 0)
      return text.find("\"customers\"") != std::string::npos && io::parse_json(text).contains("customers");
    if (text.starts_with('<') || text.starts_with("BEGIN:")) return false;
    const table::Sheet sheet = table::parse_csv(text);
    return !is_comparison(sheet) && is_list(sheet, true);
  } catch (const InputError&) {
    // Rondo can read its own workbooks, so one that it cannot read is somebody else's.
    return is_workbook;
  }
}

}  // namespace

void refuse_to_replace_a_problem(const std::string& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return;
  std::string bytes;
  try {
    bytes = io::read_file(path);
  } catch (const InputError&) {
    return;
  }
  if (!holds_a_problem(std::move(bytes))) return;
  throw InputError(
      path,
      "holds a problem or other data of yours, which would be lost; choose another output file, or remove it first");
}

}  // namespace rondo::api
