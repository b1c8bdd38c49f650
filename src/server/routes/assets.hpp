// The page's files, the examples and the API's description. CMake builds them in.
#pragma once

#include <span>
#include <string_view>

namespace rondo::server {

struct Asset {
  std::string_view path;
  std::string_view bytes;
};

std::span<const Asset> assets();

}  // namespace rondo::server
