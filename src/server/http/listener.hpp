// The port on which the server listens, and a thread for each connection.
#pragma once

#include <functional>
#include <string>

#include "server/data/descriptor.hpp"
#include "server/http/connection.hpp"

namespace rondo::server {

class Listener {
 public:
  /// Port 0 picks a free one. Throws OutsideError.
  Listener(const std::string& host, int port);

  int port() const;
  /// Returns once `interrupted` has said yes, and the requests in hand have been answered.
  void run(const Handler& handler, const std::function<bool()>& interrupted) const;

 private:
  Descriptor socket_;
};

}  // namespace rondo::server
