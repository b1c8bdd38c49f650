// What a column's cells look like, whatever its header says.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "io/cells/fields.hpp"
#include "io/cells/locale.hpp"

namespace rondo::io {

/// The first few dozen different cells of a column that are not empty.
class Sample {
 public:
  struct Item {
    table::Cell cell;
    /// How often it stands there, and the number of its first row.
    int count = 0;
    int row = 0;
  };

  Sample(std::span<const table::Row> rows, std::size_t column);

  /// The share of the cells that pass the test, among those that say something.
  template <class Test>
  double share(Test test) const {
    double passed = 0;
    double all = 0;
    for (const Item& item : items) {
      passed += test(item.cell) ? item.count : 0;
      all += item.count;
    }
    return all > 0 ? passed / all : 0;
  }

  std::vector<Item> items;
};

/// The kinds of cells that could hardly be anything else. Plain numbers and dates are none of them.
enum class Look : std::uint8_t { plain, place, clock, hours, weekdays, frequency, duration, load };

/// The look of most of the cells.
Look look_of(const Sample& sample, const Locale& locale);

/// What the cells of a column may be, although their look is plain.
struct Hint {
  std::string_view field;
  std::string_view plural;
  std::string example;
};

/// It knows states, kinds of places, dates, degrees, minutes, and a few names that split the list.
std::optional<Hint> hint_of(const Sample& sample, const std::string& header, const Locale& locale);

/// Whether cells of this look are what a column of that type holds.
bool suits(Look look, ValueType type);

/// A customer's field for such cells, and a plural to call them by.
std::string_view field_for(Look look);
std::string_view name_of(Look look);

}  // namespace rondo::io
