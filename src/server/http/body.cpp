#include "server/http/body.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "server/data/config.hpp"

namespace rondo::server {
namespace {

constexpr std::size_t most_discarded_bytes = 8 * limits::body_bytes;

std::size_t announced_bytes(const httplib::Request& asked) {
  return std::strtoull(asked.get_header_value("Content-Length").c_str(), nullptr, 10);
}

}  // namespace

Body::Body(const httplib::Request& asked, const httplib::ContentReader* reader)
    : asked_(asked), reader_(announced_bytes(asked) > 0 || asked.has_header("Transfer-Encoding") ? reader : nullptr) {}

bool Body::is_too_large(const httplib::Request& asked) { return announced_bytes(asked) > limits::body_bytes; }

Refusal Body::too_large() {
  return {413, fmt::format("the body is larger than the limit of {} MiB; split the problem, or use the command line",
                           limits::body_bytes >> 20)};
}

void Body::read_into(Request& request) {
  if (is_too_large(asked_)) throw too_large();
  const httplib::ContentReader* const reader = std::exchange(reader_, nullptr);
  if (reader == nullptr) return;
  std::string* target = &request.body;
  std::size_t total = 0;
  // A body in chunks, or a compressed one, shows its size only as it is read.
  const httplib::ContentReceiver receive = [&](const char* bytes, std::size_t count) {
    total += count;
    if (total <= limits::body_bytes) target->append(bytes, count);
    return total <= most_discarded_bytes;
  };
  std::string file_name;
  const auto begin_part = [&](const httplib::MultipartFormData& part) {
    if (part.name == "problem") file_name = part.filename;
    const bool is_file = part.name == "problem" || (part.name == "from" && !part.filename.empty());
    target = !is_file              ? &request.flags.emplace_back(part.name, "").second
             : part.name == "from" ? &request.old_plan
                                   : &request.body;
    target->clear();
    return request.flags.size() <= limits::flags;
  };
  const bool is_whole = asked_.is_multipart_form_data() ? (*reader)(begin_part, receive) : (*reader)(receive);
  if (total > limits::body_bytes) throw too_large();
  if (request.flags.size() > limits::flags)
    throw Refusal(
        413, fmt::format("there are more than the limit of {} flags; put the values into the file", limits::flags));
  if (!is_whole) throw Refusal(400, "the body is cut off or malformed; send it again");
  if (!file_name.empty() && std::ranges::count(request.flags, "name", &Flags::value_type::first) == 0)
    request.flags.emplace_back("name", file_name);
}

void Body::discard() {
  const httplib::ContentReader* const reader = std::exchange(reader_, nullptr);
  if (reader == nullptr || announced_bytes(asked_) > most_discarded_bytes) return;
  // Without these headers, the library neither unpacks the bytes nor takes them apart.
  for (const char* header : {"Content-Type", "Content-Encoding"})
    const_cast<httplib::Request&>(asked_).headers.erase(header);
  std::size_t total = 0;
  (*reader)([&](const char* /*bytes*/, std::size_t count) { return (total += count) <= most_discarded_bytes; });
}

}  // namespace rondo::server
