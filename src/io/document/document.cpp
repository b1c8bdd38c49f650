#include "io/document/document.hpp"

#include <fmt/core.h>

namespace rondo::io {

void drop_customers(Document& document, const std::vector<bool>& marked) {
  auto& customers = document.json["customers"].get_ref<Json::array_t&>();
  std::size_t kept = 0;
  for (std::size_t index = 0; index < customers.size(); ++index) {
    if (kept == index && !marked[index]) {
      ++kept;
      continue;
    }
    auto origin = document.origins.extract(fmt::format("customers[{}]", index));
    if (marked[index]) continue;
    if (origin) document.origins[fmt::format("customers[{}]", kept)] = std::move(origin.mapped());
    customers[kept++] = std::move(customers[index]);
  }
  customers.resize(kept);
}

}  // namespace rondo::io
