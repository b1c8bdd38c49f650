#include "io/solution_file.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "io/bytes/encoding.hpp"
#include "io/bytes/files.hpp"
#include "text/text.hpp"

namespace rondo::io {

std::map<std::string, double> parse_solution(std::string_view text) {
  std::map<std::string, double> values;
  for (const std::string_view line : split(text, "\r\n")) {
    const std::vector<std::string_view> words = split(line, " \t,;=\"'<>/");
    // Every name in a model has an underscore.
    const auto name =
        std::ranges::find_if(words, [](std::string_view word) { return word.find('_') != std::string_view::npos; });
    // CPLEX writes XML, with other numbers before the value.
    const auto before = line.starts_with('<') ? std::find(name, words.end(), "value") : name;
    if (words.end() - before < 2) continue;
    // HiGHS lists the names again, with their reduced costs.
    if (const std::optional<double> value = parse_number(before[1])) values.emplace(*name, *value);
  }
  if (values.empty())
    throw InputError("",
                     "has no variable with a value; save the solver's solution with a name and its value on each line");
  return values;
}

std::map<std::string, double> read_solution(const std::string& path) {
  std::string bytes = read_file(path);
  try {
    std::vector<std::string> unused_warnings;
    return parse_solution(decode(std::move(bytes), unused_warnings));
  } catch (const InputError& error) {
    throw InputError(path, error.what());
  }
}

}  // namespace rondo::io
