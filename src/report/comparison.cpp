#include "report/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/labels.hpp"
#include "table/csv.hpp"
#include "text/text.hpp"

namespace rondo::report {
namespace {

constexpr int bar_letters = 24;

table::Sheet comparison_sheet(const Comparison& comparison) {
  using table::Cell;
  table::Sheet sheet;
  std::vector<Cell> header(comparison.names.begin(), comparison.names.end());
  header.insert(header.end(),
                {"status", "cost", "served", "left out", "cost each", "vehicles", "routes", "distance", "hours"});
  sheet.add(std::move(header));
  for (const Outcome& outcome : comparison.outcomes) {
    std::vector<Cell> cells(outcome.values.size());
    std::ranges::transform(outcome.values, cells.begin(), [](const std::string& value) {
      return parse_number(value) ? Cell::number(*parse_number(value)) : Cell(value);
    });
    cells.insert(cells.end(), {std::string(name_of(outcome.status)), Cell::rounded(outcome.cost.value(), 2),
                               Cell::number(outcome.served), Cell::number(outcome.customers - outcome.served),
                               Cell::rounded(outcome.cost_per_customer(), 2), Cell::number(outcome.vehicles),
                               Cell::number(outcome.routes), Cell::rounded(outcome.distance.value(), 2),
                               Cell::rounded(outcome.work.value() / 60, 1)});
    sheet.add(std::move(cells));
  }
  return sheet;
}

/// Of the dearest.
double cost_share(const Comparison& comparison, const Outcome& outcome) {
  const Cost most = std::ranges::max(comparison.outcomes, {}, &Outcome::cost).cost;
  return most > Cost(0) ? outcome.cost.value() / most.value() : 0;
}

}  // namespace

std::string to_text(const Comparison& comparison) {
  const table::Sheet sheet = comparison_sheet(comparison);
  std::vector<std::size_t> widths(sheet.rows.front().cells.size());
  for (const table::Row& row : sheet.rows) {
    for (std::size_t column = 0; column < widths.size(); ++column)
      widths[column] = std::max(widths[column], row[column].text.size());
  }
  std::string text;
  for (std::size_t index = 0; index < sheet.rows.size(); ++index) {
    for (std::size_t column = 0; column < widths.size(); ++column)
      text += fmt::format("{}{:>{}}", column > 0 ? "  " : "", sheet.rows[index][column].text, widths[column]);
    if (index > 0)
      text +=
          "  " + std::string(std::lround(bar_letters * cost_share(comparison, comparison.outcomes[index - 1])), '#');
    text += '\n';
  }
  return text;
}

std::string to_csv(const Comparison& comparison) { return table::format_csv(comparison_sheet(comparison)); }

std::string to_svg(const Comparison& comparison) {
  constexpr int row = 28;
  constexpr int longest_bar = 420;
  const auto label = [](const Outcome& outcome) { return fmt::format("{}", fmt::join(outcome.values, ", ")); };
  std::size_t letters = 0;
  for (const Outcome& outcome : comparison.outcomes) letters = std::max(letters, label(outcome).size());
  const std::size_t left = 30 + 8 * letters;
  std::string text = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" font-family="sans-serif" font-size="13">)"
      R"(<rect width="100%" height="100%" fill="white"/><text x="16" y="26" font-size="15" font-weight="bold">Cost by {}</text>)",
      left + longest_bar + 280, 56 + row * comparison.outcomes.size(),
      markup_text(fmt::format("{}", fmt::join(comparison.names, ", "))));
  for (int top = 44; const Outcome& outcome : comparison.outcomes) {
    const double length = longest_bar * cost_share(comparison, outcome);
    const int left_out = outcome.customers - outcome.served;
    text += fmt::format(
        "\n"
        R"(<text x="{0}" y="{1}" text-anchor="end">{2}</text><rect x="{3}" y="{4}" width="{5:.1f}" height="20" fill="{6}"/>)"
        R"(<text x="{7:.1f}" y="{1}">{8:.2f}, {9} vehicle(s){10}</text>)",
        left - 8, top + 15, markup_text(label(outcome)), left, top, length,
        outcome.status <= Status::feasible ? "#2b6cb0" : "#dd8a1e", static_cast<double>(left) + length + 8,
        outcome.cost.value(), outcome.vehicles, left_out > 0 ? fmt::format(", {} left out", left_out) : "");
    top += row;
  }
  return text + "\n</svg>\n";
}

}  // namespace rondo::report
