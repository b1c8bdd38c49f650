#include "io/roads/geocoder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <thread>

#include "base/clock.hpp"
#include "base/error.hpp"
#include "io/json/node.hpp"
#include "io/roads/beeline.hpp"
#include "io/roads/house_number.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr std::chrono::days address_shelf_life{180};
constexpr double geocoder_timeout_seconds = 30;
/// Nominatim ranks a country at 4, a town at about 16, a street at 26 or 27, and a house at 30.
constexpr int rank_of_street = 26;
constexpr int rank_of_house = 28;
/// In kilometres. Matches that lie closer together are one place, such as a building and a shop in it.
constexpr double same_place = 1;
constexpr std::size_t most_failures_kept = 10'000;

struct Candidate {
  Point point;
  int rank = rank_of_house;
  std::string name;
};

/// Nominatim writes coordinates as text, and some servers that imitate it as numbers.
double degrees_at(const Node& node, double most) {
  const std::optional<double> value = node.json().is_string() ? parse_number(node.text()) : node.number();
  if (!value || std::abs(*value) > most) node.expected("degrees");
  return *value;
}

Candidate read_candidate(const Node& node) {
  Candidate candidate{{degrees_at(node.at("lon"), 180), degrees_at(node.at("lat"), 90)}, rank_of_house, {}};
  node.read("place_rank", candidate.rank, &Node::whole);
  node.read("display_name", candidate.name, &Node::text);
  return candidate;
}

std::string doubt_about(std::span<const Candidate> found, std::string_view address) {
  const Candidate& best = found.front();
  if (best.rank < rank_of_street) return "matches only the area " + in_quotes(best.name);
  for (const Candidate& other : found.subspan(1)) {
    const double apart = kilometres_between(best.point, other.point);
    if (other.rank >= best.rank && apart > same_place)
      return fmt::format("is taken to be {}, but also matches {}, {:.0f} km away", in_quotes(best.name),
                         in_quotes(other.name), apart);
  }
  const bool lacks_house = best.rank < rank_of_house && has_house_number(address, best.name);
  return lacks_house ? "matches only the street " + in_quotes(best.name) : "";
}

/// The causes of the searches that have failed in this process, by their requests.
class Failures {
 public:
  void note(const std::string& request, const std::string& cause) {
    const std::scoped_lock lock(mutex_);
    if (causes_.size() >= most_failures_kept) causes_.clear();
    causes_[request] = cause;
  }

  std::optional<AddressMatch> find(const std::string& request) const {
    const std::scoped_lock lock(mutex_);
    const auto found = causes_.find(request);
    return found == causes_.end() ? std::nullopt : std::optional(AddressMatch{.failure = found->second});
  }

 private:
  mutable std::mutex mutex_;
  std::map<std::string, std::string> causes_;
};

Failures& failures() {
  static Failures all;
  return all;
}

}  // namespace

AddressMatch read_matches(std::string_view answer, std::string_view address) {
  const Json json = parse_json(answer);
  std::vector<Candidate> found;
  for (const Node& node : Node(json).items()) found.push_back(read_candidate(node));
  return found.empty() ? AddressMatch{} : AddressMatch{found.front().point, doubt_about(found, address)};
}

Geocoder::Geocoder(const Services& services)
    : url_(services.geocoder),
      pause_(1 / services.geocoder_rate),
      http_(geocoder_timeout_seconds, pause_),
      cache_("addresses", address_shelf_life) {
  check_url(url_, "--geocoder", Query::allowed);
}

/// The server's address may end in "/search" already, and may have a query with a key or a country.
std::string Geocoder::url_for(const std::string& address) const {
  const std::size_t mark = std::min(url_.find('?'), url_.size());
  std::string base = url_.substr(0, url_.find_last_not_of('/', mark - 1) + 1);
  if (!base.ends_with("/search") && !base.ends_with("/search.php")) base += "/search";
  return fmt::format("{}{}{}format=jsonv2&limit=3&q={}", base, url_.substr(mark), mark < url_.size() ? '&' : '?',
                     url_encoded(address));
}

std::optional<AddressMatch> Geocoder::recall(const std::string& address) const {
  const std::string request = hide_login(url_for(address));
  try {
    if (const std::optional<std::string> known = cache_.find(request)) return read_matches(*known, address);
  } catch (const InputError&) {
    // A damaged entry is fetched anew.
    return std::nullopt;
  }
  return failures().find(request);
}

AddressMatch Geocoder::find(const std::string& address) {
  static std::mutex mutex;
  static Time next_turn;
  const std::scoped_lock lock(mutex);
  if (const std::optional<AddressMatch> known = recall(address);
      known && (known->failure.empty() || failed_.contains(address)))
    return *known;
  std::this_thread::sleep_until(next_turn);
  const std::string request = hide_login(url_for(address));
  Response response;
  try {
    response = http_.get(url_for(address));
    next_turn = after(now(), pause_.count());
    if (response.status == 400 || response.status == 414)
      throw RequestFailure(fmt::format("HTTP status {}", response.status));
    AddressMatch match = read_matches(response.body, address);
    cache_.store(request, response.body);
    return match;
  } catch (const InputError& error) {
    fail(address,
         fmt::format("its answer (HTTP status {}) is not Nominatim's: {}", response.status, in_quotes(error.what())));
  } catch (const RequestFailure& error) {
    next_turn = after(now(), pause_.count());
    failed_.insert(address);
    failures().note(request, error.what());
    return {.failure = error.what()};
  } catch (const OutsideError& error) {
    next_turn = after(now(), pause_.count());
    fail(address, error.what());
  }
}

void Geocoder::fail(const std::string& address, std::string_view cause) const {
  throw OutsideError(
      fmt::format("the geocoder {} failed at the address {}: {}. The addresses found so far are kept for the next run",
                  public_part(url_), in_quotes(address), cause));
}

}  // namespace rondo::io
