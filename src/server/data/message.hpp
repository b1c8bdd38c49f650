// Requests and replies, free of the library that carries them.
#pragma once

#include <nlohmann/json.hpp>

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

struct Request {
  /// What stands in the path for the route's {id} and {extension}.
  std::string id;
  std::string extension;
  /// Those of the query, and then the fields of a form.
  Flags flags;
  /// The body, or the part "problem" of a form.
  std::string body;
  /// The part "from" of a form.
  std::string old_plan;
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
/// The media type of a file with this extension.
std::string media_type(std::string_view extension);

std::string percent_decoded(std::string_view text);
/// Only the letters of ASCII change.
std::string in_lower_case(std::string text);
/// The query of a request's target. A value may itself contain "=".
Flags parse_query(std::string_view target);
/// A small JSON object. Throws Refusal.
Json parse_object(const std::string& body);

/// A user's text in a message: in quotes, and cut short.
std::string shown(std::string_view text);
/// 128 random bits, in hexadecimal.
std::string random_word();

}  // namespace rondo::server
