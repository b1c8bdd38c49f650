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

bool loses_visits(const Comparison& comparison) {
  return std::ranges::any_of(comparison.outcomes, [](const Outcome& outcome) { return outcome.visits_lost > 0; });
}

template <class Figure>
bool has_figure(const Comparison& comparison, std::optional<Figure> Outcome::*figure) {
  return std::ranges::any_of(comparison.outcomes,
                             [&](const Outcome& outcome) { return (outcome.*figure).has_value(); });
}

table::Sheet comparison_sheet(const Comparison& comparison) {
  using table::Cell;
  table::Sheet sheet;
  std::vector<Cell> header(comparison.names.begin(), comparison.names.end());
  header.insert(header.end(),
                {"status", "cost", "served", "left out", "cost each", "vehicles", "routes", "distance", "hours"});
  const bool has_changes = has_figure(comparison, &Outcome::changed);
  const bool has_savings = has_figure(comparison, &Outcome::saving);
  header.insert(header.end(), {"visits made", "visits due", "visits lost"});
  if (has_changes) header.emplace_back("changed");
  if (has_savings) header.emplace_back("saving (%)");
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
    for (const int visits : {outcome.visits_made, outcome.visits_due, outcome.visits_lost})
      cells.push_back(Cell::number(visits));
    if (has_changes) cells.push_back(Cell::number(outcome.changed.value_or(0)));
    if (has_savings) cells.push_back(Cell::number(Cell::rounded(100 * outcome.saving.value_or(0), 1).value + 0.0));
    sheet.add(std::move(cells));
  }
  return sheet;
}

/// A bar shows the saving if there is one, and otherwise the cost. This gives its share of the longest.
double bar_share(const Comparison& comparison, const Outcome& outcome) {
  const bool has_savings = has_figure(comparison, &Outcome::saving);
  const auto size = [&](const Outcome& one) {
    return has_savings ? std::max(0.0, one.saving.value_or(0)) : one.cost.value();
  };
  const double most = size(std::ranges::max(comparison.outcomes, {}, size));
  return most > 0 ? size(outcome) / most : 0;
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
      text += "  " + std::string(std::lround(bar_letters * bar_share(comparison, comparison.outcomes[index - 1])), '#');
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
      R"(<rect width="100%" height="100%" fill="white"/><text x="16" y="26" font-size="15" font-weight="bold">{} by {}</text>)",
      left + longest_bar + 500, 56 + row * (comparison.outcomes.size() + (loses_visits(comparison) ? 1 : 0)),
      has_figure(comparison, &Outcome::saving) ? "Saving" : "Cost",
      markup_text(fmt::format("{}", fmt::join(comparison.names, ", "))));
  int top = 44;
  for (const Outcome& outcome : comparison.outcomes) {
    const double length = longest_bar * bar_share(comparison, outcome);
    const int left_out = outcome.customers - outcome.served;
    text += fmt::format(
        "\n"
        R"(<text x="{0}" y="{1}" text-anchor="end">{2}</text><rect x="{3}" y="{4}" width="{5:.1f}" height="20" fill="{6}"/>)"
        R"(<text x="{7:.1f}" y="{1}">{8}, {9} vehicle(s), {11} of {12} visits{10}</text>)",
        left - 8, top + 15, markup_text(label(outcome)), left, top, length,
        outcome.status <= Status::feasible ? "#2b6cb0" : "#dd8a1e", static_cast<double>(left) + length + 8,
        outcome.saving ? fmt::format("{:.1f}% saved, {} changed", 100 * *outcome.saving, outcome.changed.value_or(0))
                       : fmt::format("{:.2f}", outcome.cost.value()),
        outcome.vehicles, left_out > 0 ? fmt::format(", {} left out", left_out) : "", outcome.visits_made,
        outcome.visits_due);
    top += row;
  }
  if (loses_visits(comparison)) text += fmt::format("\n<text x=\"16\" y=\"{}\">{}</text>", top + 18, loss_warning);
  return text + "\n</svg>\n";
}

}  // namespace rondo::report
