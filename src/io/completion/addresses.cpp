#include "io/completion/addresses.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "base/error.hpp"
#include "io/cells/places.hpp"
#include "io/document/trace.hpp"
#include "io/roads/geocoder.hpp"
#include "io/words/address_parts.hpp"
#include "io/words/scanner.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr std::size_t longest_address = 500;
/// A geocoder that fails on so many addresses in a row is taken to be out of order.
constexpr std::size_t most_failures_in_a_row = 5;

bool has_position(const Json& site) {
  const bool has_degrees = site.contains("lat") && site.contains("lon") && (site["lat"] != 0 || site["lon"] != 0);
  return has_degrees || site.contains("x");
}

class Locator {
 public:
  Locator(Document& document, const Overrides& overrides)
      : document_(document), overrides_(overrides), geocoder_(overrides.services) {
    // A column of which the user has said that it does not matter is no part of an address.
    for (const std::string& choice : overrides.columns) {
      if (choice.starts_with("meta=")) parts_.emplace(choice.substr(choice.find('=') + 1), address_parts.size());
    }
  }

  void run() {
    give_homes();
    for (const char* list : {"depots", "facilities", "supply_points", "waiting_stations", "customers"}) gather(list);
    const Json& customers = document_.json["customers"];
    if (wanted_.empty() && document_.is_spreadsheet && !customers.empty() &&
        std::ranges::none_of(customers, has_position)) {
      throw InputError("",
                       "the list has neither coordinates nor addresses; name the columns of the address, as in "
                       "--column meta.street=HEADER --column meta.town=HEADER");
    }
    trace_parts();
    doubt_towns();
    look_up();
    for (const Wanted& place : wanted_) settle(place);
    const auto pending = std::ranges::count_if(wanted_, [](const Wanted& place) { return !place.match; });
    const int total = static_cast<int>(wanted_.size());
    if (const auto& on_lookup = overrides_.services.on_lookup; on_lookup && total > 0)
      on_lookup(total - static_cast<int>(pending), total);
    if (pending > 0) document_.warnings.push_back(fmt::format("{} address(es) have not been looked up", pending));
    // Without a single answer, the fault is the server's, unless it can be that of one address among placed customers.
    if (total > 0 && std::ranges::all_of(wanted_, &Wanted::has_failed) &&
        (total > 1 || std::ranges::none_of(customers, has_position)))
      give_up(wanted_.front());
    if (std::ranges::any_of(wanted_, [](const Wanted& place) { return place.match && place.match->point; }))
      document_.notes.emplace_back(
          "The coordinates of addresses are © OpenStreetMap contributors; see "
          "https://www.openstreetmap.org/copyright.");
  }

 private:
  struct Wanted {
    Json* site;
    std::string origin;
    std::string address;
    bool is_customer;
    /// It is absent while the address has not been looked up.
    std::optional<AddressMatch> match = std::nullopt;

    bool has_failed() const { return match && !match->failure.empty(); }
  };

  /// An address that has failed in an earlier reading comes last, so that short readings still get through the list.
  void look_up() {
    const auto& on_lookup = overrides_.services.on_lookup;
    int done = 0;
    bool goes_on = true;
    std::set<std::string> failed_in_a_row;
    const auto ask = [&](Wanted& place) {
      // There is no problem at all without its depots.
      if (place.is_customer) goes_on = goes_on && (!on_lookup || on_lookup(done, static_cast<int>(wanted_.size())));
      if (place.is_customer && !goes_on) return;
      place.match = geocoder_.find(place.address);
      if (place.has_failed() && (!place.is_customer || failed_in_a_row.size() + 1 >= most_failures_in_a_row))
        give_up(place);
    };
    for (Wanted& place : wanted_) {
      place.match = geocoder_.recall(place.address);
      if (!place.match) ask(place);
      if (!place.match) continue;
      ++done;
      if (place.has_failed()) failed_in_a_row.insert(place.address);
      if (!place.has_failed()) failed_in_a_row.clear();
    }
    failed_in_a_row.clear();
    for (Wanted& place : wanted_) {
      if (place.has_failed()) ask(place);
    }
  }

  [[noreturn]] void give_up(const Wanted& place) const {
    geocoder_.fail(place.address, fmt::format("{}; check the server, or correct {} or give its coordinates",
                                              place.match.value_or(AddressMatch{}).failure, place.origin));
  }

  std::string address_of(const Json& site) {
    if (!site.is_object() || has_position(site) || !site.contains("meta") || !site["meta"].is_object()) return {};
    std::array<std::string, address_parts.size()> texts;
    for (const auto& [header, value] : site["meta"].items()) {
      const auto [part, is_new] = parts_.emplace(header, 0);
      if (is_new) part->second = address_part_of(header);
      if (part->second < texts.size() && texts[part->second].empty() && (value.is_string() || value.is_number()))
        texts[part->second] = replace_all(value.is_string() ? value.get<std::string>() : value.dump(), "\n", ", ");
    }
    std::string address;
    std::string_view joint;
    for (std::size_t part = 0; part < texts.size(); ++part) {
      // The comma before a part that is absent goes before the next.
      if (joint != ", ") joint = address_parts[part].joint;
      if (trim(texts[part]).empty()) continue;
      address.append(address.empty() ? "" : joint).append(trim(texts[part]));
      joint = "";
    }
    return std::string(utf8_prefix(address, longest_address));
  }

