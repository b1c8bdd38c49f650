#include "server/http/guard.hpp"

#include <arpa/inet.h>
#include <sodium.h>
#include <unistd.h>

#include <algorithm>
#include <array>

namespace rondo::server {
namespace {

constexpr std::chrono::minutes ticket_life{5};

/// Without the port, and without the brackets of an IPv6 address.
std::string bare_host(const std::string& host) {
  const std::size_t colon = host.find_last_not_of("0123456789");
  const std::string name = colon != std::string::npos && host[colon] == ':' ? host.substr(0, colon) : host;
  return in_lower_case(name.starts_with('[') && name.ends_with(']') ? name.substr(1, name.size() - 2) : name);
}

bool is_ip_address(const std::string& name) {
  in6_addr address{};
  return inet_pton(AF_INET, name.c_str(), &address) == 1 || inet_pton(AF_INET6, name.c_str(), &address) == 1;
}

/// The time that it takes does not tell how much of a guess was right.
bool bears(const std::string& authorization, const std::string& secret) {
  const std::string key = bearer_key(authorization);
  return !secret.empty() && key.size() == secret.size() && sodium_memcmp(key.data(), secret.data(), key.size()) == 0;
}

}  // namespace

std::string bearer_key(const std::string& authorization) {
  constexpr std::string_view scheme = "bearer ";
  return in_lower_case(authorization.substr(0, scheme.size())) == scheme ? authorization.substr(scheme.size()) : "";
}

Refusal wrong_token() {
  return {401, "the token is missing or wrong; send the header \"Authorization: Bearer TOKEN\""};
}

Guard::Guard(const Config& config, std::string token)
    : token_(std::move(token)),
      hosts_{"localhost", "127.0.0.1", "::1"},
      takes_any_address_(!hosts_.contains(config.host) && !config.host.starts_with("127.")) {
  hosts_.insert(in_lower_case(config.host));
  for (const std::string& name : config.allowed_hosts) hosts_.insert(bare_host(name));
  if (std::array<char, 256> name{}; takes_any_address_ && gethostname(name.data(), name.size() - 1) == 0)
    hosts_.insert(in_lower_case(name.data()));
}

void Guard::check_site(const std::string& host, const std::string& origin) const {
  const std::string name = bare_host(host);
  if (!hosts_.contains(name) && !(takes_any_address_ && is_ip_address(name)))
    throw Refusal(403, "this server is not known as " + shown(name) +
                           "; use the address that it printed, or start it with --allow-host");
  if (!origin.empty() && in_lower_case(origin) != "http://" + in_lower_case(host) &&
      in_lower_case(origin) != "https://" + in_lower_case(host))
    throw Refusal(403, "a page of " + shown(origin) + " may not use this server; open the server's own page");
}

bool Guard::has_token(const std::string& authorization) const { return bears(authorization, token_); }

std::string Guard::issue_ticket() {
  const std::scoped_lock lock(mutex_);
  ticket_expires_ = std::chrono::steady_clock::now() + ticket_life;
  return ticket_ = random_word();
}

std::string Guard::redeem_ticket(const std::string& authorization) {
  const std::scoped_lock lock(mutex_);
  if (std::chrono::steady_clock::now() < ticket_expires_ && bears(authorization, ticket_)) {
    ticket_.clear();
  } else if (!has_token(authorization)) {
    throw wrong_token();
  }
  return token_;
}

}  // namespace rondo::server
