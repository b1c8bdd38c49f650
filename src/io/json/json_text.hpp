// JSON to and from text.
#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

namespace rondo::io {

using Json = nlohmann::ordered_json;

/// Refuses repeated keys, and nesting past the limit, with an InputError.
Json parse_json(std::string_view text);

/// Indented, but with each innermost record or row on one line, which keeps large files readable.
std::string format_json(const Json& json);

/// A whole number is written without ".0".
Json json_number(double value);

/// Gives null unless this is an object with that key. It is quicker than `find`, since it compares the lengths first.
const Json& member(const Json& object, std::string_view key);

}  // namespace rondo::io
