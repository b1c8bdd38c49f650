// HTTP/1.1 on one connection: one request, within the limits, and its reply. Boost.Beast parses it.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <string>

#include "server/data/descriptor.hpp"
#include "server/data/message.hpp"

namespace rondo::server {

/// A request whose headers have come. Nothing of its body is kept unless `read_body` is called.
struct Arrival {
  /// The name is in lower case. A header that is not there is empty.
  std::string header(const std::string& name) const;

  /// HEAD arrives as GET.
  std::string method;
  std::string path;
  Flags query;
  std::map<std::string, std::string> headers;
  /// Gives the body as it was sent, if that has at most so many bytes. Throws Refusal.
  std::function<std::string(std::size_t most)> read_body;
};

/// It may throw Refusal.
using Handler = std::function<Reply(const Arrival&)>;

/// The socket must not block. Once `is_closing` is set, nothing waits for the client any longer.
void converse(Descriptor socket, const Handler& handler, const std::atomic<bool>& is_closing);

}  // namespace rondo::server
