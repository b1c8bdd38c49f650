#include "server/server.hpp"

#include <fmt/core.h>
#include <httplib.h>

#include <condition_variable>
#include <future>

#include "server/http/body.hpp"
#include "server/routes/assets.hpp"
#include "server/routes/routes.hpp"

namespace rondo::server {
namespace {

/// There are more threads than heavy requests, so that a light one always finds one.
constexpr std::size_t request_threads = limits::heavy_requests + 16;
constexpr int heavy_requests_served_at_once = 4;

/// Says whether the path fits the route, and fills in its id and its extension.
bool fits(std::string_view route, std::string_view path, Request& request) {
  for (std::size_t open = route.find('{'); open != std::string_view::npos; open = route.find('{')) {
    if (!path.starts_with(route.substr(0, open))) return false;
    path.remove_prefix(open);
    const std::string_view value = path.substr(0, path.find('/'));
    if (value.empty()) return false;
    (route.substr(open).starts_with("{id}") ? request.id : request.extension) = value;
    path.remove_prefix(value.size());
    route.remove_prefix(route.find('}') + 1);
  }
  return route == path;
}

const Endpoint& find_endpoint(std::string_view method, const std::string& path, Request& request, Reply& reply) {
  std::string allowed;
  for (const Endpoint& endpoint : endpoints()) {
    if (!fits(endpoint.path, path, request)) continue;
    if (endpoint.method == method) return endpoint;
    allowed.append(allowed.empty() ? "" : ", ").append(endpoint.method);
  }
  if (allowed.empty()) throw Refusal(404, "there is no route " + shown(path) + "; see /openapi.json");
  reply.headers["Allow"] = allowed;
  throw Refusal(405, "this route does not take that method; use " + allowed);
}

/// The page runs no script but its own, and talks to no server but its own and that of the tiles.
std::string page_policy(const Config& config) {
  std::string tiles = config.tiles.substr(0, config.tiles.find('/', config.tiles.find("://") + 3));
  if (const std::size_t subdomain = tiles.find("{s}"); subdomain != std::string::npos) tiles.replace(subdomain, 3, "*");
  return fmt::format(
      "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: {}; "
      "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
      tiles);
}

class Dispatcher {
 public:
  explicit Dispatcher(Site& site) : site_(site) {}

  void answer(const httplib::Request& asked, httplib::Response& response, const httplib::ContentReader* reader) {
    Body body(asked, reader);
    Reply reply;
    const auto refuse = [&](int status, const std::string& message) {
      body.discard();
      reply = {status, media_type("json"), json_reply({{"message", message}}).body, std::move(reply.headers)};
      if (status == 401) reply.headers["WWW-Authenticate"] = "Bearer";
      if (status == 429) reply.headers["Retry-After"] = "5";
    };
    try {
      route(asked, body, reply);
    } catch (const Refusal& refusal) {
      refuse(refusal.status, refusal.what());
    } catch (const InputError& error) {
      refuse(400, error.what());
    } catch (const OutsideError& error) {
      refuse(503, error.what());
    } catch (const std::exception& error) {
      refuse(500, std::string("internal error: ") + error.what());
    }
    response.status = reply.status;
    for (const auto& [name, value] : reply.headers) response.set_header(name, value);
    if (!reply.type.empty()) response.set_header("Content-Type", reply.type);
    response.body = std::move(reply.body);
  }

 private:
  /// The page and the descriptions hold nothing of the user's, and so need no token.
  std::optional<Reply> public_file(const std::string& path) const {
    if (path == "/health") return json_reply({{"status", "ok"}});
    const std::string name = path == "/" ? "/index.html" : path;
    const auto asset = std::ranges::find(assets(), name, &Asset::path);
    if (asset == assets().end()) return std::nullopt;
    return Reply{200,
                 media_type(name.substr(name.rfind('.') + 1)),
                 std::string(asset->bytes),
                 {{"Content-Security-Policy", page_policy(site_.config)}}};
  }

  void route(const httplib::Request& asked, Body& body, Reply& reply) {
    site_.guard.check_site(asked.get_header_value("Host"), asked.get_header_value("Origin"));
    const std::string method = asked.method == "HEAD" ? "GET" : asked.method;
    const std::string authorization = asked.get_header_value("Authorization");
    std::optional<Reply> open = method == "GET" ? public_file(asked.path) : std::nullopt;
    if (method == "POST" && asked.path == "/v1/token")
      open = json_reply({{"token", site_.guard.redeem_ticket(authorization)}});
    if (open) {
      reply = std::move(*open);
      return;
    }
    site_.guard.check_token(authorization);
    Request request;
    const Endpoint& endpoint = find_endpoint(method, asked.path, request, reply);
    request.flags = parse_query(asked.target);
    if (endpoint.effort == Effort::light) {
      body.discard();
      reply = endpoint.handle(site_, request);
      return;
    }
    if (!places_.try_acquire())
      throw Refusal(429, fmt::format("the server is at its limit of {} such requests at once; try again shortly",
                                     limits::heavy_requests));
    const Held place(&places_);
    body.read_into(request);
    turns_.acquire();
    const Held turn(&turns_);
    reply = endpoint.handle(site_, request);
  }

