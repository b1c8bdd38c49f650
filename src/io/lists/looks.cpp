#include "io/lists/looks.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/error.hpp"
#include "io/cells/frequency.hpp"
#include "io/cells/hours.hpp"
#include "io/cells/quantities.hpp"
#include "io/cells/values.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr std::size_t sampled_cells = 48;
constexpr std::size_t longest_telling_cell = 400;

/// Telephone numbers and postcodes have dashes too, but are not on the quarter of an hour.
bool looks_like_hours(const table::Cell& cell, const Locale& locale) {
  if (std::ranges::none_of(cell.text, is_digit) || parse_number(cell.text)) return false;
  const Hours hours = read_hours(cell.text, locale.language);
  const auto is_round = [](Window window) {
    return std::fmod(window.from.value(), 15) == 0 && std::fmod(window.to.value(), 15) == 0;
  };
  return cell.text.find_first_not_of("0123456789- ") != std::string::npos || std::ranges::all_of(hours.usual, is_round);
}

/// Throws InputError where a reader does.
bool has_look(const table::Cell& cell, Look look, const Locale& locale) {
  const std::string& text = cell.text;
  const bool has_digits = std::ranges::any_of(text, is_digit);
  const bool has_letters = std::ranges::any_of(simplify(text), is_letter);
  switch (look) {
    case Look::place: {
      const std::optional<Point> point = has_digits ? parse_coordinates(text) : std::nullopt;
      const auto is_fine = [](double degrees) { return degrees != std::floor(degrees); };
      return point && std::abs(point->y) <= 90 && std::abs(point->x) <= 180 && (is_fine(point->x) || is_fine(point->y));
    }
    case Look::clock:
      return (text.find(':') != std::string::npos || lowercase(text).ends_with('m')) &&
             read_clock(cell) >= Minutes(4 * 60);
    case Look::hours:
      return looks_like_hours(cell, locale);
    case Look::weekdays:
      return has_letters && !has_digits && !read_selectors(text, locale).empty();
    case Look::frequency:
      return has_letters && read_frequency(text, "", locale.language).value_or(Frequency{0}).times > 0;
    case Look::duration:
      // A house may have the number 12h.
      return has_digits && (text.find_first_of(": ") != std::string::npos || text.ends_with("min")) &&
             read_duration(cell, locale) < 4 * 60;
    case Look::load:
      return has_digits && text.size() > 3 && find_load_unit(read_amounts(cell, locale).front().unit) != nullptr;
    default:
      return false;
  }
}

struct LookNames {
  std::string_view field;
  std::string_view plural;
};

constexpr std::array<LookNames, 8> look_names{{{"meta", "text"},
                                               {"coordinates", "places"},
                                               {"opens", "times of day"},
                                               {"windows", "opening hours"},
                                               {"visit_days", "days of the week"},
                                               {"frequency", "frequencies"},
                                               {"service", "durations"},
                                               {"demand", "loads"}}};

}  // namespace

Sample::Sample(std::span<const table::Row> rows, std::size_t column) {
  // A column with few different cells is not counted to its end.
  int counted = 0;
  for (auto row = rows.begin(); row != rows.end() && items.size() < sampled_cells && counted < 5000; ++row) {
    const table::Cell& cell = (*row)[column];
    if (cell.empty()) continue;
    ++counted;
    const auto same = std::ranges::find_if(items, [&](const Item& item) { return item.cell.text == cell.text; });
    if (same != items.end()) {
      ++same->count;
    } else if (!says_nothing(cell, ValueType::depot)) {
      items.push_back({cell, 1, row->number});
    }
  }
}

Look look_of(const Sample& sample, const Locale& locale) {
  // One or two codes such as SA and WE may be anything.
  const auto is_telling = [](const Sample::Item& item) { return item.cell.text.size() > 2; };
  if (sample.items.size() < 3 && std::ranges::none_of(sample.items, is_telling)) return Look::plain;
  for (std::size_t index = 1; index < look_names.size(); ++index) {
    const auto look = static_cast<Look>(index);
    int misses = 0;
    const auto passes = [&](const table::Cell& cell) {
      try {
        if (misses < 8 && cell.text.size() <= longest_telling_cell && !parse_number(cell.text) &&
            has_look(cell, look, locale)) {
          misses = 0;
          return true;
        }
      } catch (const InputError&) {
        // It looks like something else.
      }
      ++misses;
      return false;
    };
    if (sample.share(passes) > 0.5) return look;
  }
  return Look::plain;
}

bool suits(Look look, ValueType type) {
  using enum ValueType;
  switch (look) {
    case Look::place:
      return type == coordinates;
    case Look::clock:
      return type == opens || type == closes;
    case Look::hours:
      return type == hours || type == pause || type == span;
    case Look::weekdays:
      return type == visit_days || type == frequency || type == days;
    case Look::frequency:
      return type == frequency;
    default:
      return false;
  }
}

std::string_view field_for(Look look) { return look_names[static_cast<int>(look)].field; }

std::string_view name_of(Look look) { return look_names[static_cast<int>(look)].plural; }

}  // namespace rondo::io
