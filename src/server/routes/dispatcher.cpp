#include "server/routes/dispatcher.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/http/body.hpp"
#include "server/routes/assets.hpp"

namespace rondo::server {
namespace {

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

/// Gives null for a route that is not there, and then the methods that the path does take.
const Endpoint* find_endpoint(std::string_view method, const std::string& path, Request& request,
                              std::string& allowed) {
  for (const std::span table : {job_routes(), firm_routes(), plan_routes(), people_routes()}) {
    for (const Endpoint& endpoint : table) {
      if (!fits(endpoint.path, path, request)) continue;
      if (endpoint.method == method) return &endpoint;
      allowed.append(allowed.empty() ? "" : ", ").append(endpoint.method);
    }
  }
  return nullptr;
}

bool admits(Audience audience, const Request& request) {
  const Role role = request.caller.role;
  switch (audience) {
    case Audience::anyone:
      return true;
    case Audience::drivers:
      return role == Role::driver;
    case Audience::planners:
      return role >= Role::planner;
    case Audience::staff:
      return role >= Role::planner && request.caller.may_see(request.id);
    case Audience::owner:
      return role == Role::owner;
  }
  return false;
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

}  // namespace

Reply Dispatcher::answer(const Arrival& arrival) try { return route(arrival); } catch (Refusal& refusal) {
  if (refusal.status == 401) refusal.headers["WWW-Authenticate"] = "Bearer";
  if (refusal.status == 429) refusal.headers.emplace("Retry-After", "5");
  throw;
} catch (const InputError& error) {
  throw Refusal(400, error.what());
} catch (const OutsideError& error) {
  throw Refusal(503, error.what());
} catch (const std::exception& error) {
  throw Refusal(500, std::string("internal error: ") + error.what());
}

/// The page and the descriptions hold nothing of the user's, and so need no token.
std::optional<Reply> Dispatcher::public_file(const std::string& path) const {
  if (path == "/health") return json_reply({{"status", "ok"}});
  const std::string name = path == "/" ? "/index.html" : path;
  const auto asset = std::ranges::find(assets(), name, &Asset::path);
  if (asset == assets().end()) return std::nullopt;
  return Reply{200,
               media_type(name.substr(name.rfind('.') + 1)),
               std::string(asset->bytes),
               {{"Content-Security-Policy", page_policy(site_.config)}}};
}

Caller Dispatcher::identify(const std::string& authorization) const {
  if (site_.guard.has_token(authorization)) return {.role = Role::owner, .firms = nullptr};
  const std::string key = bearer_key(authorization);
  return key.empty() ? Caller() : site_.accounts.find(key);
}

Reply Dispatcher::route(const Arrival& arrival) {
  site_.guard.check_site(arrival.header("host"), arrival.header("origin"));
  const std::string authorization = arrival.header("authorization");
  if (auto file = arrival.method == "GET" ? public_file(arrival.path) : std::nullopt) return std::move(*file);
  if (arrival.method == "POST" && arrival.path == "/v1/token")
    return json_reply({{"token", site_.guard.redeem_ticket(authorization)}});
  Request request{.caller = identify(authorization), .flags = arrival.query};
  std::string allowed;
  const Endpoint* const found = find_endpoint(arrival.method, arrival.path, request, allowed);
  if (request.caller.role == Role::stranger && (found == nullptr || found->audience != Audience::anyone))
    throw wrong_token();
  if (found == nullptr && allowed.empty())
    throw Refusal(404, "there is no route " + shown(arrival.path) + "; see /openapi.json");
  if (found == nullptr)
    throw Refusal(405, "this route does not take that method; use " + allowed, {{"Allow", allowed}});
  const Endpoint& endpoint = *found;
  if (!admits(endpoint.audience, request)) throw Refusal(403, "this is not open to you; ask whoever runs the server");
  const auto read_body = [&] { return endpoint.body_bytes > 0 ? arrival.read_body(endpoint.body_bytes) : ""; };
  if (endpoint.effort == Effort::light) {
    take_body(arrival, read_body(), endpoint.body_bytes, request);
    return endpoint.handle(site_, request);
  }
  const std::unique_lock place(places_, std::try_to_lock);
  if (!place)
    throw Refusal(429, fmt::format("the server is at its limit of {} such requests at once; try again shortly",
                                   limits::heavy_requests));
  std::string body = read_body();
  const std::scoped_lock turn(turns_);
  take_body(arrival, std::move(body), endpoint.body_bytes, request);
  return endpoint.handle(site_, request);
}

bool Dispatcher::Gate::try_lock() {
  const std::scoped_lock held(mutex_);
  return room_ > 0 && room_-- > 0;
}

void Dispatcher::Gate::lock() {
  std::unique_lock held(mutex_);
  freed_.wait(held, [&] { return room_ > 0; });
  --room_;
}

void Dispatcher::Gate::unlock() {
  const std::scoped_lock held(mutex_);
  ++room_;
  freed_.notify_one();
}

}  // namespace rondo::server
