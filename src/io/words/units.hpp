// The units of loads, times and lengths, by their names in any language.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace rondo::io {

/// Units of one dimension convert into each other, except for counts of things.
enum class Dimension : std::uint8_t { mass, volume, count, time, length };

struct Unit {
  /// With blanks between them. The first is the one that Rondo uses.
  std::string_view names;
  Dimension dimension;
  /// In kilograms, litres, minutes or kilometres.
  double size = 1;

  std::string_view name() const { return names.substr(0, names.find(' ')); }
};

std::span<const Unit> units();

/// Null if no unit of that dimension has this name.
const Unit* find_unit(std::string_view name, Dimension dimension);
/// A unit of mass or volume, or a count of things.
const Unit* find_load_unit(std::string_view name);

/// Whether an amount in the one unit can be given in the other. Null converts into nothing.
bool converts(const Unit* from, const Unit* to);
double convert_amount(double amount, const Unit& from, const Unit& to);

}  // namespace rondo::io
