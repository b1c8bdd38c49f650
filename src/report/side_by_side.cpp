#include "report/side_by_side.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "report/labels.hpp"
#include "report/remarks.hpp"
#include "table/csv.hpp"
#include "table/xlsx.hpp"
#include "text/text.hpp"

namespace rondo::report {
namespace {

constexpr std::size_t most_lines = 10;

constexpr std::string_view comparison_style =
    "body{margin:0 auto;max-width:960px;padding:24px;color:#1c2733;font:14px/1.4 system-ui,sans-serif}"
    "h1{font-size:20px}h2{margin-top:28px;font-size:16px}table{border-collapse:collapse;min-width:60%}"
    "th{color:#5d6b7a;font-size:12px}th,td{padding:5px 10px;border-bottom:1px solid #dfe4ea;text-align:left;"
    "vertical-align:top}table:first-of-type :is(td,th):not(:first-child){text-align:right;"
    "font-variant-numeric:tabular-nums}";

struct Figure {
  std::string name;
  double value = 0;
  int decimals = 0;
};

std::vector<Figure> figures_of(const Digest& digest) {
  const auto size = [](const auto& list) { return static_cast<double>(list.size()); };
  const auto drives = [](const Totals& totals) { return totals.rounds > 0; };
  return {{"Cost", digest.cost.value(), 2},
          {distance_label(digest.problem), digest.total.distance.value(), 2},
          {"Hours", digest.total.duration.value() / 60, 1},
          {"Vehicles", static_cast<double>(std::ranges::count_if(digest.by_vehicle, drives))},
          {"Routes", size(digest.rounds)},
          {"Visits", static_cast<double>(digest.total.visits)},
          {"Visits due", static_cast<double>(digest.visits.due())},
          {"Visits lost", static_cast<double>(digest.visits.lost())},
          {"Customers left out", size(digest.absences)},
          {"Exceptions", size(digest.exceptions)},
          {"Broken rules", size(digest.faults)}};
}

table::Sheet figure_sheet(const SideBySide& plans) {
  using table::Cell;
  table::Sheet sheet{"Comparison"};
  sheet.add({"Figure", "Old", "New", "Difference", "Difference (%)"});
  const std::vector<Figure> after = figures_of(plans.after);
  for (std::size_t index = 0; const auto& [name, old, decimals] : figures_of(plans.before)) {
    const double now = after[index++].value;
    // Adding 0 turns a rounded -0 into 0.
    const auto rounded = [](double value, int digits) {
      return Cell::number(Cell::rounded(value, digits).value + 0.0);
    };
    sheet.add({name, rounded(old, decimals), rounded(now, decimals), rounded(now - old, decimals),
               old > 0 ? rounded(100 * (now - old) / old, 1) : Cell()});
  }
  return sheet;
}

/// The figures, and then each list that has anything in it.
table::Workbook sheets_of(const SideBySide& plans) {
  table::Sheet faults{"Broken rules"};
  faults.add({"Plan", "Broken rule"});
  table::Sheet unmade{"Visits not made"};
  unmade.add({"Plan", "Why, and what to do"});
  table::Sheet absences{"Left out"};
  absences.add({"Plan", "ID", "Name", "Why"});
  table::Sheet exceptions{"Exceptions"};
  exceptions.add({"Plan", "ID", "Name", "Exception", "Why"});
  table::Sheet savings{"Possible saving"};
  savings.add({"Plan", "Possible saving"});
  const Problem& problem = plans.after.problem;
  for (const auto& [plan, digest] : {std::pair("old", &plans.before), std::pair("new", &plans.after)}) {
    if (const std::string saving = saving_label(*digest); !saving.empty()) savings.add({plan, saving});
    for (const std::string& fault : digest->faults) faults.add({plan, fault});
    for (const check::Unmade& some : check::describe_unmade(digest->visits)) unmade.add({plan, some.sentence});
    for (const Absence& absence : digest->absences)
      absences.add({plan, absence.why.id, name_by_id(problem, absence.why.id), absence.why.detail});
    for (const Exception& one : digest->exceptions)
      exceptions.add({plan, one.id, name_by_id(problem, one.id), std::string(name_of(one.kind)), one.detail});
  }
  table::Workbook workbook{figure_sheet(plans),
                           std::move(savings),
                           std::move(faults),
                           std::move(unmade),
                           std::move(absences),
                           std::move(exceptions),
                           change_sheet(problem, plans.changes)};
  std::erase_if(workbook, [](const table::Sheet& sheet) { return sheet.rows.size() < 2; });
  return workbook;
}

void add_first_few(std::vector<std::string>& lines, std::string_view heading, std::span<const std::string> items) {
  for (const std::string& item : items.first(std::min(items.size(), most_lines)))
    lines.push_back(fmt::format("{:<11}{}", heading, item));
  if (items.size() > most_lines)
    lines.push_back(fmt::format("{:<11}{} more, which -o writes to a report", heading, items.size() - most_lines));
}

}  // namespace

std::vector<std::string> to_lines(const SideBySide& plans) {
  std::vector<std::string> lines{fmt::format("{:<19}{:>12}{:>12}{:>12}", "", "old", "new", "difference")};
  const std::vector<Figure> after = figures_of(plans.after);
  for (std::size_t index = 0; const auto& [name, old, decimals] : figures_of(plans.before)) {
    const double now = after[index++].value;
    std::string line = fmt::format("{0:<19}{1:>12.{3}f}{2:>12.{3}f}", lowercase(name), old, now, decimals);
    if (table::Cell::rounded(now - old, decimals).value != 0) {
      line += fmt::format("{:>+12.{}f}", now - old, decimals);
      if (old > 0) line += fmt::format(" ({:+.1f}%)", 100 * (now - old) / old);
    }
    lines.push_back(std::move(line));
  }
  add_first_few(lines, "old breaks", plans.before.faults);
  add_first_few(lines, "new breaks", plans.after.faults);
  for (const auto& [plan, digest] : {std::pair("old", &plans.before), std::pair("new", &plans.after)}) {
    for (const check::Unmade& unmade : check::describe_unmade(digest->visits))
      lines.push_back(fmt::format("{} lacks  {}", plan, unmade.sentence));
  }
  lines.push_back("changes    " + count_changes(plans.changes));
  std::vector<std::string> changes;
  changes.reserve(plans.changes.size());
  for (const Change& change : plans.changes)
    changes.push_back(fmt::format("{} ({}): {}", named(plans.after.problem, change.id), change.kind, change.detail));
  add_first_few(lines, "changed", changes);
  return lines;
}

std::string to_html(const SideBySide& plans) {
  const std::string& name = plans.after.problem.name();
  std::string page = fmt::format(
      "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<link rel=\"icon\" href=\"data:,\">\n"
      "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n",
      markup_text(name.empty() ? "Two plans" : name + ": two plans"), comparison_style);
  for (const table::Sheet& sheet : sheets_of(plans)) {
    page += fmt::format("<h2>{}</h2>\n<table>\n", sheet.name);
    for (const table::Row& row : sheet.rows) {
      page += "<tr>";
      for (const table::Cell& cell : row.cells)
        page += fmt::format("<{0}>{1}</{0}>", &row == sheet.rows.data() ? "th" : "td", markup_text(cell.text));
      page += "</tr>\n";
    }
    page += "</table>\n";
  }
  return page + "</body>\n</html>\n";
}

std::string to_csv(const SideBySide& plans) {
  table::Sheet all;
  for (const table::Sheet& sheet : sheets_of(plans)) {
    if (!all.rows.empty()) all.rows.insert(all.rows.end(), {table::Row(), table::Row{{sheet.name}}});
    all.rows.insert(all.rows.end(), sheet.rows.begin(), sheet.rows.end());
  }
  return table::format_csv(all);
}

std::string to_xlsx(const SideBySide& plans) { return table::format_xlsx(sheets_of(plans)); }

}  // namespace rondo::report
