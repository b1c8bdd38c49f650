#include "server/data/message.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <random>

#include "server/data/config.hpp"

namespace rondo::server {
namespace {

constexpr int deepest_json = 16;
constexpr std::size_t longest_shown = 60;

/// In a query, and only there, a plus is a blank.
std::string query_text(std::string_view escaped) {
  std::string text(escaped);
  std::ranges::replace(text, '+', ' ');
  return percent_decoded(text);
}

int nesting_of(std::string_view json) {
  int deepest = 0;
  bool is_quoted = false;
  for (int at = 0, depth = 0; at < std::ssize(json); ++at) {
    if (json[at] == '\\') {
      ++at;
    } else if (json[at] == '"') {
      is_quoted = !is_quoted;
    } else if (!is_quoted) {
      depth += (json[at] == '[' || json[at] == '{' ? 1 : 0) - (json[at] == ']' || json[at] == '}' ? 1 : 0);
      deepest = std::max(deepest, depth);
    }
  }
  return deepest;
}

}  // namespace

Refusal body_too_large(std::size_t most) {
  const std::string limit = most >> 20 > 0 ? fmt::format("{} MiB", most >> 20) : fmt::format("{} KiB", most >> 10);
  return {413, fmt::format(
                   "the body is larger than the limit of {}; {}", limit,
                   most < limits::body_bytes ? "send less at a time" : "split the problem, or use the command line")};
}

std::string to_text(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

Reply json_reply(const Json& json, int status) { return {status, media_type("json"), to_text(json) + '\n'}; }

Json flags_as_json(const Flags& flags) {
  Json pairs = Json::array();
  for (const auto& [name, value] : flags) pairs.push_back(Json::array({name, value}));
  return pairs;
}

Reply download(std::string_view name, const std::string& extension, std::string bytes) {
  return {200,
          media_type(extension),
          std::move(bytes),
          {{"Content-Disposition", fmt::format("attachment; filename=\"{}.{}\"", name, extension)}}};
}

void require_format(const Request& request, std::initializer_list<std::string_view> formats) {
  if (std::ranges::count(formats, request.extension) == 0)
    throw Refusal(
        404, fmt::format("there is no format {}; use one of {}", shown(request.extension), fmt::join(formats, ", ")));
}

std::string media_type(std::string_view extension) {
  static const std::map<std::string_view, std::string> types{
      {"css", "text/css; charset=utf-8"},
      {"csv", "text/csv; charset=utf-8"},
      {"geojson", "application/geo+json"},
      {"html", "text/html; charset=utf-8"},
      {"ics", "text/calendar; charset=utf-8"},
      {"js", "text/javascript; charset=utf-8"},
      {"json", "application/json"},
      {"page", "application/json"},
      {"svg", "image/svg+xml"},
      {"xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}};
  const auto type = types.find(extension);
  return type == types.end() ? "application/octet-stream" : type->second;
}

std::string percent_decoded(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned char byte = 0;
    const char* const digits = text.data() + at + 1;
    if (text[at] == '%' && at + 2 < text.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2) {
      plain += static_cast<char>(byte);
      at += 2;
    } else {
      plain += text[at];
    }
  }
  return plain;
}

std::string in_lower_case(std::string text) {
  for (char& letter : text) letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return text;
}

Flags parse_query(std::string_view target) {
  Flags flags;
  for (std::size_t mark = target.find('?'); mark != std::string_view::npos; mark = target.find('&')) {
    target.remove_prefix(mark + 1);
    const std::string_view pair = target.substr(0, target.find('&'));
    const std::size_t equals = std::min(pair.find('='), pair.size());
    if (!pair.empty())
      flags.emplace_back(query_text(pair.substr(0, equals)),
                         query_text(pair.substr(std::min(equals + 1, pair.size()))));
  }
  return flags;
}

Json parse_object(const std::string& body, const char* complaint) {
  if (nesting_of(body) > deepest_json)
    throw Refusal(400, fmt::format("the body is nested deeper than the limit of {} levels; flatten it", deepest_json));
  Json json = Json::parse(body, nullptr, false);
  if (!json.is_object()) throw Refusal(400, complaint);
  return json;
}

std::string shown(std::string_view text) {
  return fmt::format("\"{}{}\"", text.substr(0, longest_shown), text.size() > longest_shown ? "..." : "");
}

std::string random_word() {
  std::random_device source("/dev/urandom");
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

}  // namespace rondo::server