  /// A geocoder finds some "Main Street 4" for any firm. A town follows a comma, or a postcode.
  void doubt_towns() {
    const auto lacks_town = [](const Wanted& place) {
      const auto digits = std::ranges::count_if(place.address, is_digit);
      return place.is_customer && digits > 0 && digits < 4 && place.address.find(',') == std::string::npos;
    };
    const auto first = std::ranges::find_if(wanted_, lacks_town);
    if (first == wanted_.end()) return;
    document_.warnings.push_back(fmt::format(
        "{} address(es), such as {} in {}, seem to name no town, and may be found in any; add a column Town",
        std::ranges::count_if(wanted_, lacks_town), in_quotes(first->address), first->origin));
  }

  void trace_parts() const {
    for (TracedColumn& column :
         overrides_.trace != nullptr ? std::span(overrides_.trace->columns) : std::span<TracedColumn>()) {
      const auto part = column.field.starts_with("meta.") ? parts_.find(column.field.substr(5)) : parts_.end();
      if (part != parts_.end() && part->second < address_parts.size())
        column.field = fmt::format("meta.{}", split(address_parts[part->second].names, " ").front());
    }
  }

  /// A driver who has an address and no depot starts from that address.
  void give_homes() {
    Json& json = document_.json;
    if (!document_.is_spreadsheet || document_.is_exact || overrides_.shorthands.contains("depot")) return;
    for (Json& vehicle : json["vehicles"]) {
      if (address_of(vehicle).empty() || vehicle.contains("start") || !json["depots"].is_array()) continue;
      vehicle["start"] = id_of(vehicle) + " home";
      json["depots"].push_back({{"id", vehicle["start"]}, {"meta", vehicle["meta"]}});
    }
  }

  static std::string id_of(const Json& site) {
    const Json id = site.value("id", Json());
    return id.is_string() ? id.get<std::string>() : id.dump();
  }

  void gather(const std::string& list) {
    if (!document_.json.contains(list) || !document_.json[list].is_array()) return;
    for (std::size_t index = 0; Json & site : document_.json[list]) {
      const auto origin = document_.origins.find(fmt::format("{}[{}]", list, index++));
      std::string address = address_of(site);
      if (address.empty()) continue;
      wanted_.push_back({&site, origin != document_.origins.end() ? origin->second : in_quotes(id_of(site)),
                         std::move(address), list == "customers"});
    }
  }

  void settle(const Wanted& place) {
    const std::optional<AddressMatch>& match = place.match;
    Json& site = *place.site;
    Lookup lookup{id_of(site), place.address, "pending"};
    if (match && match->point) {
      site["lat"] = match->point->y;
      site["lon"] = match->point->x;
      site.erase("unlocated");
      lookup.outcome = match->doubt.empty() ? "found" : "doubtful";
      lookup.detail = match->doubt;
    } else if (match) {
      lookup.outcome = "missing";
      lookup.detail = place.has_failed() ? fmt::format("made the geocoder fail ({})", match->failure) : "was not found";
    }
    if (!has_position(site) && !document_.is_spreadsheet) site["unlocated"] = true;
    if (!lookup.detail.empty()) {
      const std::string finding = fmt::format("the address {} {}; correct it, or give the coordinates",
                                              in_quotes(place.address), lookup.detail);
      if (!place.is_customer && !match->point) throw InputError("", place.origin + ": " + finding);
      document_.warnings.push_back(place.origin + ": " + finding);
    }
    if (overrides_.trace != nullptr) overrides_.trace->lookups.push_back(std::move(lookup));
  }

  Document& document_;
  const Overrides& overrides_;
  Geocoder geocoder_;
  /// For each key of a `meta`, the index of the part of an address that it names, or the number of parts if none.
  std::map<std::string, std::size_t> parts_;
  std::vector<Wanted> wanted_;
};

}  // namespace

void locate_depot_flag(Document& document, Overrides& overrides) {
  const auto flag = overrides.shorthands.find("depot");
  if (overrides.services.geocoder.empty() || flag == overrides.shorthands.end()) return;
  std::string& text = flag->second;
  const auto is_named = [&](const Json& depot) {
    return depot.is_object() && (depot.value("id", Json()) == text || depot.value("name", Json()) == text);
  };
  if (!is_utf8(text) || std::ranges::none_of(lowercase(text), is_letter) || lowercase(text) == "none" ||
      parse_coordinates(text) || std::ranges::any_of(document.json.value("depots", Json::array()), is_named))
    return;
  Geocoder geocoder(overrides.services);
  const auto [point, doubt, failure] = geocoder.find(std::string(utf8_prefix(text, longest_address)));
  if (!failure.empty()) geocoder.fail(text, failure + "; check the server, or write --depot LAT,LON");
  if (!point)
    throw InputError("--depot",
                     fmt::format("the address {} was not found; correct it, or write LAT,LON", in_quotes(text)));
  if (!doubt.empty())
    document.warnings.push_back(
        fmt::format("--depot: the address {} {}; correct it, or write LAT,LON", in_quotes(text), doubt));
  text = fmt::format("{:.7f},{:.7f}", point->y, point->x);
}

void locate_addresses(Document& document, const Overrides& overrides) {
  const Json& json = document.json;
  const bool has_matrix = json.contains("travel") && json["travel"].contains("ids");
  if (!overrides.services.geocoder.empty() && !has_matrix && json.contains("customers"))
    Locator(document, overrides).run();
}

}  // namespace rondo::io
