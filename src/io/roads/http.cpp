#include "io/roads/http.hpp"

#include <arpa/inet.h>
#include <curl/curl.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <thread>

#include "base/error.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr int most_attempts = 3;
constexpr std::chrono::milliseconds first_pause{250};
constexpr curl_off_t longest_pause_seconds = 30;
constexpr std::size_t most_bytes = std::size_t{64} << 20;

std::size_t append(char* bytes, std::size_t /*size*/, std::size_t count, void* body) {
  auto& text = *static_cast<std::string*>(body);
  if (text.size() + count > most_bytes) return 0;
  text.append(bytes, count);
  return count;
}

/// Empty if the address is malformed.
std::string host_of(const std::string& url) {
  const std::unique_ptr<CURLU, void (*)(CURLU*)> parts(curl_url(), curl_url_cleanup);
  char* host = nullptr;
  if (curl_url_set(parts.get(), CURLUPART_URL, url.c_str(), 0) != CURLUE_OK ||
      curl_url_get(parts.get(), CURLUPART_HOST, &host, 0) != CURLUE_OK)
    return {};
  const std::unique_ptr<char, void (*)(void*)> owner(host, curl_free);
  return lowercase(host);
}

bool is_this_machine(const std::string& host) {
  if (in_addr address{}; inet_pton(AF_INET, host.c_str(), &address) == 1)
    return host.starts_with("127.") || address.s_addr == INADDR_ANY;
  return host == "localhost" || host.ends_with(".localhost") || host == "[::1]";
}

bool is_http(const std::string& url) { return url.starts_with("http://") || url.starts_with("https://"); }

/// The file of trusted certificates, or null for libcurl's own choice. A wheel brings a libcurl that knows only where
/// the system that built it keeps that file, so this looks where each family of Linux does.
const char* trusted_certificates() {
  if (const char* named = std::getenv("SSL_CERT_FILE"); named != nullptr && *named != '\0') return named;
  for (const char* usual :
       {"/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt",
        "/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem", "/etc/ssl/ca-bundle.pem", "/etc/ssl/cert.pem"}) {
    if (std::error_code absent; std::filesystem::exists(usual, absent)) return usual;
  }
  return nullptr;
}

}  // namespace

void check_url(const std::string& url, const std::string& place, Query query) {
  const bool is_plain = url.find_first_of(query == Query::allowed ? "#" : "#?") == std::string::npos;
  if (is_http(url) && is_plain && !host_of(url).empty()) return;
  throw InputError(place, fmt::format("found {}; write the server's address, such as http://localhost:5000",
                                      in_quotes(public_part(url))));
}

std::string public_part(std::string_view url) {
  const std::string shown = replace_all(hide_login(url), "***@", "");
  return shown.substr(0, shown.find('?'));
}

std::string url_encoded(std::string_view text) {
  const std::unique_ptr<char, void (*)(void*)> encoded(curl_easy_escape(nullptr, std::string(text).c_str(), 0),
                                                       curl_free);
  if (!encoded) throw std::bad_alloc();
  return encoded.get();
}

HttpClient::HttpClient(double timeout_seconds, std::chrono::duration<double> least_pause)
    : handle_(curl_easy_init(), curl_easy_cleanup), least_pause_(least_pause) {
  if (!handle_) throw OutsideError("cannot start libcurl; check its installation");
  curl_easy_setopt(handle_.get(), CURLOPT_TIMEOUT_MS, static_cast<long>(1000 * timeout_seconds));
  curl_easy_setopt(handle_.get(), CURLOPT_NOSIGNAL, 1L);
  curl_easy_setopt(handle_.get(), CURLOPT_ACCEPT_ENCODING, "");
  curl_easy_setopt(handle_.get(), CURLOPT_USERAGENT, "rondo/" RONDO_VERSION);
  curl_easy_setopt(handle_.get(), CURLOPT_WRITEFUNCTION, append);
  if (const char* file = trusted_certificates()) curl_easy_setopt(handle_.get(), CURLOPT_CAINFO, file);
}

void HttpClient::reject_unusable(long status) const {
  if (status == 401 || status == 403 || status == 407) {
    throw OutsideError(
        fmt::format("it refuses access (HTTP status {}); if it needs a login, put that into its address, as in "
                    "https://USER:PASSWORD@HOST",
                    status));
  }
  if (status < 300 || status >= 400) return;
  const char* target = nullptr;
  curl_easy_getinfo(handle_.get(), CURLINFO_REDIRECT_URL, &target);
  // The path of the target holds the request again, and with it the customers' places.
  const std::string site = public_part(target != nullptr ? target : "another address");
  throw OutsideError(
      fmt::format("it redirects (HTTP status {}) to {}, and Rondo follows no redirects; give the new address", status,
                  in_quotes(site.substr(0, site.find('/', site.find("://") + 3)))));
}

Response HttpClient::get(const std::string& url) {
  if (!is_http(url)) throw OutsideError("its address is not http or https");
  curl_easy_setopt(handle_.get(), CURLOPT_NOPROXY, is_this_machine(host_of(url)) ? "*" : nullptr);
  for (int attempt = 1;; ++attempt) {
    Response response;
    curl_easy_setopt(handle_.get(), CURLOPT_URL, url.c_str());
    curl_easy_setopt(handle_.get(), CURLOPT_WRITEDATA, &response.body);
    const CURLcode code = curl_easy_perform(handle_.get());
    curl_easy_getinfo(handle_.get(), CURLINFO_RESPONSE_CODE, &response.status);
    if (code == CURLE_WRITE_ERROR)
      throw OutsideError(fmt::format("its answer is larger than {} MiB", most_bytes >> 20));
    if (code == CURLE_PEER_FAILED_VERIFICATION || code == CURLE_SSL_CACERT_BADFILE) {
      throw OutsideError(
          "its certificate could not be verified; check the address, or set SSL_CERT_FILE to a file with the "
          "certificate of the authority that signed it");
    }
    if (code == CURLE_OK) reject_unusable(response.status);
    if (code == CURLE_OK && response.status != 429 && response.status < 500) return response;
    if (attempt == most_attempts) {
      const std::string cause = fmt::format(
          "{}, on the last of {} attempts",
          code == CURLE_OK ? fmt::format("HTTP status {}", response.status) : curl_easy_strerror(code), most_attempts);
      long sent = 0;
      curl_easy_getinfo(handle_.get(), CURLINFO_REQUEST_SIZE, &sent);
      if (sent > 0 && response.status != 429) throw RequestFailure(cause);
      throw OutsideError(cause);
    }
    curl_off_t asked = 0;
    curl_easy_getinfo(handle_.get(), CURLINFO_RETRY_AFTER, &asked);
    std::this_thread::sleep_for(std::max<std::chrono::duration<double>>(
        {first_pause * attempt * attempt, least_pause_, std::chrono::seconds(std::min(asked, longest_pause_seconds))}));
  }
}

}  // namespace rondo::io
