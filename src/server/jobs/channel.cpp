#include "server/jobs/channel.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <cerrno>

namespace rondo::server {
namespace {

constexpr int glance_milliseconds = 20;

}  // namespace

void Channel::pass(std::size_t size, short event, const std::function<ssize_t(std::size_t)>& transfer) const {
  for (std::size_t done = 0; done < size;) {
    if (glance_) glance_();
    if (pollfd wanted{socket_.number(), event, 0}; poll(&wanted, 1, glance_milliseconds) <= 0) continue;
    if (const ssize_t count = transfer(done); count > 0)
      done += count;
    else if (count == 0 || (errno != EAGAIN && errno != EINTR))
      throw Closed();
  }
}

/// A message is its size, and then its bytes.
void Channel::send(std::string_view message) const {
  const std::size_t size = message.size();
  for (const std::string_view bytes : {std::string_view(reinterpret_cast<const char*>(&size), sizeof size), message}) {
    pass(bytes.size(), POLLOUT, [&](std::size_t done) {
      return ::send(socket_.number(), bytes.data() + done, bytes.size() - done, MSG_DONTWAIT | MSG_NOSIGNAL);
    });
  }
}

std::string Channel::receive() const {
  const auto fill = [&](char* bytes, std::size_t count) {
    pass(count, POLLIN,
         [&](std::size_t done) { return recv(socket_.number(), bytes + done, count - done, MSG_DONTWAIT); });
  };
  std::size_t size = 0;
  fill(reinterpret_cast<char*>(&size), sizeof size);
  std::string message(size, '\0');
  fill(message.data(), size);
  return message;
}

}  // namespace rondo::server
