// Packs values into bytes with cereal, and unpacks them.
#pragma once

#include <cereal/archives/portable_binary.hpp>

#include <sstream>
#include <string>
#include <utility>

namespace rondo {

template <class... Values>
std::string pack_values(const Values&... values) {
  std::ostringstream stream;
  cereal::PortableBinaryOutputArchive{stream}(values...);
  return std::move(stream).str();
}

/// Throws cereal::Exception if the bytes end too soon.
template <class... Values>
void unpack_values(std::string bytes, Values&... values) {
  std::istringstream stream(std::move(bytes));
  cereal::PortableBinaryInputArchive{stream}(values...);
}

}  // namespace rondo
