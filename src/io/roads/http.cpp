#include "io/roads/http.hpp"

#include <curl/curl.h>
#include <fmt/core.h>

#include <chrono>
#include <thread>

#include "base/error.hpp"

namespace rondo::io {
namespace {

constexpr int most_attempts = 3;
constexpr std::chrono::milliseconds first_pause{250};
constexpr std::size_t most_bytes = std::size_t{64} << 20;

std::size_t append(char* bytes, std::size_t /*size*/, std::size_t count, void* body) {
  auto& text = *static_cast<std::string*>(body);
  if (text.size() + count > most_bytes) return 0;
  text.append(bytes, count);
  return count;
}

}  // namespace

HttpClient::HttpClient(double timeout_seconds) : handle_(curl_easy_init(), curl_easy_cleanup) {
  if (!handle_) throw OutsideError("cannot start libcurl; check its installation");
  curl_easy_setopt(handle_.get(), CURLOPT_TIMEOUT_MS, static_cast<long>(1000 * timeout_seconds));
  curl_easy_setopt(handle_.get(), CURLOPT_NOSIGNAL, 1L);
  curl_easy_setopt(handle_.get(), CURLOPT_ACCEPT_ENCODING, "");
  curl_easy_setopt(handle_.get(), CURLOPT_USERAGENT, "rondo");
  curl_easy_setopt(handle_.get(), CURLOPT_WRITEFUNCTION, append);
}

Response HttpClient::get(const std::string& url) {
  if (!url.starts_with("http://") && !url.starts_with("https://"))
    throw OutsideError("its address is not http or https");
  for (int attempt = 1;; ++attempt) {
    Response response;
    curl_easy_setopt(handle_.get(), CURLOPT_URL, url.c_str());
    curl_easy_setopt(handle_.get(), CURLOPT_WRITEDATA, &response.body);
    const CURLcode code = curl_easy_perform(handle_.get());
    curl_easy_getinfo(handle_.get(), CURLINFO_RESPONSE_CODE, &response.status);
    if (code == CURLE_WRITE_ERROR)
      throw OutsideError(fmt::format("its answer is larger than {} MiB", most_bytes >> 20));
    if (code == CURLE_OK && response.status != 429 && response.status < 500) return response;
    if (attempt == most_attempts) {
      const std::string cause =
          code == CURLE_OK ? fmt::format("HTTP status {}", response.status) : curl_easy_strerror(code);
      throw OutsideError(fmt::format("{}, on the last of {} attempts", cause, most_attempts));
    }
    std::this_thread::sleep_for(first_pause * attempt * attempt);
  }
}

}  // namespace rondo::io
