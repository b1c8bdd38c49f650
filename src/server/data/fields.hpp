// Reads the fields of a request's JSON, and refuses those of the wrong kind and those that nobody asks for.
#pragma once

#include <cstdint>
#include <optional>
#include <set>

#include "server/data/message.hpp"

namespace rondo::server {

class Fields {
 public:
  /// `what` names the object in messages, as in "a mark".
  Fields(Json object, std::string what);

  bool has(const std::string& name) const { return object_.contains(name) && !object_[name].is_null(); }
  /// A field without a fallback must be there.
  std::string text(const std::string& name, std::optional<std::string> fallback = std::nullopt);
  std::string date(const std::string& name);
  double number(const std::string& name, double least, double most);
  std::int64_t whole(const std::string& name);
  bool flag(const std::string& name);
  /// A cell is text or a number. One that is absent is empty text.
  Json cell(const std::string& name);
  /// Gives an object of cells.
  Json cells(const std::string& name);
  Json list(const std::string& name, std::size_t most);
  void require_no_others() const;

 private:
  const Json& take(const std::string& name);
  [[noreturn]] void expected(const std::string& name, const std::string& kind) const;

  const Json object_;
  const std::string what_;
  std::set<std::string> taken_;
};

/// Gives the value of each of these flags, which is empty if it is not given. Throws Refusal for any other flag.
std::map<std::string, std::string> flags_among(const Request& request, std::initializer_list<const char*> names);

}  // namespace rondo::server
