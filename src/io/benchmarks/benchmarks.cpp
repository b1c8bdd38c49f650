#include "io/benchmarks/benchmarks.hpp"

#include <fmt/core.h>

namespace rondo::io {

Document blank_document(std::string_view name, int days) {
  Document document;
  document.json = {{"version", 1},
                   {"name", name},
                   {"horizon", {{"days", days}}},
                   {"travel", Json::object()},
                   {"depots", Json::array()},
                   {"vehicles", Json::array()},
                   {"customers", Json::array()}};
  return document;
}

void add_item(Document& document, const char* list, Json item, const Line& origin) {
  Json& items = document.json[list];
  document.origins[fmt::format("{}[{}]", list, items.size())] = origin.place();
  items.push_back(std::move(item));
}

}  // namespace rondo::io
