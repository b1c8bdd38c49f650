#include "server/http/listener.hpp"

#include <fmt/core.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>

#include <future>
#include <list>
#include <thread>

#include "rondo/rondo.hpp"
#include "server/data/config.hpp"

namespace rondo::server {
namespace {

constexpr int look_up_milliseconds = 50;
constexpr std::chrono::milliseconds wait_for_room{5};

void set_option(const Descriptor& socket, int level, int name, int value) {
  setsockopt(socket.number(), level, name, &value, sizeof value);
}

}  // namespace

Listener::Listener(const std::string& host, int port) {
  addrinfo wanted{};
  wanted.ai_flags = AI_PASSIVE;
  wanted.ai_socktype = SOCK_STREAM;
  addrinfo* found = nullptr;
  if (getaddrinfo(host.empty() ? nullptr : host.c_str(), std::to_string(port).c_str(), &wanted, &found) != 0)
    found = nullptr;
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> addresses(found, freeaddrinfo);
  for (; found != nullptr; found = found->ai_next) {
    socket_ = Descriptor(socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
    set_option(socket_, SOL_SOCKET, SO_REUSEADDR, 1);
    set_option(socket_, IPPROTO_TCP, TCP_NODELAY, 1);
    if (found->ai_family == AF_INET6) set_option(socket_, IPPROTO_IPV6, IPV6_V6ONLY, 0);
    if (bind(socket_.number(), found->ai_addr, found->ai_addrlen) == 0 && listen(socket_.number(), SOMAXCONN) == 0)
      return;
  }
  throw OutsideError(fmt::format(
      "cannot listen on {}, port {}; if another program does, choose another --port, and otherwise check --host", host,
      port));
}

int Listener::port() const {
  // An address of IPv4 is shorter, and has its port in the same place.
  sockaddr_in6 address{};
  socklen_t size = sizeof address;
  getsockname(socket_.number(), reinterpret_cast<sockaddr*>(&address), &size);
  return ntohs(address.sin6_port);
}

void Listener::run(const Handler& handler, const std::function<bool()>& interrupted) const {
  std::atomic<bool> is_closing = false;
  std::list<std::future<void>> connections;
  // It gives no connection if the server, or the machine, has no room for another just now.
  const auto take_next = [&] {
    if (connections.size() >= limits::connections) return false;
    Descriptor client(accept4(socket_.number(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
    if (!client.is_open()) return false;
    try {
      connections.push_back(
          std::async(std::launch::async, converse, std::move(client), std::cref(handler), std::cref(is_closing)));
    } catch (const std::system_error&) {
      return false;
    }
    return true;
  };
  while (!interrupted()) {
    pollfd waiting{socket_.number(), POLLIN, 0};
    const bool has_caller = poll(&waiting, 1, look_up_milliseconds) > 0;
    connections.remove_if([](const std::future<void>& connection) {
      return connection.wait_until(std::chrono::steady_clock::time_point()) == std::future_status::ready;
    });
    if (has_caller && !take_next()) std::this_thread::sleep_for(wait_for_room);
  }
  is_closing = true;
}

}  // namespace rondo::server