  /// Lets so many threads in at a time.
  class Gate {
   public:
    explicit Gate(int room) : room_(room) {}

    bool try_acquire() {
      const std::scoped_lock lock(mutex_);
      return room_ > 0 && room_-- > 0;
    }
    void acquire() {
      std::unique_lock lock(mutex_);
      freed_.wait(lock, [&] { return room_ > 0; });
      --room_;
    }
    void release() {
      const std::scoped_lock lock(mutex_);
      ++room_;
      freed_.notify_one();
    }

   private:
    std::mutex mutex_;
    std::condition_variable freed_;
    int room_;
  };
  struct Release {
    void operator()(Gate* gate) const { gate->release(); }
  };
  using Held = std::unique_ptr<Gate, Release>;

  Site& site_;
  Gate places_{limits::heavy_requests};
  Gate turns_{heavy_requests_served_at_once};
};

void add_handlers(httplib::Server& server, Dispatcher& dispatcher) {
  const httplib::Server::Handler bodiless = [&](const httplib::Request& asked, httplib::Response& response) {
    dispatcher.answer(asked, response, nullptr);
  };
  const httplib::Server::HandlerWithContentReader with_body =
      [&](const httplib::Request& asked, httplib::Response& response, const httplib::ContentReader& reader) {
        dispatcher.answer(asked, response, &reader);
      };
  const std::string any = R"([\s\S]*)";
  server.Get(any, bodiless).Options(any, bodiless).Post(any, bodiless).Delete(any, bodiless);
  server.Post(any, with_body).Put(any, with_body).Patch(any, with_body).Delete(any, with_body);
  // The library would compress a large report for seconds, and cut any reply into the ranges that are asked for.
  server.set_pre_routing_handler([](const httplib::Request& asked, httplib::Response& /*response*/) {
    auto& request = const_cast<httplib::Request&>(asked);
    request.headers.erase("Accept-Encoding");
    request.ranges.clear();
    return httplib::Server::HandlerResponse::Unhandled;
  });
  server.set_expect_100_continue_handler([](const httplib::Request& asked, httplib::Response& response) {
    return Body::is_too_large(asked) ? response.status = 413 : 100;
  });
  server.set_error_handler([](const httplib::Request& /*asked*/, httplib::Response& response) {
    if (!response.body.empty()) return;
    const std::string message = response.status == 413 ? Body::too_large().what()
                                : response.status == 414
                                    ? "the address is too long; send the flags as the fields of a multipart form"
                                    : "the request is not one that this server understands; see /openapi.json";
    response.set_content(json_reply({{"message", message}}).body, media_type("json"));
  });
}

/// Returns the port.
int bind_port(httplib::Server& server, const Config& config) {
  socket_t listener = -1;
  // The library's own options would let two servers share one port.
  server.set_socket_options([&](socket_t socket) {
    const int yes = 1;
    setsockopt(listener = socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  const int port = config.port == 0                                ? server.bind_to_any_port(config.host)
                   : server.bind_to_port(config.host, config.port) ? config.port
                                                                   : -1;
  if (port < 0) {
    throw OutsideError(fmt::format(
        "cannot listen on {}, port {}; if another program does, choose another --port, and otherwise check --host",
        config.host, config.port));
  }
  // The library lets only five connections wait, and a client that is turned away tries again a second later.
  listen(listener, SOMAXCONN);
  return port;
}

std::string address_of(const std::string& host, int port) {
  if (host == "0.0.0.0" || host == "::") return address_of(host == "::" ? "::1" : "127.0.0.1", port);
  return host.find(':') == std::string::npos ? fmt::format("http://{}:{}", host, port)
                                             : fmt::format("http://[{}]:{}", host, port);
}

}  // namespace

void serve(const Config& config, const std::function<void(const Entrance&)>& on_ready,
           const std::function<bool()>& interrupted) {
  httplib::Server server;
  server.new_task_queue = [] { return new httplib::ThreadPool(request_threads); };
  // An idle connection would hold a thread, and the rest of a refused body would be taken for the next request.
  server.set_keep_alive_max_count(1);
  server.set_tcp_nodelay(true);
  server.set_default_headers(
      {{"Cache-Control", "no-store"}, {"X-Content-Type-Options", "nosniff"}, {"Referrer-Policy", "strict-origin"}});
  Site site(config);
  Dispatcher dispatcher(site);
  add_handlers(server, dispatcher);
  const std::string address = address_of(config.host, bind_port(server, config));
  on_ready({address, address + "/#token=" + site.token, address + "/#ticket=" + site.guard.issue_ticket()});

  std::future<bool> listening = std::async(std::launch::async, [&] { return server.listen_after_bind(); });
  while (listening.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
    if (!interrupted() || !server.is_running()) continue;
    server.stop();
    return;
  }
  throw OutsideError("the server can take no more connections; check the limit on open files");
}

}  // namespace rondo::server
