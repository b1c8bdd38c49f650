#include "server/http/connection.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sys/socket.h>

#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>

#include "server/data/config.hpp"

namespace rondo::server {
namespace {

namespace http = boost::beast::http;

constexpr std::size_t most_discarded_bytes = 8 * limits::body_bytes;
constexpr int glances_in_a_second = 10;

/// The client has closed the connection, or the server is closing, so no reply is due.
struct Gone {};

class Connection {
 public:
  Connection(Descriptor socket, const std::atomic<bool>& is_closing)
      : socket_(std::move(socket)), is_closing_(is_closing) {
    parser_.header_limit(2 * limits::header_bytes);
    // The limit of a body depends on its route, so `read_body` sets it.
    parser_.body_limit(UINT64_MAX);
  }

  Arrival read_head() {
    wait_for_head();
    if (parse()) throw Refusal(400, "the request is not one that this server understands; see /openapi.json");
    const auto& head = parser_.get();
    if (head.target().size() > limits::address_bytes) throw address_too_long();
    Arrival arrival = arrival_at(std::string(head.target()));
    arrival.method = head.method() == http::verb::head ? "GET" : std::string(head.method_string());
    for (const auto& field : head)
      arrival.headers.emplace(in_lower_case(std::string(field.name_string())), std::string(field.value()));
    if (const std::string coding = arrival.header("transfer-encoding");
        !coding.empty() && in_lower_case(coding) != "chunked")
      throw Refusal(400, "the Transfer-Encoding " + shown(coding) + " is not supported; use chunked, or none");
    arrival.read_body = [this](std::size_t most) { return read_body(most); };
    return arrival;
  }

  void send(const Reply& reply) {
    std::string head = fmt::format(
        "HTTP/1.1 {} {}\r\nConnection: close\r\nCache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\n"
        "Referrer-Policy: strict-origin\r\n",
        reply.status, std::string(http::obsolete_reason(http::int_to_status(reply.status))));
    if (reply.status != 204) head += fmt::format("Content-Length: {}\r\n", reply.body.size());
    if (!reply.type.empty()) head += fmt::format("Content-Type: {}\r\n", reply.type);
    for (const auto& [name, value] : reply.headers) head += fmt::format("{}: {}\r\n", name, value);
    write(head + "\r\n");
    if (parser_.get().method() != http::verb::head) write(reply.body);
  }

  /// A client that is still sending would see a broken connection instead of the reply. So what is left of its request
  /// is read and dropped, unless it is huge.
  void finish() {
    shutdown(socket_.number(), SHUT_WR);
    if (is_understood_ && parser_.is_done()) return;
    for (std::size_t total = 0; total < most_discarded_bytes; total += pending_.size()) {
      pending_.clear();
      if (!receive()) return;
    }
  }

 private:
  static Refusal address_too_long() {
    return {414, "the address is too long; send the flags as the fields of a multipart form"};
  }

  /// A target may be a whole address, as a proxy sends it. Its host then counts instead of the header's.
  static Arrival arrival_at(std::string target) {
    Arrival arrival;
    target.resize(std::min(target.find('#'), target.size()));
    if (constexpr std::string_view scheme = "http://"; in_lower_case(target).starts_with(scheme)) {
      const std::size_t end = std::min(target.find_first_of("/?", scheme.size()), target.size());
      arrival.headers["host"] = target.substr(scheme.size(), end - scheme.size());
      target.erase(0, end);
    }
    arrival.path = percent_decoded(target.substr(0, target.find('?')));
    if (arrival.path.empty()) arrival.path = "/";
    arrival.query = parse_query(target);
    return arrival;
  }

  void wait_for_head() {
    while (pending_.find("\n\r\n") == std::string::npos && pending_.find("\n\n") == std::string::npos) {
      if (pending_.size() == limits::header_bytes) {
        if (pending_.find('\n') > limits::address_bytes) throw address_too_long();
        throw Refusal(431, fmt::format("the headers are larger than the limit of {} KiB; send fewer, or clear cookies",
                                       limits::header_bytes >> 10));
      }
      if (!receive()) throw Gone();
      // Some clients send an empty line before a request.
      if (pending_.starts_with("\r\n")) pending_.erase(0, 2);
    }
  }

  std::string read_body(std::size_t most) {
    if (parser_.content_length().value_or(0) > most) throw body_too_large(most);
    const auto& head = parser_.get();
    if (head.version() == 11 && boost::beast::iequals(head[http::field::expect], "100-continue"))
      write("HTTP/1.1 100 Continue\r\n\r\n");
    parser_.body_limit(most);
    parser_.eager(true);
    while (!parser_.is_done()) {
      const boost::beast::error_code error = pending_.empty() ? http::error::need_more : parse();
      if (error == http::error::body_limit) throw body_too_large(most);
      // The line before a chunk, and the lines after the last one, have no more room than the headers.
      if (error && (error != http::error::need_more || pending_.size() == limits::header_bytes || !receive()))
        throw Refusal(400, "the body is cut off or malformed; send it again");
    }
    return std::move(parser_.get().body());
  }

  boost::beast::error_code parse() {
    boost::beast::error_code error;
    pending_.erase(0, parser_.put(boost::asio::buffer(pending_), error));
    is_understood_ = !error;
    return error;
  }

  /// Adds to the pending bytes, which must have room. Says no if the client has nothing more to send.
  bool receive() {
    std::array<char, limits::header_bytes> bytes;
    ssize_t count = 0;
    while ((count = recv(socket_.number(), bytes.data(), bytes.size() - pending_.size(), 0)) < 0) wait_for(POLLIN);
    if (is_closing_) throw Gone();
    pending_.append(bytes.data(), count);
    return count > 0;
  }

  void write(std::string_view bytes) {
    while (!bytes.empty()) {
      if (const ssize_t count = ::send(socket_.number(), bytes.data(), bytes.size(), MSG_NOSIGNAL); count >= 0)
        bytes.remove_prefix(count);
      else
        wait_for(POLLOUT);
    }
  }

  /// It is called when the socket has just refused a transfer.
  void wait_for(short event) const {
    if (errno != EAGAIN && errno != EINTR) throw Gone();
    for (int glance = 0; glance < glances_in_a_second * limits::pause_seconds; ++glance) {
      if (pollfd wanted{socket_.number(), event, 0}; poll(&wanted, 1, 1000 / glances_in_a_second) > 0) return;
      if (is_closing_) throw Gone();
    }
    throw Refusal(408, fmt::format("nothing has come for {} seconds; send the request again", limits::pause_seconds));
  }

  Descriptor socket_;
  const std::atomic<bool>& is_closing_;
  /// These have been received but not parsed. There are never more than the limit of the headers.
  std::string pending_;
  http::request_parser<http::string_body> parser_;
  bool is_understood_ = false;
};

}  // namespace

std::string Arrival::header(const std::string& name) const {
  const auto found = headers.find(name);
  return found == headers.end() ? "" : found->second;
}

void converse(Descriptor socket, const Handler& handler, const std::atomic<bool>& is_closing) try {
  Connection connection(std::move(socket), is_closing);
  Reply reply;
  try {
    reply = handler(connection.read_head());
  } catch (const Refusal& refusal) {
    reply = json_reply({{"message", refusal.what()}}, refusal.status);
    reply.headers = refusal.headers;
  }
  connection.send(reply);
  if (reply.status != 408) connection.finish();
} catch (...) {
  // The client has gone, or takes no reply. There is nobody left to tell.
}

}  // namespace rondo::server
