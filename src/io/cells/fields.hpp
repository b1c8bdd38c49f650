// The columns and settings that a spreadsheet may have, and the headers by which they are known.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace rondo::io {

enum class ValueType : std::uint8_t {
  // A cell of these gives the value at the field's path.
  text,
  depot,
  list,
  flag,
  whole,
  count,
  amount,
  number,
  load,
  duration,
  /// Of the day.
  time,
  /// A duration, or "no".
  time_rule,
  latitude,
  longitude,
  date,
  day,
  days,
  patterns,
  span,
  // These take more of the row into account.
  coordinates,
  hours,
  opens,
  closes,
  weekday,
  closed,
  frequency,
  visit_days,
  role,
};

struct Field {
  /// In the problem file, below a customer, a vehicle or the top; or a name of its own.
  std::string_view path;
  ValueType type;
  /// Other headers, in lower case without blanks or signs, the most telling first. "name=unit" implies a unit.
  std::string_view aliases;
  std::string_view help;
};

std::span<const Field> customer_fields();
std::span<const Field> depot_fields();
std::span<const Field> facility_fields();
std::span<const Field> supply_point_fields();
std::span<const Field> vehicle_fields();
std::span<const Field> setting_fields();

/// What a header says about its column.
struct Meaning {
  const Field* field = nullptr;
  /// With the `by_day` selector and the load unit, if any.
  std::vector<std::string> path;
  std::string unit;
  /// Among headers with one meaning, the lowest is the most telling.
  int rank = 0;

  std::string dotted() const;
};

/// Besides the aliases, any path is a header: `visits.min_gap`, `demand.kg`, `by_day.fri.windows`, `meta.Region`.
std::optional<Meaning> recognise(std::string_view header, std::span<const Field> fields);

/// In lower case, and without blanks or ASCII signs.
std::string squeeze(std::string_view text);

}  // namespace rondo::io
