#include "io/problem_file.hpp"

#include <filesystem>

#include "io/benchmarks.hpp"
#include "io/encoding.hpp"
#include "io/files.hpp"
#include "io/overrides.hpp"
#include "io/problem_json.hpp"
#include "io/text.hpp"
#include "model/error.hpp"

namespace rondo::io {
namespace {

Document parse_document(std::string_view text, const std::string& name) {
  const std::string_view content = trim(text);
  if (content.empty()) throw InputError("", "the file is empty; give a problem as docs/formats.md describes");
  if (content.find_first_of("{[/") == 0) return {parse_json(text), {}, {}};
  const Lines lines(text);
  if (is_vrplib(lines)) return read_vrplib(lines);
  if (is_solomon(lines)) return read_solomon(lines);
  if (!is_cordeau(lines)) {
    throw InputError("", "the format is not recognised; give a JSON, Cordeau, Solomon or VRPLIB problem");
  }
  Document document = read_cordeau(lines);
  document.json["name"] = std::filesystem::path(name).stem().string();
  return document;
}

/// "customers[3].demand" becomes "line 12: demand".
std::string trace_back(const std::string& place, const Document& document) {
  const std::size_t dot = place.find('.');
  const auto origin = document.origins.find(place.substr(0, dot));
  if (origin == document.origins.end()) return place;
  return dot == std::string::npos ? origin->second : origin->second + ": " + place.substr(dot + 1);
}

}  // namespace

ProblemFile parse_problem(std::string bytes, const std::string& name, const Overrides& overrides, KeepJson keep) {
  Document document;
  try {
    std::vector<std::string> warnings;
    document = parse_document(decode(std::move(bytes), warnings), name);
    warnings.insert(warnings.end(), document.warnings.begin(), document.warnings.end());
    apply(overrides, document.json);
    Problem problem(read_problem_data(document.json, warnings));
    if (keep == KeepJson::no) return {std::move(problem), std::move(warnings), ""};
    document.json["version"] = 1;
    return {std::move(problem), std::move(warnings), format_json(document.json)};
  } catch (const InputError& error) {
    throw InputError(name, InputError(trace_back(error.place(), document), error.complaint()).what());
  }
}

ProblemFile read_problem(const std::string& path, const Overrides& overrides, KeepJson keep) {
  return parse_problem(read_file(path), path, overrides, keep);
}

}  // namespace rondo::io
