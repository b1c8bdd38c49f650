#include "io/document/leave.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "io/cells/settings.hpp"
#include "io/schema/problem_json.hpp"
#include "io/schema/selectors.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// If the owner's `vehicles` has the entry `id`, it gets these entries instead.
void rename_entry(Json& owner, const std::string& id, const Json& names) {
  if (!owner.contains("vehicles") || !owner["vehicles"].is_array()) return;
  Json renamed = Json::array();
  for (const Json& name : owner["vehicles"]) {
    const bool is_entry = Node(name).id() == id;
    if (is_entry) renamed.insert(renamed.end(), names.begin(), names.end());
    if (!is_entry) renamed.push_back(name);
  }
  owner["vehicles"] = std::move(renamed);
}

/// Gives each vehicle of a counted entry an entry of its own, and returns the index of that of vehicle `number`. If a
/// part kept the entry's id, a later change to the written problem would reach only that part. So the vehicles before
/// this one stay together only in a fleet that would have too many entries otherwise.
std::size_t split_entry(Json& problem, std::size_t index, int number) {
  Json& fleet = problem["vehicles"];
  const Json entry = fleet[index];
  const std::string id = Node(entry).at("id").id();
  const int count = entry["count"].get<int>();
  const int together = std::ssize(fleet) + count > limits::vehicle_entries ? number - 1 : 0;
  Json parts = Json::array();
  if (together > 0) parts.emplace_back(entry)["count"] = together;
  for (int own = together + 1; own <= count; ++own) {
    Json& part = parts.emplace_back(entry);
    part.erase("count");
    part["id"] = fmt::format("{}-{}", id, own);
  }
  Json names = Json::array();
  for (const Json& part : parts) names.push_back(part["id"]);
  for (Json& customer : problem["customers"]) {
    rename_entry(customer, id, names);
    if (customer.contains("prefers")) rename_entry(customer["prefers"], id, names);
  }

  fleet.insert(fleet.erase(fleet.begin() + static_cast<std::ptrdiff_t>(index)), parts.begin(), parts.end());
  return index + (together > 0 ? 1 : number - 1);
}

/// Gives the entries KIND-1, KIND-2 and so on, into which an entry was split before the problem was written.
std::vector<std::size_t> parts_of(const std::string& kind, const Json& fleet) {
  std::vector<std::size_t> parts;
  for (std::size_t index = 0; index < fleet.size(); ++index) {
    if (Node(fleet[index]).at("id").id() == fmt::format("{}-{}", kind, parts.size() + 1)) parts.push_back(index);
  }
  return parts;
}

/// The entries that hold just the vehicles of this name, after a split if that takes one. `whole` is the fleet before
/// any split.
std::vector<std::size_t> entries_named(const std::string& name, const Problem& whole, Json& problem) {
  std::vector<std::size_t> entries;
  const std::optional<int> single = whole.find_vehicle(name);
  const auto original = single ? whole.fleet().begin() + whole.vehicles()[*single].entry
                               : std::ranges::find(whole.fleet(), name, &VehicleEntry::id);
  if (original == whole.fleet().end()) {
    if (entries = parts_of(name, problem["vehicles"]); !entries.empty()) return entries;
    std::vector<std::string_view> names;
    for (const Vehicle& vehicle : whole.vehicles()) names.emplace_back(vehicle.name);
    throw InputError(
        "", fmt::format(
                "there is no vehicle {}; {}", in_quotes(name),
                suggest(name, names.empty() ? "the fleet is empty" : "use a name such as " + in_quotes(names.front()),
                        names)));
  }
  const Json& fleet = problem["vehicles"];
  for (int index = 0, first = 0; index < std::ssize(fleet); ++index) {
    const Node entry(fleet[index]);
    const int count = entry.find("count") ? entry.at("count").whole() : 1;
    if (single && *single >= first && *single < first + count)
      return {count == 1 ? index : split_entry(problem, index, *single - first + 1)};
    if (!single && count > 0 && &whole.entry_of(first) == &*original) entries.push_back(index);
    first += count;
  }
  return entries;
}

void grant_leave(std::string_view leave, const Problem& whole, Json& problem) {
  if (!is_utf8(leave)) throw InputError("", "is not UTF-8; type it in a terminal that is set to UTF-8");
  const std::size_t equals = leave.rfind('=');
  if (equals == std::string_view::npos || trim(leave.substr(equals + 1)).empty())
    throw InputError("", "write VEHICLE=DATES, as in van-2=2027-01-18");
  // The dates are read just as those of --holidays are.
  Json scratch = {{"vehicles", Json::array({Json::object()})}};
  apply_setting("holidays", std::string(trim(leave.substr(equals + 1))), flag_locale(), Force::yes, scratch);
  const Json dates = scratch["vehicles"][0].value("days_off", Json::array());
  try {
    read_days(Node(dates), whole.horizon());
  } catch (const InputError& error) {
    throw InputError("", error.complaint());
  }
  for (const std::size_t index : entries_named(std::string(trim(leave.substr(0, equals))), whole, problem))
    add_days_off(problem["vehicles"][index], dates);
}

}  // namespace

void apply_leave(const Overrides& overrides, Json& problem) {
  const auto flag = overrides.shorthands.find(leave_flag);
  if (flag == overrides.shorthands.end()) return;
  // A fault in the file is reported here, at its own place, before any entry has moved.
  std::vector<std::string> ignored;
  const Problem whole(read_problem_data(problem, ignored));
  for (const std::string_view leave : split(flag->second, "\n")) {
    try {
      grant_leave(leave, whole, problem);
    } catch (const InputError& error) {
      throw InputError("--off " + in_quotes(leave), error.what());
    }
  }
}

}  // namespace rondo::io
