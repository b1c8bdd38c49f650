// A process that the server starts, and that never outlives it.
#pragma once

#include <sys/types.h>

#include <csignal>
#include <string>
#include <vector>

#include "server/data/descriptor.hpp"

namespace rondo::server {

/// The server's side. It must stay on the thread that made it, since the process ends with that thread.
class Child {
 public:
  /// The first word is the program's path. Throws OutsideError.
  explicit Child(std::vector<std::string> words);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  /// Kills it, if it still runs.
  ~Child();

  /// Gives the socket that leads to it, once.
  Descriptor take_socket() { return std::move(socket_); }
  void ask_to_finish() const;
  /// The bytes that it holds of its own, in memory or in swap.
  std::size_t memory() const;
  /// Ends it if need be, and gives its status as `waitpid` does.
  int end();

 private:
  pid_t id_ = 0;
  Descriptor socket_;
};

/// The other side, which calls this first. It gives the socket that leads to the server.
Descriptor become_child();
bool is_asked_to_finish();

}  // namespace rondo::server
