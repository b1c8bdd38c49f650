#include "io/json/node.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/error.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

bool contains(Node::Keys keys, std::string_view key) { return std::ranges::find(keys, key) != keys.end(); }

std::optional<double> clock_minutes(std::string_view text) {
  double minutes = 0;
  double weight = 60;
  for (int part = 0; part < 3; ++part, weight /= 60) {
    const std::string_view digits = text.substr(0, text.find(':'));
    const std::optional<double> value = parse_number(digits);
    if (!value || digits.find_first_not_of(part == 0 ? "0123456789" : "0123456789.") != std::string_view::npos) break;
    if (part > 0 && (*value >= 60 || digits.size() < 2)) break;
    minutes += *value * weight;
    if (digits.size() == text.size()) return part > 0 ? std::optional(minutes) : std::nullopt;
    text.remove_prefix(digits.size() + 1);
  }
  return std::nullopt;
}

}  // namespace

void Node::fail(std::string complaint) const { throw InputError(path_, std::move(complaint)); }

void Node::expected(std::string_view what) const {
  const std::string found = json_->is_array()    ? fmt::format("a list of {}", json_->size())
                            : json_->is_object() ? "an object"
                            : json_->is_string() ? "the text " + in_quotes(json_->get_ref<const std::string&>())
                                                 : json_->dump();
  fail(fmt::format("found {}; write {}", found, what));
}

Node Node::child(const Json& json, std::string_view key) const {
  std::string path;
  path.reserve(path_.size() + key.size() + 1);
  path.append(path_).append(path_.empty() ? 0 : 1, '.').append(key);
  return Node(json, std::move(path));
}

void Node::allow(Keys keys) const {
  if (!json_->is_object()) expected("an object {...}");
  for (const auto& [key, value] : json_->get_ref<const Json::object_t&>()) {
    if (key == "meta" || contains(keys, key)) continue;
    std::vector<std::string_view> known(keys);
    known.emplace_back("meta");
    fail(fmt::format(R"(unknown key {}; {} Data of your own goes in "meta")", in_quotes(key),
                     suggest(key, "remove it.", known)));
  }
}

std::optional<Node> Node::find(std::string_view key) const {
  if (!json_->is_object()) expected("an object {...}");
  for (const auto& [name, value] : json_->get_ref<const Json::object_t&>()) {
    if (name == key && !value.is_null()) return child(value, key);
  }
  return std::nullopt;
}

Node Node::at(std::string_view key) const {
  std::optional<Node> node = find(key);
  if (!node) fail(fmt::format("\"{}\" is missing; add it", key));
  return std::move(*node);
}

std::vector<std::pair<std::string, Node>> Node::members() const {
  if (!json_->is_object()) expected("an object {...}");
  std::vector<std::pair<std::string, Node>> members;
  for (const auto& [key, value] : json_->get_ref<const Json::object_t&>()) {
    if (key != "meta") members.emplace_back(key, child(value, key));
  }
  return members;
}

std::vector<Node> Node::items() const {
  if (!json_->is_array()) expected("a list [...]");
  std::vector<Node> items;
  items.reserve(json_->size());
  for (const Json& item : *json_) items.emplace_back(item, fmt::format("{}[{}]", path_, items.size()));
  return items;
}

std::pair<Node, Node> Node::pair(std::string_view what) const {
  if (!json_->is_array() || json_->size() != 2) expected(what);
  const std::vector<Node> both = items();
  return {both[0], both[1]};
}

double Node::number() const {
  if (!json_->is_number()) expected("a number");
  return json_->get<double>();
}

int Node::whole() const {
  const double value = json_->is_number() ? number() : 0.5;
  if (value != std::floor(value)) expected("a whole number");
  if (std::abs(value) > 1e6) expected("a number of at most a million");
  return static_cast<int>(value);
}

bool Node::flag() const {
  if (!json_->is_boolean()) expected("true or false");
  return json_->get<bool>();
}

std::string Node::text() const {
  if (!json_->is_string()) expected("text in quotes");
  return json_->get<std::string>();
}

std::string Node::id() const { return json_->is_number_integer() ? json_->dump() : text(); }

std::vector<std::string> Node::ids() const {
  std::vector<std::string> ids;
  for (const Node& item : items()) ids.push_back(item.id());
  return ids;
}

Minutes Node::minutes() const {
  if (json_->is_number()) return Minutes(number());
  const std::optional<double> minutes = json_->is_string() ? clock_minutes(trim(text())) : std::nullopt;
  if (!minutes) expected("minutes as a number, or \"HH:MM\"");
  return Minutes(*minutes);
}

int Node::choice(Keys choices) const {
  const auto* const found = std::ranges::find(choices, lowercase(trim(text())));
  if (found == choices.end()) expected(fmt::format("one of {}", fmt::join(choices, ", ")));
  return static_cast<int>(found - choices.begin());
}

std::string Node::meta() const {
  const std::optional<Node> meta = find("meta");
  return meta ? meta->json().dump() : "";
}

void check_version(const Node& root) {
  const std::optional<Node> version = root.find("version");
  if (!version || version->number() == 1) return;
  if (version->number() < 1) version->expected("1");
  version->fail(fmt::format("{} is newer than this Rondo, which reads version 1; upgrade Rondo", version->number()));
}

}  // namespace rondo::io
