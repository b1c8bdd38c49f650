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
  add_item(document, list, std::move(item), origin.place());
}

void add_item(Document& document, const char* list, Json item, std::string origin) {
  Json& items = document.json[list];
  document.origins[fmt::format("{}[{}]", list, items.size())] = std::move(origin);
  items.push_back(std::move(item));
}

Json load_json(const std::vector<double>& amounts, bool named) {
  if (!named) return json_number(amounts.front());
  Json load = Json::object();
  for (const double amount : amounts) {
    const std::string unit = fmt::format("unit{}", load.size() + 1);
    load[unit] = json_number(amount);
  }
  return load;
}

}  // namespace rondo::io
