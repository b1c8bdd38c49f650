#include "io/words/units.hpp"

#include <fmt/core.h>

#include <array>
#include <map>

#include "io/words/lexicon.hpp"
#include "io/words/scanner.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr auto all_units = std::to_array<Unit>({
    {"kg kgs kilo kilos kilogram kilograms kilogramm", Dimension::mass},
    {"g gram grams gramm", Dimension::mass, 0.001},
    {"t tonne tonnes ton tons", Dimension::mass, 1000},
    {"lb lbs pound pounds", Dimension::mass, 0.45359237},
    {"l litre litres liter liters ltr", Dimension::volume},
    {"ml", Dimension::volume, 0.001},
    {"hl", Dimension::volume, 100},
    {"m3 cbm", Dimension::volume, 1000},
    {"ft3 cuft", Dimension::volume, 28.316846592},
    // A gallon has two sizes, so it converts into nothing.
    {"gal gallon gallons", Dimension::count},
    {"pallets pallet plt", Dimension::count},
    {"boxes box cartons carton", Dimension::count},
    {"crates crate", Dimension::count},
    {"cases case", Dimension::count},
    {"parcels parcel packages package", Dimension::count},
    {"units unit pieces piece pcs items", Dimension::count},
    {"bins containers", Dimension::count},
    {"bags bag", Dimension::count},
    {"bottles bottle", Dimension::count},
    {"cages cage", Dimension::count},
    {"min mins minute minutes m '", Dimension::time},
    {"h hr hrs hour hours u", Dimension::time, 60},
    {"s sec secs second seconds", Dimension::time, 1 / 60.0},
    {"km kms kilometre kilometres kilometer kilometers km/h kmh kph", Dimension::length},
    {"m metre metres meter meters metros metri", Dimension::length, 0.001},
    {"mi mile miles mph", Dimension::length, 1.609344},
});

}  // namespace

std::span<const Unit> units() { return all_units; }

const Unit* find_unit(std::string_view name, Dimension dimension) {
  using Key = std::pair<Dimension, std::string_view>;
  static const std::map<Key, const Unit*> by_name = [] {
    std::map<Key, const Unit*> all;
    for (const Unit& unit : all_units) {
      for (const std::string_view one : split(unit.names, " ")) all.emplace(Key(unit.dimension, one), &unit);
    }
    return all;
  }();
  if (name.empty()) return nullptr;
  auto found = by_name.find({dimension, name});
  if (found == by_name.end()) found = by_name.find({dimension, simplify(trim(name))});
  if (found == by_name.end()) found = by_name.find({dimension, english_for(name)});
  return found == by_name.end() ? nullptr : found->second;
}

const Unit* find_load_unit(std::string_view name) {
  for (const Dimension dimension : {Dimension::mass, Dimension::volume, Dimension::count}) {
    if (const Unit* unit = find_unit(name, dimension)) return unit;
  }
  return nullptr;
}

bool converts(const Unit* from, const Unit* to) {
  return from != nullptr && to != nullptr &&
         (from == to || (from->dimension == to->dimension && from->dimension != Dimension::count));
}

double convert_amount(double amount, const Unit& from, const Unit& to) {
  if (&from == &to) return amount;
  // Rounding to twelve digits makes 1.1 t exactly 1100 kg.
  return parse_number(fmt::format("{:.12g}", amount * from.size / to.size)).value_or(amount);
}

}  // namespace rondo::io
