#include "io/document/overrides.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "io/cells/settings.hpp"
#include "io/json/node.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// What follows `step` in the path, if the path starts with it.
std::optional<std::string_view> after(std::string_view path, std::string_view step) {
  if (!path.starts_with(step) || path.size() <= step.size() || path[step.size()] != '.') return std::nullopt;
  return path.substr(step.size() + 1);
}

void assign(Json& target, std::string_view path, const Json& value) {
  const std::string step(path.substr(0, path.find('.')));
  if (target.is_array()) {
    bool found = false;
    for (Json& item : target) {
      // An id may itself contain dots.
      const bool has_id = item.is_object() && item.contains("id");
      if (const auto rest = after(path, step == "*" || !has_id ? "*" : Node(item["id"]).id())) {
        assign(item, *rest, value);
        found = true;
      }
    }
    if (found) return;
    throw InputError("",
                     fmt::format("the list has no item {} with a field after it; write ID.FIELD, or *.FIELD for all",
                                 in_quotes(step)));
  }
  if (!target.is_object() && !target.is_null()) {
    throw InputError("", fmt::format("the value before {} has no parts; set it as a whole", in_quotes(step)));
  }
  if (const auto rest = after(path, step)) {
    assign(target[step], *rest, value);
  } else {
    target[step] = value;
  }
}

void check_encoding(std::string_view text) {
  if (!is_utf8(text)) throw InputError("", "is not UTF-8; type it in a terminal that is set to UTF-8");
}

void set_path(std::string_view setting, Json& problem) {
  const std::size_t equals = setting.find('=');
  const std::string_view path = trim(setting.substr(0, equals));
  if (equals == std::string_view::npos || path.empty())
    throw InputError("", "write PATH=VALUE, as in vehicles.van.count=4");
  if (std::cmp_greater(std::ranges::count(path, '.'), limits::json_depth))
    throw InputError("", "the path is too deep; shorten it");
  const std::string_view text = trim(setting.substr(equals + 1));
  const bool is_json = text.find_first_of("[{\"") == 0 || Json::accept(text);
  assign(problem, path, is_json ? parse_json(text) : Json(text));
}

}  // namespace

std::vector<std::string> split_values(std::string_view text) {
  std::vector<std::string> values;
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t first = 0, index = 0; index <= text.size(); ++index) {
    const char letter = index < text.size() ? text[index] : '\0';
    if (is_quoted && letter == '\\' && index + 1 < text.size()) {
      ++index;
    } else if (letter == '"') {
      is_quoted = !is_quoted;
    } else if (index == text.size() || (letter == ',' && depth == 0 && !is_quoted)) {
      if (const std::string_view value = trim(text.substr(first, index - first)); !value.empty())
        values.emplace_back(value);
      first = index + 1;
    } else if (!is_quoted) {
      depth += (letter == '[' || letter == '{' ? 1 : 0) - (letter == ']' || letter == '}' ? 1 : 0);
    }
  }
  return values;
}

void apply(const Overrides& overrides, Json& problem) {
  for (const auto& [name, value] : overrides.shorthands) {
    if (name == leave_flag) continue;
    try {
      check_encoding(value);
      apply_setting(name, value, flag_locale(), Force::yes, problem);
    } catch (const InputError& error) {
      throw InputError("--" + name, error.what());
    }
  }
  if (overrides.vehicles) {
    const std::vector<Node> fleet = Node(problem).at("vehicles").items();
    if (fleet.size() != 1) {
      throw InputError("--vehicles",
                       fmt::format("the fleet has {} entries; use --set vehicles.ID.count=N", fleet.size()));
    }
    assign(problem["vehicles"][0], "count", *overrides.vehicles);
  }
  for (const std::string& setting : overrides.settings) {
    try {
      check_encoding(setting);
      set_path(setting, problem);
    } catch (const InputError& error) {
      throw InputError("--set " + in_quotes(setting), error.what());
    }
  }
}

}  // namespace rondo::io
