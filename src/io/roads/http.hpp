// GET requests with a time limit and a few retries.
#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <string_view>

#include "base/error.hpp"

namespace rondo::io {

struct Response {
  long status = 0;
  std::string body;
};

/// The server took a request, and failed on it or never answered. It may still answer others.
class RequestFailure : public OutsideError {
 public:
  using OutsideError::OutsideError;
};

enum class Query : bool { refused, allowed };

/// Throws InputError, at `place`, unless the text is an address with http or https.
void check_url(const std::string& url, const std::string& place, Query query = Query::refused);

/// The address without its user, its password and its query, any of which may be a secret.
std::string public_part(std::string_view url);

/// The text as a value in a query.
std::string url_encoded(std::string_view text);

/// Keeps its connection open between requests. It speaks only HTTP and HTTPS, and follows no redirects. A request to
/// this machine never goes through a proxy.
class HttpClient {
 public:
  /// No attempt follows a failed one sooner than `least_pause`.
  explicit HttpClient(double timeout_seconds, std::chrono::duration<double> least_pause = {});

  /// Tries again after a lost connection, a time-out, or a status that asks for it. Then throws OutsideError with the
  /// cause, as it does at once for a redirect or a refused login. Where it fits, that is a RequestFailure.
  Response get(const std::string& url);

 private:
  void reject_unusable(long status) const;

  std::unique_ptr<void, void (*)(void*)> handle_;
  std::chrono::duration<double> least_pause_;
};

}  // namespace rondo::io
