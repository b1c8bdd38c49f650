// Who may ask: the checks of Host, Origin and the token. What they do not take is a Refusal.
#pragma once

#include <chrono>
#include <mutex>
#include <set>
#include <string>

#include "server/data/config.hpp"
#include "server/data/message.hpp"

namespace rondo::server {

/// Gives what follows "Bearer" in the header, or nothing.
std::string bearer_key(const std::string& authorization);

Refusal wrong_token();

class Guard {
 public:
  Guard(const Config& config, std::string token);

  /// Keeps out the pages of other sites, even one that has made its own name point at this machine.
  void check_site(const std::string& host, const std::string& origin) const;
  bool has_token(const std::string& authorization) const;

  /// Other users of a machine can read a browser's command line, so the address that opens the page has a ticket
  /// instead of the token. It can be exchanged for the token once, within minutes.
  std::string issue_ticket();
  std::string redeem_ticket(const std::string& authorization);

 private:
  std::string token_;
  std::set<std::string> hosts_;
  /// Whether the server listens beyond loopback, where any of the machine's addresses may lead to it.
  bool takes_any_address_;
  std::mutex mutex_;
  std::string ticket_;
  std::chrono::steady_clock::time_point ticket_expires_;
};

}  // namespace rondo::server
