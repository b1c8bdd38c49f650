// Takes a multipart form apart, as RFC 7578 and RFC 2046 describe it.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace rondo::server {

struct FormPart {
  std::string name;
  std::string file_name;
  /// It points into the body.
  std::string_view content;
};

bool is_form(const std::string& content_type);
/// Calls `take` for each part in turn. Throws Refusal.
void read_form(std::string_view body, const std::string& content_type,
               const std::function<void(const FormPart&)>& take);

}  // namespace rondo::server
