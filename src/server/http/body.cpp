#include "server/http/body.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/data/config.hpp"
#include "server/http/form.hpp"
#include "server/http/packing.hpp"

namespace rondo::server {

void take_body(const Arrival& arrival, std::string body, std::size_t most, Request& request) {
  if (body.empty()) return;
  body = unpacked(std::move(body), arrival.header("content-encoding"), most);
  const std::string type = arrival.header("content-type");
  if (!is_form(type)) {
    request.body = std::move(body);
    return;
  }
  std::string file_name;
  read_form(body, type, [&](const FormPart& part) {
    if (part.name == "problem") {
      request.body = part.content;
      file_name = part.file_name;
    } else if (part.name == "from" && !part.file_name.empty()) {
      request.old_plan = part.content;
    } else if (request.flags.size() < limits::flags) {
      request.flags.emplace_back(part.name, part.content);
    } else {
      throw Refusal(
          413, fmt::format("there are more than the limit of {} flags; put the values into the file", limits::flags));
    }
  });
  if (!file_name.empty() && std::ranges::count(request.flags, "name", &Flags::value_type::first) == 0)
    request.flags.emplace_back("name", file_name);
}

}  // namespace rondo::server
