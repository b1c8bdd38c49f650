// Requests and replies, free of the library that carries them.
#pragma once

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace rondo::server {

using Json = nlohmann::json;

/// Names and values, in the order given.
using Flags = std::vector<std::pair<std::string, std::string>>;

using Headers = std::map<std::string, std::string>;

/// Ends a request with this HTTP status and this message.
struct Refusal : std::runtime_error {
  Refusal(int code, const std::string& message, Headers more = {})
      : std::runtime_error(message), status(code), headers(std::move(more)) {}

  int status;
  Headers headers;
};

Refusal body_too_large(std::size_t most);

/// What a job goes on from. Either may be empty.
struct Forerunner {
  std::string plan;
  /// Only their marks and edits are laid over the plan.
  std::string sheets = {};
};

enum class Role : std::uint8_t { stranger, driver, planner, owner };

/// Who sends a request. The owner is whoever has the server's token.
struct Caller {
  bool may_see(const std::string& firm) const { return firms.is_null() || std::ranges::count(firms, Json(firm)) > 0; }

  Role role = Role::stranger;
  std::string name = {};
  /// It is a list of ids, or null for all.
  Json firms = Json::array();
  /// This is the key of a planner's session, or of a driver's link.
  std::string key = {};
};

struct Request {
  Caller caller = {};
  /// What stands in the path for the route's {id} and {extension}.
  std::string id = {};
  std::string extension = {};
  /// Those of the query, and then the fields of a form.
  Flags flags = {};
  /// The body, or the part "problem" of a form.
  std::string body = {};
  /// The part "from" of a form.
  std::string old_plan = {};
};

struct Reply {
  int status = 200;
  std::string type = {};
  std::string body = {};
  Headers headers = {};
};

/// Bytes that are not UTF-8 become the replacement character.
std::string to_text(const Json& json);
Reply json_reply(const Json& json, int status = 200);
/// Gives a list of pairs. The library would make an object of them.
Json flags_as_json(const Flags& flags);
/// The name is never the user's own text.
Reply download(std::string_view name, const std::string& extension, std::string bytes);
/// Throws Refusal unless the request's extension is one of these.
void require_format(const Request& request, std::initializer_list<std::string_view> formats);
/// The media type of a file with this extension.
std::string media_type(std::string_view extension);

std::string percent_decoded(std::string_view text);
/// Only the letters of ASCII change.
std::string in_lower_case(std::string text);
/// The query of a request's target. A value may itself contain "=".
Flags parse_query(std::string_view target);
/// A small JSON object. Throws Refusal.
Json parse_object(const std::string& body, const char* complaint = "the body is not a JSON object; see /openapi.json");

/// A user's text in a message: in quotes, and cut short.
std::string shown(std::string_view text);
/// 128 random bits, in hexadecimal.
std::string random_word();

}  // namespace rondo::server
