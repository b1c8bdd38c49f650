// Whole messages between the server and a process of its own, over a socket.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "server/data/descriptor.hpp"

namespace rondo::server {

class Channel {
 public:
  struct Closed : std::runtime_error {
    Closed() : std::runtime_error("the other process has ended") {}
  };

  /// While a message is sent or awaited, `glance` is called many times a second. It may throw.
  Channel(Descriptor socket, std::function<void()> glance) : socket_(std::move(socket)), glance_(std::move(glance)) {}

  /// Both throw Closed if the other end has gone.
  void send(std::string_view message) const;
  std::string receive() const;

 private:
  /// `transfer` moves some of the bytes after those that are done, as `send` and `recv` do.
  void pass(std::size_t size, short event, const std::function<ssize_t(std::size_t done)>& transfer) const;

  Descriptor socket_;
  std::function<void()> glance_;
};

}  // namespace rondo::server
