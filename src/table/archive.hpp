// The XML parts of a zipped document, unpacked within a size limit.
#pragma once

#include <functional>
#include <memory>
#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "base/limits.hpp"

struct zip;

namespace rondo::table {

/// The attributes of an XML element.
class Attributes {
 public:
  explicit Attributes(const char** pairs) : pairs_(pairs) {}

  /// The value of the first one with this name, whatever its namespace prefix; empty if there is none.
  std::string_view operator[](std::string_view name) const;
  /// The value as a whole number of at most a billion, or else `otherwise`.
  int whole(std::string_view name, int otherwise) const;
  bool has_value(std::string_view value) const;

 private:
  const char** pairs_;
};

/// Is told of a part's elements as they come, so that a large sheet is never in memory as XML. Names come without
/// their namespace prefixes.
class XmlListener {
 public:
  virtual ~XmlListener() = default;

  virtual void open(std::string_view name, const Attributes& attributes) = 0;
  virtual void close(std::string_view name) = 0;
  virtual void text(std::string_view characters) = 0;
};

/// Throws InputError. The bytes must outlive it.
class Archive {
 public:
  explicit Archive(std::string_view bytes, std::size_t most_bytes = limits::workbook_bytes);

  bool has(const std::string& part) const;
  /// Element names come without their namespace prefixes. A part that is not there is an empty document.
  pugi::xml_document xml(const std::string& part);
  /// For parts that may be large. A part that is not there has no elements.
  void stream(const std::string& part, XmlListener& listener);
  /// Whether every part is well-formed XML.
  bool is_whole();

 private:
  void unpack(const std::string& part, const std::function<void(std::string_view)>& take);
  std::string unpack(const std::string& part);

  std::unique_ptr<zip, void (*)(zip*)> zip_;
  std::size_t bytes_left_;
};

}  // namespace rondo::table
