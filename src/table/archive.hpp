// The XML parts of a zipped document, unpacked within a size limit.
#pragma once

#include <memory>
#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "base/limits.hpp"

struct zip;

namespace rondo::table {

/// Throws InputError. The bytes must outlive it.
class Archive {
 public:
  explicit Archive(std::string_view bytes, std::size_t most_bytes = limits::workbook_bytes);

  bool has(const std::string& part) const;
  /// Element names come without their namespace prefixes. A part that is not there is an empty document.
  pugi::xml_document xml(const std::string& part);
  /// Whether every part is well-formed XML.
  bool is_whole();

 private:
  std::string unpack(const std::string& part);

  std::unique_ptr<zip, void (*)(zip*)> zip_;
  std::size_t bytes_left_;
};

}  // namespace rondo::table
