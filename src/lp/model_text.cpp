#include "lp/model_text.hpp"

#include <fmt/format.h>

#include <cmath>

namespace rondo::lp {
namespace {

/// Some readers take no more than 255 characters in a line.
void write_terms(std::string& text, const Model& model, const std::vector<Term>& terms) {
  std::size_t line_start = text.rfind('\n');
  for (const auto [index, value] : terms) {
    if (text.size() - line_start > 100) {
      line_start = text.size();
      text += "\n  ";
    }
    text += value < 0 ? " - " : " + ";
    if (std::abs(value) != 1) text += fmt::format("{} ", std::abs(value));
    text += model.variables[index].name;
  }
  if (terms.empty()) text += " 0 " + model.variables.front().name;
}

bool is_binary(const Variable& variable) { return variable.integer && variable.lower == 0 && variable.upper == 1; }

double side_of(const Row& row) { return (row.upper < infinity ? row.upper : row.lower) + 0.0; }

}  // namespace

std::string format_lp(const Model& model) {
  std::vector<Term> costs;
  for (int index = 0; index < std::ssize(model.variables); ++index) {
    if (model.variables[index].cost != 0) costs.push_back({index, model.variables[index].cost});
  }
  std::string text = "Minimize\n cost:";
  write_terms(text, model, costs);
  text += "\nSubject To\n";
  for (const Row& row : model.rows) {
    text += fmt::format(" {}:", row.name);
    write_terms(text, model, merged(row.terms));
    text += fmt::format(" {} {}\n", row.lower == row.upper ? "=" : row.upper < infinity ? "<=" : ">=", side_of(row));
  }
  std::string binaries;
  std::string integers;
  text += "Bounds\n";
  for (const Variable& variable : model.variables) {
    if (variable.integer) (is_binary(variable) ? binaries : integers) += fmt::format(" {}\n", variable.name);
    if (is_binary(variable)) continue;
    text += variable.upper < infinity ? fmt::format(" {} <= {} <= {}\n", variable.lower, variable.name, variable.upper)
                                      : fmt::format(" {} >= {}\n", variable.name, variable.lower);
  }
  if (!binaries.empty()) text += "Binaries\n" + binaries;
  if (!integers.empty()) text += "Generals\n" + integers;
  return text + "End\n";
}

std::string format_mps(const Model& model) {
  std::string text = "NAME rondo FREE\nROWS\n N cost\n";
  std::string sides = "RHS\n";
  std::vector<std::vector<Term>> columns(model.variables.size());
  for (int index = 0; const Row& row : model.rows) {
    text += fmt::format(" {} {}\n", row.lower == row.upper ? 'E' : row.upper < infinity ? 'L' : 'G', row.name);
    if (side_of(row) != 0) sides += fmt::format(" side {} {}\n", row.name, side_of(row));
    for (const Term term : merged(row.terms)) columns[term.index].push_back({index, term.value});
    ++index;
  }
  text += "COLUMNS\n";
  std::string bounds = "BOUNDS\n";
  bool is_marked = false;
  const auto mark = [&](bool integer) {
    if (std::exchange(is_marked, integer) != integer)
      text += fmt::format(" marker 'MARKER' '{}'\n", integer ? "INTORG" : "INTEND");
  };
  for (auto column = columns.begin(); const Variable& variable : model.variables) {
    mark(variable.integer);
    text += fmt::format(" {} cost {}\n", variable.name, variable.cost);
    for (const Term term : *column++)
      text += fmt::format(" {} {} {}\n", variable.name, model.rows[term.index].name, term.value);
    if (variable.lower != 0) bounds += fmt::format(" LO range {} {}\n", variable.name, variable.lower);
    if (variable.upper < infinity) bounds += fmt::format(" UP range {} {}\n", variable.name, variable.upper);
  }
  mark(false);
  return text + sides + bounds + "ENDATA\n";
}

}  // namespace rondo::lp
