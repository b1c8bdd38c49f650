// A value in a JSON file that knows where it stands, so that every complaint can say so.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/units.hpp"
#include "io/json/json_text.hpp"

namespace rondo::io {

/// Each accessor throws InputError if the value is of another kind.
class Node {
 public:
  using Keys = std::initializer_list<std::string_view>;

  explicit Node(const Json& json, std::string path = "") : json_(&json), path_(std::move(path)) {}

  const Json& json() const { return *json_; }
  [[noreturn]] void fail(std::string complaint) const;
  [[noreturn]] void expected(std::string_view what) const;

  /// Refuses any key but these and `meta`.
  void allow(Keys keys) const;
  /// A null counts as absent.
  std::optional<Node> find(std::string_view key) const;
  Node at(std::string_view key) const;
  /// Without `meta`.
  std::vector<std::pair<std::string, Node>> members() const;
  std::vector<Node> items() const;
  std::pair<Node, Node> pair(std::string_view what) const;

  double number() const;
  int whole() const;
  bool flag() const;
  std::string text() const;
  /// Text, or a whole number as its digits.
  std::string id() const;
  std::vector<std::string> ids() const;
  /// A number or "HH:MM".
  Minutes minutes() const;
  /// The index of the text among `choices`.
  int choice(Keys choices) const;
  /// This object's `meta` as JSON text, or nothing.
  std::string meta() const;

  /// Overwrites `target` if the key is there.
  template <class T, class Value>
  void read(std::string_view key, T& target, Value (Node::*accessor)() const) const {
    if (const std::optional<Node> node = find(key)) target = T(((*node).*accessor)());
  }

 private:
  Node child(const Json& json, std::string_view key) const;

  const Json* json_;
  std::string path_;
};

/// Refuses a file of a later version than this program knows.
void check_version(const Node& root);

}  // namespace rondo::io
