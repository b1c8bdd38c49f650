// Applies --set and its shorthands to a problem's JSON.
#pragma once

#include <map>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "io/document/given_matrices.hpp"
#include "io/roads/services.hpp"

namespace rondo::io {

struct Trace;

/// The shorthand that `apply` leaves to `apply_leave`. Its value has a line for each VEHICLE=DATES.
inline constexpr const char* leave_flag = "off";

/// With this shorthand, a list's driver, day and week columns describe today's rounds, and are no rules.
inline constexpr const char* free_rounds_flag = "free-rounds";

/// Changes to a problem, made before it is checked.
struct Overrides {
  /// The count of a fleet with a single entry.
  std::optional<int> vehicles = std::nullopt;
  /// Each is PATH=VALUE, such as `vehicles.van.count=4`.
  std::vector<std::string> settings = {};
  /// As in a settings sheet: "shift" to "07:30-16:30".
  std::map<std::string, std::string> shorthands = {};
  /// Each is FIELD=HEADER, for a customer list.
  std::vector<std::string> columns = {};
  /// The path of a sheet that says what a list's own headers and values mean.
  std::string mapping = {};
  /// Of a text file that is not UTF-8, by a name that iconv knows.
  std::string encoding = {};
  Services services = {};
  /// Where the reading is noted, if anywhere.
  Trace* trace = nullptr;
  GivenMatrices matrices = {};
};

/// In a path, a step into a list is an item's id, or `*` for all items. A value is JSON, or else text.
void apply(const Overrides& overrides, nlohmann::ordered_json& problem);

/// The values between commas. Those in brackets, braces or quotes are part of a value.
std::vector<std::string> split_values(std::string_view text);

}  // namespace rondo::io
