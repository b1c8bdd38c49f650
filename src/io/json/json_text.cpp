#include "io/json/json_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "text/c_locale.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// Builds the tree from the parser's events. The library's own builder has no limits and keeps the last of two keys.
class Builder {
 public:
  Builder(Json& root, std::string_view text) : root_(root), text_(text) {}

  bool null() { return add(nullptr); }
  bool boolean(bool value) { return add(value); }
  bool number_integer(std::int64_t value) { return add(value); }
  bool number_unsigned(std::uint64_t value) { return add(value); }
  bool number_float(double value, const std::string& /*text*/) { return add(value); }
  bool string(std::string& value) { return add(std::move(value)); }
  static bool binary(Json::binary_t& /*value*/) { return false; }
  bool start_array(std::size_t /*size*/) { return open(Json::array()); }
  bool end_array() { return close(); }
  bool end_object() { return close(); }

  bool start_object(std::size_t /*size*/) {
    open(Json::object());
    // An ordered object copies its members, however large, whenever it grows.
    open_.back()->get_ref<Json::object_t&>().reserve(open_.size() <= 2 ? 16 : 4);
    return true;
  }

  bool key(std::string& name) {
    Json& object = *open_.back();
    if (object.contains(name))
      throw InputError(path(), fmt::format("the key {} stands twice; keep one", in_quotes(name)));
    if (object.size() == limits::json_keys) {
      throw InputError(path(), fmt::format("has more than {} keys, which is the limit; use a list", limits::json_keys));
    }
    slot_ = &object[name];
    return true;
  }

  bool parse_error(std::size_t offset, const std::string& /*token*/, const Json::exception& error) const {
    const std::string_view before = text_.substr(0, offset);
    const std::string place = fmt::format("line {}, column {}", std::ranges::count(before, '\n') + 1,
                                          std::max<std::size_t>(1, before.size() - (before.rfind('\n') + 1)));
    if (offset > text_.size()) throw InputError(place, "the JSON ends too soon; the file may be cut off");
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find(" - ") != std::string_view::npos ? cause.find(" - ") + 3 : cause.find("] ") + 2);
    // The text that was last read may be an address with a password.
    cause = cause.substr(0, cause.find("://"));
    throw InputError(place, fmt::format("not valid JSON: {}; correct the text there", cause.substr(0, 160)));
  }

 private:
  Json& place(Json value) {
    if (open_.empty()) return root_ = std::move(value);
    return open_.back()->is_array() ? open_.back()->emplace_back(std::move(value)) : *slot_ = std::move(value);
  }

  bool add(Json value) {
    place(std::move(value));
    return true;
  }

  bool open(Json container) {
    if (open_.size() == limits::json_depth) {
      throw InputError(path().substr(0, 60),
                       fmt::format("is nested deeper than the limit of {} levels; flatten it", limits::json_depth));
    }
    open_.push_back(&place(std::move(container)));
    return true;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  std::string path() const {
    std::string path;
    for (std::size_t level = 0; level + 1 < open_.size(); ++level) {
      const Json& parent = *open_[level];
      path += parent.is_array() ? fmt::format("[{}]", parent.size() - 1)
                                : (level == 0 ? "" : ".") + std::prev(parent.end()).key();
    }
    return path;
  }

  Json& root_;
  std::string_view text_;
  std::vector<Json*> open_;
  Json* slot_ = nullptr;
};

bool is_table(const Json& json) { return json.is_array() && !json.empty() && json.front().is_structured(); }

bool is_spread_out(const Json& json, int depth) {
  if (json.is_array()) return is_table(json);
  if (!json.is_object() || json.empty()) return false;
  const auto holds_records = [](const Json& member) { return is_table(member) && member.front().is_object(); };
  return depth == 0 || std::ranges::any_of(json, depth == 1 ? is_table : +holds_records);
}

std::string dump(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

void format_text(const std::string& text, std::string& out) {
  const auto is_plain = [](char letter) { return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\'; };
  if (std::ranges::all_of(text, is_plain)) {
    out.append(1, '"').append(text).append(1, '"');
  } else {
    out += dump(text);
  }
}

/// The library sets up a new writer for each value, which takes longer than writing a usual text or number.
void format_value(const Json& json, std::string& out) {
  if (json.is_string()) {
    format_text(json.get_ref<const std::string&>(), out);
  } else if (json.type() == Json::value_t::number_integer) {
    out += fmt::format_int(json.get<std::int64_t>()).c_str();
  } else if (const double number = json.is_number_float() ? json.get<double>() : 0; number > std::floor(number)) {
    fmt::format_to(std::back_inserter(out), "{}", number);
  } else {
    out += dump(json);
  }
}

void format(const Json& json, int depth, bool may_spread, std::string& out) {
  if (!json.is_structured()) {
    format_value(json, out);
    return;
  }
  const bool spread = may_spread && is_spread_out(json, depth);
  const auto new_line = [&](std::size_t indent) { out.append(1, '\n').append(2 * indent, ' '); };
  out += json.is_array() ? '[' : '{';
  for (auto member = json.begin(); member != json.end(); ++member) {
    if (member != json.begin()) out += spread ? "," : ", ";
    if (spread) new_line(depth + 1);
    if (json.is_object()) {
      format_text(member.key(), out);
      out += ": ";
    }
    format(*member, depth + 1, spread, out);
  }
  if (spread) new_line(depth);
  out += json.is_array() ? ']' : '}';
}

}  // namespace

Json parse_json(std::string_view text) {
  // The parser reads numbers with strtod.
  const CLocale decimal_points;
  Json root;
  Builder builder(root, text);
  constexpr bool strict = true;
  constexpr bool ignore_comments = true;
  Json::sax_parse(text, &builder, Json::input_format_t::json, strict, ignore_comments);
  return root;
}

std::string format_json(const Json& json) {
  std::string text;
  format(json, 0, true, text);
  text += '\n';
  return text;
}

Json json_number(double value) {
  return value == std::floor(value) && std::abs(value) < 1e15 ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

const Json& member(const Json& object, std::string_view key) {
  static const Json nothing;
  if (!object.is_object()) return nothing;
  for (const auto& [name, value] : object.get_ref<const Json::object_t&>()) {
    if (std::string_view(name) == key) return value;
  }
  return nothing;
}

}  // namespace rondo::io
