#include "server/data/fields.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/data/config.hpp"
#include "server/data/dates.hpp"

namespace rondo::server {
namespace {

bool is_short_text(const Json& value) {
  return value.is_string() && value.get_ref<const std::string&>().size() <= limits::cell_bytes;
}

bool is_cell(const Json& value) { return value.is_number() || is_short_text(value); }

}  // namespace

Fields::Fields(Json object, std::string what) : object_(std::move(object)), what_(std::move(what)) {
  if (!object_.is_object()) throw Refusal(400, what_ + " is not a JSON object; see /openapi.json");
}

const Json& Fields::take(const std::string& name) {
  static const Json absent;
  taken_.insert(name);
  return object_.contains(name) ? object_[name] : absent;
}

void Fields::expected(const std::string& name, const std::string& kind) const {
  throw Refusal(400, fmt::format("{} needs {} as its {}", what_, kind, shown(name)));
}

std::string Fields::text(const std::string& name, std::optional<std::string> fallback) {
  const Json& value = take(name);
  if (value.is_null() && fallback) return *fallback;
  if (!is_short_text(value)) expected(name, fmt::format("text of at most {} bytes", limits::cell_bytes));
  return value;
}

std::string Fields::date(const std::string& name) {
  const Json& value = take(name);
  if (!value.is_string() || !is_date(value.get<std::string>())) expected(name, "a date such as 2027-01-04");
  return value;
}

double Fields::number(const std::string& name, double least, double most) {
  const Json& value = take(name);
  if (!value.is_number() || value < least || value > most)
    expected(name, fmt::format("a number from {} to {}", least, most));
  return value;
}

std::int64_t Fields::whole(const std::string& name) {
  const Json& value = take(name);
  if (!value.is_number_unsigned() || value.get<std::uint64_t>() > INT64_MAX) expected(name, "a whole number");
  return value;
}

bool Fields::flag(const std::string& name) {
  const Json& value = take(name);
  if (!value.is_null() && !value.is_boolean()) expected(name, "true or false");
  return value == true;
}

Json Fields::cell(const std::string& name) {
  const Json& value = take(name);
  if (!value.is_null() && !is_cell(value))
    expected(name, fmt::format("a number, or text of at most {} bytes", limits::cell_bytes));
  return value.is_null() ? "" : value;
}

Json Fields::cells(const std::string& name) {
  const Json& value = take(name);
  if (!value.is_null() && (!value.is_object() || !std::ranges::all_of(value, is_cell)))
    expected(name, "an object of texts and numbers");
  return value.is_null() ? Json::object() : value;
}

Json Fields::list(const std::string& name, std::size_t most) {
  const Json& value = take(name);
  if (!value.is_array()) expected(name, "a list");
  if (value.size() > most)
    throw Refusal(413, fmt::format("{} is limited to {} {}; send fewer at a time", what_, most, name));
  return value;
}

void Fields::require_no_others() const {
  for (const auto& [name, value] : object_.items()) {
    if (!taken_.contains(name) && !value.is_null())
      throw Refusal(400, fmt::format("{} has no field {}; see /openapi.json", what_, shown(name)));
  }
}

std::map<std::string, std::string> flags_among(const Request& request, std::initializer_list<const char*> names) {
  std::map<std::string, std::string> values;
  for (const char* name : names) values[name];
  for (const auto& [name, value] : request.flags) {
    if (!values.contains(name)) throw Refusal(400, "this route has no flag " + shown(name) + "; see /openapi.json");
    values[name] = value;
  }
  return values;
}

}  // namespace rondo::server
